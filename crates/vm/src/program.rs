//! Compiled code, as hosts keep and share it.

use std::fmt::{self, Debug, Display};
use std::sync::{Arc, OnceLock};

use wamalu_opcode::{Code, Instruction};
use wamalu_value::{Number, Rules};

use crate::Error;
use crate::declarations::Declarations;
use crate::fast::FastPaths;
use crate::walk::NodeBudget;

/// Checked bytecode with its constants.
pub(crate) type Bytecode = Code<Number, Error>;

/// A compiled run of goals: see [`Unit::compile`](crate::Unit::compile).
///
/// It keeps the flags and limits that it was compiled under, and holds none of the host's terms.
/// Clones share the code, and any number of units can run it at once. One that has declared other
/// evaluables in the places of those that it calls raises `type_error(evaluable, Name/Arity)`.
#[derive(Clone)]
pub struct Program(pub(crate) Arc<Compiled>);

/// A compiled expression: see [`Unit::compile_expression`](crate::Unit::compile_expression). It is
/// shared as a [`Program`] is.
#[derive(Clone)]
pub struct Expression(pub(crate) Arc<Compiled>);

pub(crate) struct Compiled {
    pub(crate) code: Bytecode,
    pub(crate) rules: Rules,
    /// What the code's own nodes leave for the terms in its registers.
    pub(crate) spare_nodes: NodeBudget,
    pub(crate) register_count: usize,
    /// The host's functions that it calls.
    pub(crate) called: Declarations,
    pub(crate) fast: FastPaths,
    /// Found out when it is first needed.
    pub(crate) suits_medium: OnceLock<bool>,
}

impl Compiled {
    pub(crate) fn new(code: Bytecode, rules: Rules, spare_nodes: NodeBudget) -> Self {
        let needed = |instruction: &Instruction| match instruction {
            Instruction::Load(register) | Instruction::Unify(register) => {
                register.index().saturating_add(1)
            }
            _ => 0,
        };
        let register_count = code.instructions().iter().map(needed).max().unwrap_or(0);
        let (fast, suits_medium) = (FastPaths::new(&code), OnceLock::new());
        Self {
            code,
            rules,
            spare_nodes,
            register_count,
            called: Declarations::default(),
            fast,
            suits_medium,
        }
    }
}

/// What programs and expressions have in common.
macro_rules! compiled_code {
    ($($name:ident)*) => {$(
        impl $name {
            /// How long a slice of registers it needs.
            pub fn register_count(&self) -> usize {
                self.0.register_count
            }

            /// Whether it has been compiled to native code, for any kinds of input.
            pub fn has_native_code(&self) -> bool {
                self.0.fast.has_native_code()
            }

            /// Its bytecode for a person to read, with `names` for the first registers.
            pub fn listing(&self, names: &[&str]) -> impl Display {
                self.0.code.listing(names)
            }
        }

        impl Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{} {{\n{}}}", stringify!($name), self.listing(&[]))
            }
        }
    )*};
}

compiled_code!(Program Expression);
