//! Numbers as Prolog text. Every number prints so that it reads back identical.

mod print;
mod scan;
mod spelling;

pub use scan::{ParseNumberError, scan, scan_with};
pub use spelling::{escape, is_symbol_character, quote};
