//! One run of compiled code.

use wamalu::text::{Answer, CompiledQuery};
use wamalu::{Error, Unit};
use wamalu_vm::inspect::Path;

use super::engine::{Engine, Term};

/// Takes `None` for the public entry, and gives `None` if the path steps aside.
pub fn run(
    unit: &mut Unit,
    code: &CompiledQuery,
    path: Option<Path>,
    engine: &mut Engine,
) -> Option<Result<Answer, Error<Term>>> {
    let registers = &mut engine.registers();
    Some(match (code, path) {
        (CompiledQuery::Expression(code), None) => {
            unit.run_expression(code, engine, registers).map(Answer::Value)
        }
        (CompiledQuery::Expression(code), Some(path)) => {
            path.run_expression(unit, code, engine, registers)?.map(Answer::Value)
        }
        (CompiledQuery::Goals(code), None) => unit.run(code, engine, registers).map(Answer::from),
        (CompiledQuery::Goals(code), Some(path)) => {
            path.run(unit, code, engine, registers)?.map(Answer::from)
        }
    })
}
