//! A lock for many readers or one writer. Without `std` there are no threads, so a cell will do.

use core::ops::{Deref, DerefMut};

#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "std")]
#[derive(Default)]
pub(super) struct Lock<T>(std::sync::RwLock<T>);

/// No host's code runs under a lock, so no host's panic can leave its contents half changed.
#[cfg(feature = "std")]
impl<T> Lock<T> {
    pub(super) fn new(contents: T) -> Self {
        Self(contents.into())
    }

    #[inline]
    pub(super) fn read(&self) -> impl Deref<Target = T> {
        self.0.read().unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    pub(super) fn write(&self) -> impl DerefMut<Target = T> {
        self.0.write().unwrap_or_else(std::sync::PoisonError::into_inner)
    }
}

#[cfg(not(feature = "std"))]
#[derive(Default)]
pub(super) struct Lock<T>(core::cell::RefCell<T>);

#[cfg(not(feature = "std"))]
impl<T> Lock<T> {
    pub(super) fn new(contents: T) -> Self {
        Self(contents.into())
    }

    #[inline]
    pub(super) fn read(&self) -> impl Deref<Target = T> {
        self.0.borrow()
    }

    pub(super) fn write(&self) -> impl DerefMut<Target = T> {
        self.0.borrow_mut()
    }
}
