//! The instruction set, and the store of compiled predicates.

use wamalu::hand_over::Procedure;

use crate::arithmetic::Program;
use crate::term::{Cell, Functor, Heap};

/// One of the X registers. The first of them carry a call's arguments.
#[derive(Clone, Copy, Debug)]
pub struct Register(pub usize);

/// Where a clause keeps a variable.
#[derive(Clone, Copy, Debug)]
pub enum Home {
    Temporary(Register),
    /// A slot of the environment (a Y register), for a variable that outlives a call.
    Permanent(usize),
}

/// A place in the code.
#[derive(Clone, Copy, Debug)]
pub struct Label(usize);

impl Label {
    /// Where a query goes when it has succeeded.
    pub const HALT: Self = Self(0);
    /// Where a call goes that the unit had declined, when the machine has an answer for it.
    pub const END_RERUN: Self = Self(1);

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

/// Warren's instructions, by his names, and four more at the end.
#[derive(Debug)]
pub enum Instruction {
    GetVariable(Home, Register),
    GetValue(Home, Register),
    GetConstant(Cell, Register),
    GetStructure(Functor, Register),
    PutVariable(Home, Register),
    PutValue(Home, Register),
    PutConstant(Cell, Register),
    PutStructure(Functor, Register),
    UnifyVariable(Home),
    UnifyValue(Home),
    UnifyConstant(Cell),
    Allocate {
        slots: usize,
    },
    Deallocate,
    Call(Functor),
    /// A last call, which leaves nothing of its caller behind.
    Execute(Functor),
    Proceed,
    GetLevel(Home),
    Cut(Home),
    /// A whole run of `is/2` goals and comparisons, on the X registers.
    Arithmetic(Program),
    Builtin(Builtin),
    EndRerun,
    Halt,
}

/// The predicates that are written in Rust. `prelude.pl` builds the others from them.
#[derive(Clone, Copy, Debug)]
pub enum Builtin {
    Write,
    Newline,
    Throw,
    /// Takes the ball that is being thrown, and fails if there is none.
    Ball,
    /// Gives the number of choice points.
    Level,
    /// Cuts back to such a number.
    CutTo,
    IsUnbound,
    /// Calls a goal that is no control construct.
    Dispatch,
}

impl Builtin {
    pub const ALL: [(&str, usize, Self); 8] = [
        ("write", 1, Self::Write),
        ("nl", 0, Self::Newline),
        ("throw", 1, Self::Throw),
        ("$ball", 1, Self::Ball),
        ("$level", 1, Self::Level),
        ("$cut", 1, Self::CutTo),
        ("$unbound", 1, Self::IsUnbound),
        ("$dispatch", 1, Self::Dispatch),
    ];
}

/// Enough of a first argument to rule out most clauses that cannot match it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Any,
    Functor(Functor),
    Integer(i64),
}

impl Key {
    pub fn of(heap: &Heap, arguments: &[Cell]) -> Self {
        match arguments.first().map(|&first| heap.resolve(first)) {
            Some(Cell::Integer(integer)) => Self::Integer(integer),
            first => first.and_then(|it| heap.functor(it)).map_or(Self::Any, Self::Functor),
        }
    }

    pub fn admits(self, other: Self) -> bool {
        self == other || self == Self::Any || other == Self::Any
    }
}

#[derive(Debug)]
pub struct Clause {
    pub key: Key,
    pub start: Label,
}

#[derive(Debug)]
pub struct Code {
    instructions: Vec<Instruction>,
    /// The clauses of each functor, by its index.
    predicates: Vec<Vec<Clause>>,
    /// What the calls of the program's own predicates are offered to, likewise.
    procedures: Vec<Option<Procedure>>,
    /// The clauses that start before this are the system's.
    user_start: Label,
    register_count: usize,
}

impl Code {
    pub fn new() -> Self {
        let instructions = vec![Instruction::Halt, Instruction::EndRerun];
        let (predicates, procedures) = Default::default();
        Self { instructions, predicates, procedures, user_start: Label::HALT, register_count: 0 }
    }

    pub fn add_clause(&mut self, functor: Functor, key: Key, body: Vec<Instruction>) {
        if self.predicates.len() <= functor.index() {
            self.predicates.resize_with(functor.index() + 1, Vec::new);
            self.procedures.resize(functor.index() + 1, None);
        }
        let start = Label(self.instructions.len());
        self.predicates[functor.index()].push(Clause { key, start });
        self.instructions.extend(body);
    }

    pub fn clauses(&self, functor: Functor) -> &[Clause] {
        self.predicates.get(functor.index()).map_or(&[], Vec::as_slice)
    }

    pub fn procedure(&self, functor: Functor) -> Option<&Procedure> {
        self.procedures.get(functor.index())?.as_ref()
    }

    pub fn set_procedure(&mut self, functor: Functor, procedure: Procedure) {
        self.procedures[functor.index()] = Some(procedure);
    }

    pub fn at(&self, label: Label) -> &Instruction {
        &self.instructions[label.0]
    }

    /// Makes every predicate so far built in.
    pub fn seal(&mut self) {
        self.user_start = Label(self.instructions.len());
    }

    pub fn is_built_in(&self, functor: Functor) -> bool {
        self.clauses(functor).first().is_some_and(|clause| clause.start.0 < self.user_start.0)
    }

    pub fn require_registers(&mut self, count: usize) {
        self.register_count = self.register_count.max(count);
    }

    pub fn register_count(&self) -> usize {
        self.register_count
    }
}
