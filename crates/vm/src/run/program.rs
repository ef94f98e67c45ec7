//! Compiled code, as hosts keep and share it.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt::{self, Debug, Display};
use core::sync::atomic::Ordering::Relaxed;

use wamalu_opcode::{Instruction, Label};
use wamalu_value::{Number, Rules};

use super::entry_point::EntryPoints;
use super::one_operator::{OneOperator, Plan};
use super::source::Source;
use crate::compile::{Bytecode, Mode, ValueMode};
use crate::host::{Declarations, Host, NodeBudget, View};
use crate::specialise::ir::TypedCode;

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

/// A predicate in one mode, with all that it calls: a [`Program`] whose registers are its
/// arguments. See [`Unit::compile_predicate`](crate::Unit::compile_predicate).
#[derive(Clone, Debug)]
pub struct Predicate {
    pub(crate) program: Program,
    pub(crate) modes: Arc<[Mode]>,
    /// The same, with the lists told apart.
    pub(crate) values: Arc<[ValueMode]>,
}

/// How a call of a [`Predicate`], or one run of a [`Pending`](crate::Pending) call, came out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// It succeeded, and its outputs have been unified.
    True,
    /// It failed.
    False,
    /// The arguments do not fit its mode, and nothing was done. The engine should run the clauses.
    Unfit,
}

impl Outcome {
    #[inline]
    pub(super) fn of(succeeded: bool) -> Self {
        if succeeded { Self::True } else { Self::False }
    }
}

pub(super) struct Compiled {
    pub(super) one_operator: Option<Box<OneOperator>>,
    pub(super) source: Source,
    /// What the code's own nodes leave for the terms in its registers.
    pub(super) spare_nodes: NodeBudget,
    pub(super) register_count: usize,
    /// The host's functions that it calls.
    pub(super) called: Option<Box<Declarations>>,
    pub(super) entry_points: EntryPoints,
}

impl Program {
    pub(crate) fn new(
        (code, spare_nodes): (Bytecode, NodeBudget),
        rules: Rules,
        declared: &Declarations,
    ) -> Self {
        let needed = |instruction: &Instruction| match instruction {
            Instruction::Load(register)
            | Instruction::LoadList(register)
            | Instruction::LoadMode(register)
            | Instruction::Unify(register) => register.index().saturating_add(1),
            _ => 0,
        };
        let source = Source::new(code, rules);
        let instructions = source.code.instructions();
        Self(Arc::new(Compiled {
            one_operator: OneOperator::new(&source),
            register_count: instructions.iter().map(needed).max().unwrap_or(0),
            called: declared.called_by(instructions),
            entry_points: EntryPoints::new(&source),
            source,
            spare_nodes,
        }))
    }

    pub(crate) fn calls_the_host(&self) -> bool {
        self.0.called.is_some()
    }

    pub(crate) fn plan(&self, on_floats: bool) -> Option<Plan> {
        self.0.one_operator.as_ref()?.plan(on_floats)
    }

    /// The typed code of its first variant on 64-bit words.
    pub(crate) fn first_variant(&self) -> Option<TypedCode<i64>> {
        let Compiled { source, entry_points, .. } = &*self.0;
        Some(entry_points.at(source, Label::START)?.narrow.first()?.code(source))
    }

    /// How long a slice of registers it needs.
    pub fn register_count(&self) -> usize {
        self.0.register_count
    }

    /// Whether it has been compiled to native code, for any kinds of input.
    pub fn has_native_code(&self) -> bool {
        self.0.source.has_native_code.load(Relaxed)
    }

    /// Its bytecode for a person to read, with `names` for the first registers.
    pub fn listing(&self, names: &[&str]) -> impl Display {
        self.0.source.code.listing(names)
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

impl Predicate {
    pub(crate) fn new(program: Program, values: Arc<[ValueMode]>) -> Self {
        Self { program, modes: values.iter().map(|it| it.direction()).collect(), values }
    }

    /// Whether it has an argument for each mode, and each is what that mode asks for.
    pub(super) fn fits<H: Host>(&self, host: &H, arguments: &[H::Term]) -> bool {
        let admits = |x| self.program.0.source.rules.check(&x).is_ok();
        let fits = |(&mode, argument): (&ValueMode, &H::Term)| {
            host.with_view(argument, |view| match view {
                // A list is looked at as it is copied.
                _ if mode == ValueMode::List => true,
                View::Unbound => mode == ValueMode::Out,
                View::Evaluable(_) | View::Unknown { .. } | View::Other => false,
                _ if mode == ValueMode::Out => false,
                View::Float(x) => admits(Number::from_f64(x)),
                View::Float32(x) => admits(Number::from_f32(x)),
                _ => true,
            })
        };
        arguments.len() >= self.modes.len() && self.values.iter().zip(arguments).all(fits)
    }

    /// The mode of each argument.
    pub fn modes(&self) -> &[Mode] {
        &self.modes
    }

    /// As [`Program::has_native_code`].
    pub fn has_native_code(&self) -> bool {
        self.program.has_native_code()
    }

    /// As [`Program::listing`], with `names` for the arguments.
    pub fn listing(&self, names: &[&str]) -> impl Display {
        self.program.listing(names)
    }
}
