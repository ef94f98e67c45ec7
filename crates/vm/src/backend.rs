//! What a generator of native code needs, and how it plugs into a unit.

use std::sync::Arc;

pub use crate::execute::Halt;
use crate::execute::native::Tiering;
pub use crate::execute::native::{Function, Generator, Native, Shareable, perform};
pub use crate::rules::Op;
pub use crate::specialise::form::*;
use crate::unit::Unit;

/// Gives a unit a generator, which compiles each variant after this many interpreted runs, or
/// takes it away.
pub fn install(unit: &mut Unit, generator: Option<Arc<dyn Generator>>, patience: u32) {
    unit.workspace.set_tiering(generator.map(|generator| Tiering { generator, patience }));
}
