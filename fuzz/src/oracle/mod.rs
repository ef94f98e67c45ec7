//! The specification, restated in exact arithmetic and that of IEEE 754. It shares no code and no
//! bignum library with the product.

mod arithmetic;
mod bits;
mod digits;
mod division;
mod elementary;
mod evaluator;
mod exact;
mod floats;
mod fractions;
mod functions;
mod ieee;
mod order;
mod powers;
mod prolog;
mod query;
mod rounding;
mod stop;

pub use exact::{rational, widen};
pub use functions::{admitted, binary, power_modulo, unary};
pub use ieee::nearest_float;
pub use order::holds;
pub use prolog::{Overflow, Profile, Response, Solution, is_within_the_border, solve};
pub use query::{answer, evaluate};
pub use stop::Stop;
