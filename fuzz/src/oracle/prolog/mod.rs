//! What Prolog makes of whole predicates.

mod border;
mod library;
mod lists;
mod machine;
mod profile;
mod store;

pub use border::is_within_the_border;
pub use machine::{Response, Solution, solve};
pub use profile::{Overflow, Profile};
