//! What passes between the command and its user: lines in, answers and explanations out, and Ctrl-C.

pub mod hints;
pub mod input;
pub mod interrupt;
pub mod report;
