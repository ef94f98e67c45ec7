//! Ways in for tests and fuzzers: code from raw instructions, and runs on one chosen path.

use wamalu_opcode::{Code, Instruction, Malformed, Purpose};
use wamalu_value::{Number, Rules};

use crate::host::{Declarations, Error, Host, NodeBudget};
pub use crate::run::Path;
use crate::run::{Expression, Program, Registers};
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

/// Raw code, not yet checked. Its constants should be within the limits that it will run under.
#[derive(Clone, Debug, Default)]
pub struct Assembly {
    /// The instructions.
    pub instructions: Vec<Instruction>,
    /// What [`Instruction::Constant`] pushes.
    pub constants: Vec<Number>,
    /// What [`Instruction::Raise`] raises.
    pub error: Option<Error>,
}

impl Assembly {
    /// Checks it as a run of goals.
    pub fn into_program(self, rules: Rules) -> Result<Program, Malformed> {
        self.check(Purpose::Goals, rules)
    }

    /// Checks it as an expression.
    pub fn into_expression(self, rules: Rules) -> Result<Expression, Malformed> {
        self.check(Purpose::Expression, rules).map(Expression)
    }

    fn check(self, purpose: Purpose, rules: Rules) -> Result<Program, Malformed> {
        let code = Code::new(purpose, self.instructions.into(), self.constants.into(), self.error)?;
        Ok(Program::new(
            (code, NodeBudget(rules.limits.max_nodes())),
            rules,
            &Declarations::default(),
        ))
    }
}
