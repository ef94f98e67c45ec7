//! The definition of each operation, on every kind of number and mix of kinds.
//!
//! Operands are taken to be within the limits: see [`Rules::admit`](crate::Rules::admit).

mod basic;
mod bits;
mod compare;
mod convert;
mod divide;
mod power;
mod round;

pub use basic::{abs, add, multiply, negate, sign, subtract};
pub use bits::{and, gcd, lcm, lsb, msb, not, or, popcount, shift_left, shift_right, xor};
pub use compare::{compare, max, min};
pub use convert::convert;
pub use divide::{divide, ratio};
pub use power::{elementary, power};
pub use round::{fractional_part, integer, integer_part, nearest, round};

/// What an operation answers.
pub type Answer = Result<crate::Number, crate::Fault>;
