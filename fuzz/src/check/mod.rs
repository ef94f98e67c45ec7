//! What each target checks. Every check panics on a failure.

mod agreement;
mod programs;
mod shrink;
mod text;

pub use agreement::{against_oracle, between_routes};
pub use programs::program;
pub use text::text;
