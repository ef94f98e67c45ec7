//! The definition of each operation, on every kind of number and mix of kinds.
//!
//! Each takes its operands and then a [`Context`](crate::Context). Operands are taken to have been admitted: see [`Rules::admit`](crate::Rules::admit).

mod basic;
mod bits;
mod compare;
mod convert;
mod divide;
mod elementary;
mod places;
mod power;
mod round;

pub use self::basic::*;
pub use self::bits::*;
pub use self::compare::*;
pub use self::convert::*;
pub use self::divide::*;
pub use self::elementary::*;
pub use self::places::*;
pub use self::power::*;
pub use self::round::*;

/// What an operation answers.
pub type Answer = Result<crate::Number, crate::Fault>;
