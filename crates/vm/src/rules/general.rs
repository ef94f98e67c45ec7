//! Ties each row of the table to its definition in the value crate.

use wamalu_opcode::{BuiltIn, for_each_built_in};
use wamalu_value::ops::{self, Answer};
use wamalu_value::{Fault, Number, Rules};

macro_rules! apply {
    ($($variant:ident $mnemonic:ident $name:literal / $arity:tt $rule:ident)*) => {
        /// An operation on the last of `values`.
        #[inline]
        pub(crate) fn apply(operation: BuiltIn, values: &[Number], rules: &Rules) -> Answer {
            match operation {
                $(BuiltIn::$variant => values.last_chunk().map(apply!(@ $arity $rule rules)),)*
            }
            .unwrap_or(Err(Fault::Undefined))
        }
    };
    (@ 0 $rule:ident $rules:ident) => { |[]: &[_; 0]| ops::$rule($rules) };
    (@ 1 $rule:ident $rules:ident) => { |[x]: &[_; 1]| ops::$rule(x, $rules) };
    (@ 2 $rule:ident $rules:ident) => { |[x, y]: &[_; 2]| ops::$rule(x, y, $rules) };
    (@ 3 $rule:ident $rules:ident) => { |[x, y, z]: &[_; 3]| ops::$rule(x, y, z, $rules) };
}

for_each_built_in!(apply);
