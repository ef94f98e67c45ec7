//! Ways in for tests and fuzzers: code from raw instructions, and runs on one chosen path.

use std::sync::Arc;

use wamalu_opcode::{Code, Instruction, Malformed, Purpose};
use wamalu_value::{Number, Rules};

use crate::fast::Verdict;
use crate::program::Compiled;
use crate::walk::NodeBudget;
use crate::{Error, Expression, Host, Program, Unit};

/// One of the paths that [`Unit::run`] tries in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Path {
    /// Untagged, on 64-bit words.
    Narrow,
    /// Untagged, on 128-bit words.
    Wide,
    /// The general loop.
    General,
}

impl Path {
    /// All three.
    pub const ALL: [Self; 3] = [Self::Narrow, Self::Wide, Self::General];

    /// [`Unit::run`] on this path alone, or `None` if it steps aside.
    pub fn run<H: Host>(
        self,
        unit: &mut Unit,
        program: &Program,
        host: &mut H,
        registers: &mut [H::Term],
    ) -> Option<Result<bool, Error<H::Term>>> {
        match self {
            Self::Narrow => answer(unit.scratch.run::<i64, H>(&program.0, host, registers)),
            Self::Wide => answer(unit.scratch.run::<i128, H>(&program.0, host, registers)),
            Self::General => Some(unit.run_generally(program, host, registers)),
        }
    }

    /// [`Unit::run_expression`] on this path alone, or `None` if it steps aside.
    pub fn run_expression<H: Host>(
        self,
        unit: &mut Unit,
        expression: &Expression,
        host: &mut H,
        registers: &[H::Term],
    ) -> Option<Result<Number, Error<H::Term>>> {
        let code = &expression.0;
        match self {
            Self::Narrow => answer(unit.scratch.run_expression::<i64, H>(code, host, registers)),
            Self::Wide => answer(unit.scratch.run_expression::<i128, H>(code, host, registers)),
            Self::General => Some(unit.run_expression_generally(expression, host, registers)),
        }
    }
}

fn answer<T, E>(verdict: Verdict<T>) -> Option<Result<T, E>> {
    match verdict {
        Verdict::Answer(answer) => Some(Ok(answer)),
        Verdict::Aside => None,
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
        self.check(Purpose::Goals, rules).map(Program)
    }

    /// Checks it as an expression.
    pub fn into_expression(self, rules: Rules) -> Result<Expression, Malformed> {
        self.check(Purpose::Expression, rules).map(Expression)
    }

    fn check(self, purpose: Purpose, rules: Rules) -> Result<Arc<Compiled>, Malformed> {
        let code = Code::new(purpose, self.instructions.into(), self.constants.into(), self.error)?;
        Ok(Arc::new(Compiled::new(code, rules, NodeBudget(rules.limits.max_nodes()))))
    }
}
