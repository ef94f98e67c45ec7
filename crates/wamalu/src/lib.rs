//! The arithmetic unit of a Prolog engine: `is/2` and the comparisons, right to the last bit on
//! unbounded integers, floats and exact decimals.
//!
//! Implement [`Host`] for your engine's terms, and a [`Unit`] will evaluate them as they are, or
//! compile them once into a [`Program`] that runs on your registers.
//!
//! ```
//! use wamalu::{Flags, Number, Numbers, Unit, text};
//!
//! let mut unit = Unit::new(Flags::DEFAULT);
//! let change = text::compile_expression(&mut unit, "Paid rem Price", &["Paid", "Price"])?;
//! let registers = [Some(Number::decimal(500, 2)), Some(Number::from(2))];
//! let value = unit.run_expression(&change, &mut Numbers, &registers)?;
//! assert_eq!(value.to_string(), "0d1.00");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

pub mod lists;
pub mod text;

#[doc(inline)]
pub use wamalu_opcode::{Comparison, Evaluable, Register};
#[doc(no_inline)]
pub use wamalu_value::{BigInt, DBig};
#[doc(inline)]
pub use wamalu_value::{
    ConversionError, Flags, Kind, Limits, Number, Sign, text::ParseNumberError,
};
#[doc(inline)]
pub use wamalu_vm::hand_over;
#[doc(inline)]
pub use wamalu_vm::{
    Backend, Culprit, Database, DeclareError, Error, ErrorKind, Expression, Generator, Goal, Host,
    LibraryPredicate, List, ListItem, ListPart, Mode, Numbers, Outcome, Pending, Postfix,
    Predicate, Program, Reason, Refusal, Unit, ValueMode, View,
};

/// Native code for hot programs. It needs the `jit` feature.
///
/// ```
/// use wamalu::{Backend, Number, Numbers, Unit, jit, text};
///
/// let mut unit = Unit::default();
/// let backend = jit::enable(&mut unit, jit::When::AtOnce);
/// let weekday = text::compile_expression(&mut unit, "(Day + 3) mod 7", &["Day"])?;
/// let value = unit.run_expression(&weekday, &mut Numbers, &[Some(Number::from(-5))])?;
/// assert_eq!(value, Number::from(5));
/// assert_eq!(weekday.has_native_code(), backend == Backend::Native);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[cfg(feature = "jit")]
pub mod jit {
    #[doc(inline)]
    pub use wamalu_jit::{When, disable, enable};
}

/// The values of each of the [`Flags`], and flags in Prolog's words.
pub mod flags {
    #[doc(inline)]
    pub use wamalu_value::{
        Atan2Origin, DecimalFunctions, DecimalPrecision, DecimalQuotient, DivisionOperands,
        EvaluationOrder, Flag, FlagError, FloatFormat, FloatOverflow, FloatParts, FloatPole,
        FloatRemainder, FloatRounding, FloatSpecials, FloatUndefined, FloatZero, FloatZeroDiv,
        FunctorCheck, HugeOperands, IntegerDirection, IntegerQuotient, MinMax, PowerResult,
        PowmBase, RationalFormat, RationalQuotient, RationalizeResult, RdivOperands, RoundTies,
        RoundingOperand, RoundingResult, ZeroByZero,
    };
}
