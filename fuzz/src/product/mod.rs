//! The product as the fuzzers drive it.

mod convert;
mod engine;
mod goal;
mod identical;
mod predicates;
mod raw;
mod rig;
mod routes;
mod run;
mod stepwise;

pub use convert::{native_unit, number, registers, transcript, unit};
pub use engine::{Engine, Term, Views};
pub use identical::Identical;
pub use predicates::Runner;
pub use raw::checked;
pub use rig::Rig;
pub use routes::{Native, Reply, replies};
pub use run::run;
