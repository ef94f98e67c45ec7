//! Ties each row of the table to its definition in the value crate.

use wamalu_opcode::{BuiltIn, Class, Comparison, for_each_built_in};
use wamalu_value::limbs::InterruptCheck;
use wamalu_value::ops::{self, Answer};
use wamalu_value::{Context, Fault, Kind, Number, Rules};

use crate::host::names;

macro_rules! apply {
    ($($variant:ident $mnemonic:ident $name:literal / $arity:tt $rule:ident)*) => {
        /// An operation on the last of `values`.
        #[inline]
        pub(crate) fn apply(operation: BuiltIn, values: &[Number], cx: &Context<'_>) -> Answer {
            let answer = match operation {
                _ if !names::has(&cx.flags, operation) => return Err(Fault::NotEvaluable),
                $(BuiltIn::$variant => values.last_chunk().map(apply!(@ $arity $rule cx)),)*
            };
            cx.conclude(answer.unwrap_or(Err(Fault::Undefined)))
        }
    };
    (@ 0 $rule:ident $cx:ident) => { |[]: &[_; 0]| ops::$rule($cx) };
    (@ 1 $rule:ident $cx:ident) => { |[x]: &[_; 1]| ops::$rule(x, $cx) };
    (@ 2 $rule:ident $cx:ident) => { |[x, y]: &[_; 2]| ops::$rule(x, y, $cx) };
    (@ 3 $rule:ident $cx:ident) => { |[x, y, z]: &[_; 3]| ops::$rule(x, y, z, $cx) };
}

for_each_built_in!(apply);

/// The same, where there is no host to ask about interrupts. `None` for an error, and for work that is
/// long enough to ask.
#[inline]
pub(crate) fn apply_if_short(
    operation: BuiltIn,
    values: &[Number],
    rules: &Rules,
) -> Option<Number> {
    apply(operation, values, &Context::new(rules, InterruptCheck::new(&|| true))).ok()
}

/// Whether two numbers compare so. Of a NaN, only `=\=` holds.
#[inline(always)]
pub(crate) fn compare(comparison: Comparison, x: &Number, y: &Number, cx: &Context<'_>) -> bool {
    ops::compare(x, y, cx).map_or(comparison == Comparison::NotEqual, |it| comparison.accepts(it))
}

/// Whether numbers of a kind belong to a class.
#[inline]
pub(crate) fn is_of(class: Class, kind: Kind) -> bool {
    match class {
        Class::Integer => kind == Kind::Integer,
        Class::Rational => matches!(kind, Kind::Integer | Kind::Rational),
        Class::Float => matches!(kind, Kind::Float32 | Kind::Float),
    }
}
