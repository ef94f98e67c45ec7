//! What a generator of native code needs, and how it plugs into a unit.

use alloc::sync::Arc;

use crate::execute::native::Tiering;
pub use crate::execute::native::{
    CodeGenerator, Function, Native, Shareable, perform, perform_routine,
};
pub use crate::execute::{Control, Halt};
pub use crate::heap::HeapWord;
pub use crate::rules::Op;
pub use crate::run::Plan;
use crate::run::{Expression, Program};
pub use crate::specialise::ir::*;
pub use crate::table::Table;
use crate::unit::Unit;

/// Gives a unit a code generator, which compiles each variant after this many interpreted runs, or
/// takes it away.
pub fn install(unit: &mut Unit, generator: Option<Arc<dyn CodeGenerator>>, threshold: u32) {
    unit.workspace.tiering = generator.map(|generator| Tiering { generator, threshold });
}

/// The one operation that a goal is when its registers all hold floats, or all integers.
pub fn plan_of_goal(program: &Program, on_floats: bool) -> Option<Plan> {
    program.plan(on_floats).filter(|plan| plan.output.is_some() != plan.op.is_test())
}

/// As [`plan_of_goal`].
pub fn plan_of_expression(expression: &Expression, on_floats: bool) -> Option<Plan> {
    expression.0.plan(on_floats)
}
