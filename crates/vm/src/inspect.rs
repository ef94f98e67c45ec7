//! Ways in for tests and fuzzers: code from raw instructions, and runs on one chosen path.

use std::sync::Arc;

use wamalu_opcode::{Code, Instruction, Malformed, Purpose};
use wamalu_value::{Number, Rules};

pub use crate::path::Path;
use crate::program::Compiled;
use crate::walk::NodeBudget;
use crate::{Error, Expression, Program};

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
