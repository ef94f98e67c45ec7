//! Ways in for tests and fuzzers: code from raw instructions, and runs on one chosen path.

use alloc::sync::Arc;
use alloc::vec::Vec;

use wamalu_opcode::{Evaluable, Malformed, Operation, Purpose};
use wamalu_value::{Number, Rules};

use crate::execute;
use crate::host::{Declarations, Error, Host, NodeBudget};
use crate::rules::{Op, word};
pub use crate::run::Path;
use crate::run::{
    Expression, Outcome, Pending, Predicate, Program, Registers, Workspace, has_succeeded, value_of,
};
use crate::specialise::ir::Action;
use crate::table::Table;
use crate::unit::Unit;

impl Path {
    /// [`Unit::run`] on this path alone, or `None` if it falls back.
    pub fn run<H: Host>(
        self,
        unit: &mut Unit,
        program: &Program,
        host: &mut H,
        registers: &mut [H::Term],
    ) -> Option<Result<bool, Error<H::Term>>> {
        let registers = &mut Registers::Writable(registers);
        self.alone(unit, |it| it.attempt(self, program, host, registers)).map(has_succeeded)
    }

    /// [`Unit::run_expression`] on this path alone, or `None` if it falls back.
    pub fn run_expression<H: Host>(
        self,
        unit: &mut Unit,
        expression: &Expression,
        host: &mut H,
        registers: &[H::Term],
    ) -> Option<Result<Number, Error<H::Term>>> {
        let registers = &mut Registers::ReadOnly(registers);
        self.alone(unit, |it| it.attempt(self, &expression.0, host, registers)).map(value_of)
    }

    /// [`Unit::next_answer`], in the general loop alone if this is that path, and the generator has
    /// run on no other.
    pub fn next_answer<H: Host>(
        self,
        unit: &mut Unit,
        pending: &mut Pending,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Error<H::Term>> {
        self.alone(unit, |it| it.next_answer(pending, host, arguments))
    }

    fn alone<R>(self, unit: &mut Unit, work: impl FnOnce(&mut Workspace) -> R) -> R {
        unit.workspace.keeps_to_the_general_loop = self == Self::General;
        let result = work(&mut unit.workspace);
        unit.workspace.keeps_to_the_general_loop = false;
        result
    }
}

/// Has a unit specialise code however large that is, and however seldom it runs.
pub fn specialise_at_once(unit: &mut Unit) {
    unit.workspace.stress.specialises_at_once = true;
}

/// Has a unit collect its heap after every few cells, or once that has grown by an eighth.
pub fn collect_often(unit: &mut Unit) {
    unit.workspace.stress.collects_often = true;
}

/// The operations of an expression's first variant on 64-bit words, unless it has none that answers.
pub fn operations(expression: &Expression) -> Option<Vec<Op>> {
    let operation = |action: &Action<i64>| match action {
        Action::Compute(node) | Action::Test(node, _) => Some(node.op),
        _ => None,
    };
    expression.0.first_variant()?.actions.iter().map(operation).collect()
}

/// How many steps of a program's first variant share their handler with the next.
pub fn fused_steps(program: &Program) -> Option<usize> {
    program.first_variant().as_ref().map(execute::fused_steps)
}

/// What the rule on words gives for two small numbers, which is tried before any general rule.
pub fn apply_to_words(evaluable: Evaluable, [x, y]: &[Number; 2]) -> Option<Number> {
    let Operation::BuiltIn(operation) = Operation::of(evaluable) else { return None };
    word::apply(operation, x, y, &Rules::DEFAULT)
}

/// Raw code, not yet checked. Its constants should be within the limits that it will run under.
pub type Assembly = wamalu_opcode::Assembly<Number, Error, Arc<Table>>;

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
    let budget = NodeBudget::new(&rules);
    Ok(Program::new((assembly.check(purpose)?, budget), rules, &Declarations::default()))
}
