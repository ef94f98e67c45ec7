//! Raw instructions, put to the product's check.

use std::fmt::{self, Debug};

use wamalu::text::CompiledQuery;
use wamalu::{Error, ErrorKind};
use wamalu_opcode::{Instruction, Procedure};
use wamalu_value::Rules;
use wamalu_vm::inspect::{self, Assembly};

use super::{number, unit};
use crate::model::{Bindings, Settings, Term, Value};

pub struct RawProgram {
    pub settings: Settings,
    pub instructions: Vec<Instruction>,
    pub procedures: Vec<Procedure>,
    /// Within the limits, as an assembly's must be.
    pub constants: Vec<Value>,
    pub runs: Vec<Bindings>,
    /// A register, and the list that it holds in each run that gives it no number.
    pub list: Option<(usize, Term)>,
    /// Whether it may take a number for a heap word, or a heap word for a number.
    pub may_forge: bool,
}

impl Debug for RawProgram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.settings)?;
        self.instructions.iter().enumerate().try_for_each(|(at, it)| writeln!(f, "{at} {it:?}"))?;
        self.procedures.iter().try_for_each(|procedure| writeln!(f, "{procedure:?}"))?;
        let constants: Vec<_> = self.constants.iter().map(Value::to_string).collect();
        writeln!(f, "constants: {}", constants.join(", "))?;
        self.list.iter().try_for_each(|(register, list)| writeln!(f, "{register}: {list}"))?;
        self.runs.iter().try_for_each(|run| {
            let shown = run.iter().map(|it| it.as_ref().map_or("_".into(), Value::to_string));
            writeln!(f, "registers: {}", shown.collect::<Vec<_>>().join(", "))
        })
    }
}

/// The code as an expression and as goals, wherever it is accepted.
pub fn checked(raw: &RawProgram) -> Vec<CompiledQuery> {
    let unit = unit(&raw.settings);
    let rules = Rules { flags: *unit.flags(), limits: *unit.limits() };
    let assembly = Assembly {
        instructions: raw.instructions[..].into(),
        constants: raw.constants.iter().map(number).collect(),
        errors: [ErrorKind::Undefined, ErrorKind::NotAnInteger].map(Error::new).into(),
        tables: [].into(),
        procedures: raw.procedures[..].into(),
    };
    let expression = inspect::expression(assembly.clone(), rules).map(CompiledQuery::Expression);
    let goals = inspect::program(assembly, rules).map(CompiledQuery::Goals);
    expression.into_iter().chain(goals).collect()
}
