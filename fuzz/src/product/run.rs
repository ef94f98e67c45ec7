//! One run of compiled code.

use wamalu::text::{Answer, CompiledQuery};
use wamalu::{Error, Unit};
use wamalu_vm::inspect::Path;

use super::engine::{Engine, Term};

/// Takes `None` for the public entry, and gives `None` if the path falls back.
pub fn run(
    unit: &mut Unit,
    code: &CompiledQuery,
    path: Option<Path>,
    engine: &mut Engine,
) -> Option<Result<Answer, Error<Term>>> {
    run_on(unit, code, path, &mut engine.registers(), engine)
}

#[inline]
pub(super) fn run_on(
    unit: &mut Unit,
    code: &CompiledQuery,
    path: Option<Path>,
    registers: &mut [Term],
    engine: &mut Engine,
) -> Option<Result<Answer, Error<Term>>> {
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
