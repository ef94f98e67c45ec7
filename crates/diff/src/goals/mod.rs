//! Goals, their answers, and what an engine can be asked.

mod answer;
mod family;
mod goal;
mod profile;
pub mod random;
mod reference;
pub mod shrink;
pub mod table;

pub use answer::{Answer, ErrorTerm, read_float, read_number};
pub use family::Family;
pub use goal::{Goal, Style};
pub use profile::{FUNCTORS, Functor, Profile};
pub use reference::Reference;
