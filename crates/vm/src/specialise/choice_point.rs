//! How choice points lie on their stack. The general loop, threaded code and native code all keep
//! to this, so each can resume what another has left.
//!
//! The stack is an array of words, whose first three say how it stands. A choice point is the live
//! values of a frame, then a tag for each that needs one, and on top a header, which says where to
//! resume, and names the commonest types itself.

use alloc::boxed::Box;

use smallvec::SmallVec;
use wamalu_opcode::Label;
use wamalu_value::inline::Tag;

use super::slot::Slot;

/// A choice point as typed code pushes or pops it.
#[derive(Clone, Debug)]
pub struct ChoicePoint {
    /// Where its values are in the window, with their types.
    pub values: Box<[(Slot, Tag)]>,
    /// The words above its values: the tags, and then the header.
    pub descriptor: Box<[i64]>,
}

impl ChoicePoint {
    /// The index of the word that says how many words are in use.
    pub const HEIGHT: usize = 0;
    /// Of the height below which some values are kept outside the words. Only the general loop
    /// may cut further than that.
    pub const FLOOR: usize = 1;
    /// Of how many words there are. Only the general loop makes more.
    pub const CAPACITY: usize = 2;
    /// The height when there is no choice point.
    pub const EMPTY: usize = 3;

    /// How many words it takes.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.values.len() + self.descriptor.len()
    }
}

/// The top word of a choice point.
#[derive(Clone, Copy)]
pub(crate) struct Header(pub(crate) i64);

impl Header {
    /// The types that it can name itself, and for how many values.
    const UNTAGGED: [Tag; 3] = [Tag::INTEGER, Tag::HEAP_WORD, Tag::FLOAT];
    const CODED: usize = 16;

    pub(crate) fn resumes_at(self) -> Label {
        Label((self.0 >> u32::BITS) as u32)
    }

    /// The type of a value, unless that has a tag. The lower half has two bits for each of the first
    /// values, and any later one has a tag.
    pub(crate) fn type_of(self, index: usize) -> Option<Tag> {
        let code = (index < Self::CODED).then(|| self.0 >> (2 * index) & 0b11)?;
        Self::UNTAGGED.get(code as usize).copied()
    }
}

/// The words above values of these types. `None`, for a value that fits no word, is written as zero.
pub(crate) fn descriptor(at: Label, tags: impl Iterator<Item = Option<Tag>>) -> SmallVec<[i64; 8]> {
    let (mut words, mut header) = (SmallVec::new(), Header(i64::from(at.0) << u32::BITS));
    for (index, tag) in tags.enumerate() {
        if index < Header::CODED {
            let code = Header::UNTAGGED.iter().position(|&it| Some(it) == tag);
            header.0 |= (code.unwrap_or(Header::UNTAGGED.len()) as i64) << (2 * index);
        }
        words.extend(header.type_of(index).is_none().then(|| tag.map_or(0, Tag::to_word)));
    }
    words.push(header.0);
    words
}
