//! Ways in for tests and fuzzers: code from raw instructions, and runs on one chosen path.

use alloc::vec::Vec;

use wamalu_opcode::{Malformed, Purpose};
use wamalu_value::{Number, Rules};

use crate::host::{Declarations, Error, Host, NodeBudget};
use crate::rules::Op;
pub use crate::run::Path;
use crate::run::{Expression, Predicate, Program, Registers};
use crate::specialise::form::Action;
use crate::unit::Unit;

impl Path {
    /// [`Unit::run`] on this path alone, or `None` if it steps aside.
    pub fn run<H: Host>(
        self,
        unit: &mut Unit,
        program: &Program,
        host: &mut H,
        registers: &mut [H::Term],
    ) -> Option<Result<bool, Error<H::Term>>> {
        let answer =
            unit.workspace.attempt(self, program, host, &mut Registers::Writable(registers))?;
        Some(answer.map(|value| value.is_some()))
    }

    /// [`Unit::run_expression`] on this path alone, or `None` if it steps aside.
    pub fn run_expression<H: Host>(
        self,
        unit: &mut Unit,
        expression: &Expression,
        host: &mut H,
        registers: &[H::Term],
    ) -> Option<Result<Number, Error<H::Term>>> {
        unit.workspace
            .attempt(self, &expression.0, host, &mut Registers::ReadOnly(registers))?
            .transpose()
    }
}

/// The operations that an expression becomes on 64-bit words, if it has a form for such inputs.
pub fn operations(expression: &Expression, registers: &[Number]) -> Option<Vec<Op>> {
    let operation = |action: &Action<i64>| match action {
        Action::Compute(node) | Action::Test(node, _) => Some(node.op),
        Action::Transfer(..) => None,
    };
    expression.0.form(registers)?.actions.iter().map(operation).collect()
}

/// Raw code, not yet checked. Its constants should be within the limits that it will run under.
pub type Assembly = wamalu_opcode::Assembly<Number, Error>;

/// Checks raw code as a run of goals.
pub fn program(assembly: Assembly, rules: Rules) -> Result<Program, Malformed> {
    check(assembly, Purpose::Goals, rules)
}

/// Checks raw code as an expression.
pub fn expression(assembly: Assembly, rules: Rules) -> Result<Expression, Malformed> {
    check(assembly, Purpose::Expression, rules).map(Expression)
}

/// A predicate as the program that it is, whose registers are its arguments.
pub fn program_of(predicate: &Predicate) -> &Program {
    &predicate.program
}

fn check(assembly: Assembly, purpose: Purpose, rules: Rules) -> Result<Program, Malformed> {
    let budget = NodeBudget(rules.limits.max_nodes());
    Ok(Program::new((assembly.check(purpose)?, budget), rules, &Declarations::default()))
}
