//! A number's two words.
//!
//! An enum of the same size would be safe, but Rust moves one through memory, and each move just
//! after a write stalls the processor. Two plain words travel in registers, and one comparison
//! tests kind, scale and size together.

#![expect(unsafe_code, reason = "a measured gain: see the module's note")]

use alloc::sync::Arc;
use core::marker::PhantomData;
use core::mem::ManuallyDrop;
use core::num::NonZeroU64;
use core::ptr;
use core::sync::atomic::{Ordering, fence};

use super::tag::Tag;
use crate::exact::Big;

/// What does not fit the two words.
#[derive(Default, PartialEq, Hash)]
pub(super) struct Digits {
    /// An integer, a coefficient or a numerator.
    pub(super) numerator: Big,
    /// Zero, which takes no allocation, unless it is a rational's.
    pub(super) denominator: Big,
}

/// Invariant: if the header has [`Tag::SPARE_BIT`], the payload came from [`Arc::into_raw`] and
/// owns one count. Otherwise it is plain bits.
pub(super) struct Repr {
    header: NonZeroU64,
    payload: u64,
    owns: PhantomData<Arc<Digits>>,
}

impl Repr {
    #[inline(always)]
    pub(super) const fn small(tag: Tag, bits: i64) -> Self {
        Self { header: tag.header(), payload: bits as u64, owns: PhantomData }
    }

    #[inline]
    pub(super) fn big(tag: Tag, digits: Arc<Digits>) -> Self {
        let payload = Arc::into_raw(digits).expose_provenance() as u64;
        Self { header: tag.header() | Tag::SPARE_BIT, payload, owns: PhantomData }
    }

    #[inline(always)]
    pub(super) fn tag(&self) -> Tag {
        Tag::in_header(self.header)
    }

    #[inline]
    pub(super) fn with_tag(mut self, tag: Tag) -> Self {
        self.header = tag.header() | (self.header.get() & Tag::SPARE_BIT);
        self
    }

    /// Its bits, if it is small and has this tag.
    #[inline(always)]
    pub(super) fn bits_if(&self, tag: Tag) -> Option<i64> {
        (self.header == tag.header()).then_some(self.payload as i64)
    }

    /// Its tag and bits, if it is small and not rare.
    #[inline(always)]
    pub(super) fn plain(&self) -> Option<(Tag, i64)> {
        (self.header.get() & (Tag::SPARE_BIT | Tag::RARE_BIT) == 0)
            .then(|| (self.tag(), self.payload as i64))
    }

    /// Its bits if it is small, and its digits if not.
    #[inline(always)]
    pub(super) fn contents(&self) -> Contents<'_> {
        match self.pointer() {
            // SAFETY: by the invariant, `self` keeps the digits alive, and they change only
            // through a `&mut` to their last owner.
            Some(digits) => Contents::Big(unsafe { &*digits }),
            None => Contents::Small(self.payload as i64),
        }
    }

    /// How many numbers share its digits. A small one has none.
    #[inline(always)]
    pub(super) fn owners(&self) -> usize {
        self.lend().map_or(0, |digits| Arc::strong_count(&digits))
    }

    /// Its digits, if it is big and nothing else holds them. [`Arc::get_mut`] would lock the count
    /// of weak pointers, which costs as much as a short product.
    #[inline(always)]
    pub(super) fn digits_mut(&mut self) -> Option<&mut Digits> {
        let digits = self.pointer().filter(|_| self.owners() == 1)?;
        // An earlier owner in another thread has finished reading.
        fence(Ordering::Acquire);
        // SAFETY: no weak pointer is ever made, so `self` is the only way to the digits, and it is
        // borrowed for as long as they are.
        Some(unsafe { &mut *digits.cast_mut() })
    }

    #[inline(always)]
    fn pointer(&self) -> Option<*const Digits> {
        (self.header.get() & Tag::SPARE_BIT != 0)
            .then(|| ptr::with_exposed_provenance(self.payload as usize))
    }

    /// Its own count, which the caller must let go of before `self` goes.
    #[inline(always)]
    fn lend(&self) -> Option<ManuallyDrop<Arc<Digits>>> {
        // SAFETY: by the invariant the pointer is an `Arc`'s, and `ManuallyDrop` leaves the count.
        self.pointer().map(|digits| ManuallyDrop::new(unsafe { Arc::from_raw(digits) }))
    }
}

/// What follows a number's tag.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(super) enum Contents<'a> {
    /// An integer, a coefficient, or the bits of an `f64`.
    Small(i64),
    Big(&'a Digits),
}

impl Clone for Repr {
    #[inline(always)]
    fn clone(&self) -> Self {
        if let Some(digits) = self.pointer() {
            // SAFETY: by the invariant the pointer is a live `Arc`'s. The copy owns the new count.
            unsafe { Arc::increment_strong_count(digits) };
        }
        Self { ..*self }
    }
}

impl Drop for Repr {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(digits) = self.pointer() {
            core::hint::cold_path();
            // SAFETY: by the invariant `self` owns one count, and it is not used again.
            release(unsafe { Arc::from_raw(digits) });
        }
    }
}

/// Out of line, so that dropping a small number is one test.
#[inline(never)]
fn release(_: Arc<Digits>) {}
