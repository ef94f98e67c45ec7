//! Limbs to and from the integers of dashu-int, whose words are as wide as the machine's.

use alloc::vec::Vec;

use dashu_int::{UBig, Word};

const WORDS_PER_LIMB: usize = size_of::<u64>() / size_of::<Word>();

#[cfg(target_pointer_width = "64")]
#[inline]
pub(crate) fn import(x: &[u64]) -> UBig {
    UBig::from_words(x)
}

#[cfg(not(target_pointer_width = "64"))]
pub(crate) fn import(x: &[u64]) -> UBig {
    UBig::from_le_bytes(&x.iter().flat_map(|limb| limb.to_le_bytes()).collect::<Vec<_>>())
}

#[inline]
#[allow(clippy::useless_conversion, reason = "a word is narrower on some machines")]
pub(crate) fn export(words: &[Word]) -> Vec<u64> {
    let limb = |words: &[Word]| {
        (0..).zip(words).map(|(index, &word)| u64::from(word) << (index * Word::BITS)).sum()
    };
    words.chunks(WORDS_PER_LIMB).map(limb).collect()
}
