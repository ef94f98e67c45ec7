//! The command's terms, and the host that shows them to the unit.

mod built;
pub mod functions;
pub mod host;
pub mod unify;
pub mod watch;
pub mod write;
