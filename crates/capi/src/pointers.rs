//! C's pointers, checked as far as they can be.

use std::ffi::{CStr, c_char};
use std::ptr::NonNull;
use std::slice;

use crate::codes::{OK, Status};
use crate::failure::Rejection;

const NULL: Rejection = Rejection::Invalid("a pointer is null");
const NOT_UTF8: Rejection = Rejection::Invalid("text is not UTF-8");

/// A place for an answer. It is no reference, since C may have it uninitialised or pass it as an
/// input too.
pub(crate) struct Output<T>(NonNull<T>);

impl<T> Output<T> {
    /// # Safety
    /// The pointer is null, or can be written for as long as this lives.
    #[inline]
    pub(crate) unsafe fn new(pointer: *mut T) -> Result<Self, Rejection> {
        NonNull::new(pointer).map(Self).ok_or(NULL)
    }

    #[inline]
    pub(crate) fn give(self, value: T) -> Status {
        // SAFETY: promised to `new`.
        unsafe { self.0.write(value) };
        OK
    }
}

/// # Safety
/// The pointer is null, or its target is valid and unchanged for `'a`.
#[inline]
pub(crate) unsafe fn borrow<'a, T>(pointer: *const T) -> Result<&'a T, Rejection> {
    // SAFETY: promised by the caller.
    unsafe { pointer.as_ref() }.ok_or(NULL)
}

/// # Safety
/// The pointer is null, or its target is valid and used by nothing else for `'a`.
pub(crate) unsafe fn borrow_mut<'a, T>(pointer: *mut T) -> Result<&'a mut T, Rejection> {
    // SAFETY: promised by the caller.
    unsafe { pointer.as_mut() }.ok_or(NULL)
}

/// Refuses what cannot be an array of this length.
#[inline]
pub(crate) fn check_array<T>(start: *const T, length: usize) -> Result<(), Rejection> {
    if length == 0 {
        Ok(())
    } else if start.is_null() {
        Err(NULL)
    } else if !start.is_aligned() || length > isize::MAX as usize / size_of::<T>() {
        Err(Rejection::Invalid("an array is misaligned or impossibly long"))
    } else {
        Ok(())
    }
}

/// # Safety
/// If [`check_array`] passes them, the items are valid and unchanged for `'a`.
#[inline]
pub(crate) unsafe fn array<'a, T>(start: *const T, length: usize) -> Result<&'a [T], Rejection> {
    check_array(start, length)?;
    // SAFETY: checked above, and promised by the caller.
    Ok(if length == 0 { &[] } else { unsafe { slice::from_raw_parts(start, length) } })
}

/// # Safety
/// As [`array()`].
pub(crate) unsafe fn text<'a>(start: *const c_char, length: usize) -> Result<&'a str, Rejection> {
    // SAFETY: promised by the caller.
    str::from_utf8(unsafe { array(start.cast(), length) }?).map_err(|_| NOT_UTF8)
}

/// # Safety
/// The pointer is null, or leads to bytes that end in a NUL and are unchanged for `'a`.
pub(crate) unsafe fn string<'a>(start: *const c_char) -> Result<&'a str, Rejection> {
    if start.is_null() {
        return Err(NULL);
    }
    // SAFETY: promised by the caller.
    unsafe { CStr::from_ptr(start) }.to_str().map_err(|_| NOT_UTF8)
}

/// A larger size is taken for a member that was never set.
const MAX_STRUCT_SIZE: usize = 1024;

/// Copies a struct that starts with its own size, and may be of another version. What an older one
/// lacks is zero. A newer one passes if all that is unknown here is zero, since to ignore a member
/// would change answers.
///
/// # Safety
/// `start` leads to a struct of the size that it states. `T` is all words, each of which may be
/// anything that C can put there, and its default is all zeros.
pub(crate) unsafe fn sized<T: Default>(start: *const T) -> Result<T, Rejection> {
    const BAD_SIZE: Rejection =
        Rejection::Invalid("a struct is of no size that this version knows");
    // SAFETY: every version starts with its size.
    let size = unsafe { start.cast::<usize>().read() };
    if size == 0 || size > MAX_STRUCT_SIZE || !size.is_multiple_of(size_of::<usize>()) {
        return Err(BAD_SIZE);
    }
    // SAFETY: promised by the caller; the members are all words, so there is no padding.
    let bytes = unsafe { slice::from_raw_parts(start.cast::<u8>(), size) };
    let (known, unknown) = bytes.split_at(size.min(size_of::<T>()));
    if unknown.iter().any(|&byte| byte != 0) {
        return Err(BAD_SIZE);
    }
    let mut copy = T::default();
    // SAFETY: `known` is whole members of a `T`, and no longer than one.
    unsafe { known.as_ptr().copy_to_nonoverlapping((&raw mut copy).cast(), known.len()) };
    Ok(copy)
}
