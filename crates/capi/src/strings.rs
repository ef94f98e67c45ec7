//! Text that is lent to C.

use std::collections::BTreeMap;
use std::ffi::c_char;

/// Copies of strings, each with a NUL after it and at an address that lasts as long as this does.
#[derive(Default)]
pub(crate) struct Strings(BTreeMap<Box<str>, String>);

impl Strings {
    pub(crate) fn lend(&mut self, text: &str) -> *const c_char {
        let copy = match self.0.get(text) {
            Some(copy) => copy,
            None => self.0.entry(text.into()).or_insert([text, "\0"].concat()),
        };
        copy.as_ptr().cast()
    }
}
