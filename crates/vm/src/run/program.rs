//! Compiled code, as hosts keep and share it.

use std::fmt::{self, Debug, Display};
use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;
use wamalu_opcode::{Instruction, Register};
use wamalu_value::Rules;

use super::variant::{Variants, any_is_native};
use crate::compile::Bytecode;
use crate::host::{Declarations, NodeBudget};
use crate::specialise;

/// A compiled run of goals: see [`Unit::compile`](crate::Unit::compile).
///
/// It keeps the flags and limits that it was compiled under, and holds none of the host's terms.
/// Clones share the code, and any number of units can run it at once. One that has declared other
/// evaluables in the places of those that it calls raises `type_error(evaluable, Name/Arity)`.
#[derive(Clone)]
pub struct Program(pub(super) Arc<Compiled>);

/// A compiled expression: a [`Program`] that leaves a value. See
/// [`Unit::compile_expression`](crate::Unit::compile_expression).
#[derive(Clone, Debug)]
pub struct Expression(pub(crate) Program);

pub(super) struct Compiled {
    pub(super) code: Bytecode,
    pub(super) rules: Rules,
    /// What the code's own nodes leave for the terms in its registers.
    pub(super) spare_nodes: NodeBudget,
    pub(super) register_count: usize,
    /// The host's functions that it calls.
    pub(super) called: Declarations,
    /// The registers that a variant reads, if there can be one.
    pub(super) inputs: Option<SmallVec<[Register; 4]>>,
    pub(super) narrow: Variants<i64>,
    pub(super) wide: Variants<i128>,
    /// Found out when it is first needed.
    pub(super) suits_medium: OnceLock<bool>,
}

impl Program {
    pub(crate) fn new(
        (code, spare_nodes): (Bytecode, NodeBudget),
        rules: Rules,
        declared: &Declarations,
    ) -> Self {
        let needed = |instruction: &Instruction| match instruction {
            Instruction::Load(register) | Instruction::Unify(register) => {
                register.index().saturating_add(1)
            }
            _ => 0,
        };
        Self(Arc::new(Compiled {
            register_count: code.instructions().iter().map(needed).max().unwrap_or(0),
            called: declared.called_by(code.instructions()),
            inputs: specialise::inputs(&code),
            narrow: Variants::new(),
            wide: Variants::new(),
            suits_medium: OnceLock::new(),
            code,
            rules,
            spare_nodes,
        }))
    }

    /// How long a slice of registers it needs.
    pub fn register_count(&self) -> usize {
        self.0.register_count
    }

    /// Whether it has been compiled to native code, for any kinds of input.
    pub fn has_native_code(&self) -> bool {
        any_is_native(&self.0.narrow) || any_is_native(&self.0.wide)
    }

    /// Its bytecode for a person to read, with `names` for the first registers.
    pub fn listing(&self, names: &[&str]) -> impl Display {
        self.0.code.listing(names)
    }
}

impl Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Program {{\n{}}}", self.listing(&[]))
    }
}

impl Expression {
    /// As [`Program::register_count`].
    pub fn register_count(&self) -> usize {
        self.0.register_count()
    }

    /// As [`Program::has_native_code`].
    pub fn has_native_code(&self) -> bool {
        self.0.has_native_code()
    }

    /// As [`Program::listing`].
    pub fn listing(&self, names: &[&str]) -> impl Display {
        self.0.listing(names)
    }
}
