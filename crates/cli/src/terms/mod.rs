//! The command's terms, and the host that shows them to the unit.

pub mod functions;
pub mod host;
pub mod remainders;
pub mod unify;
pub mod write;
