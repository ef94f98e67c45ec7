//! Raw instructions, put to the product's check.

use wamalu::text::CompiledQuery;
use wamalu::{Error, ErrorKind};
use wamalu_value::Rules;
use wamalu_vm::inspect::{self, Assembly};

use super::{number, unit};
use crate::generate::RawProgram;

/// The code as an expression and as goals, wherever it is accepted.
pub fn checked(raw: &RawProgram) -> Vec<CompiledQuery> {
    let unit = unit(&raw.settings);
    let rules = Rules { flags: *unit.flags(), limits: *unit.limits() };
    let assembly = Assembly {
        instructions: raw.instructions[..].into(),
        constants: raw.constants.iter().map(number).collect(),
        errors: [Error::new(ErrorKind::Undefined)].into(),
        procedures: raw.procedures[..].into(),
    };
    let expression = inspect::expression(assembly.clone(), rules).map(CompiledQuery::Expression);
    let goals = inspect::program(assembly, rules).map(CompiledQuery::Goals);
    expression.into_iter().chain(goals).collect()
}
