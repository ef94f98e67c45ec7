//! The instructions of the stack machine.

use crate::{Comparison, Direction, ListOperation, ListTest, Operation};

/// A place in the slice of terms that a host runs a program on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Register(pub u32);

impl Register {
    /// Its index in the slice.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A place among a program's constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConstantIndex(pub u32);

/// A place among a program's deferred errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ErrorIndex(pub u32);

/// A place among a program's procedures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProcedureIndex(pub u16);

/// A place among a program's tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableIndex(pub u16);

/// A place among a table's fields. Each names a part of a row, and says what kind of number that is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldIndex(pub u32);

/// A place on the stack, counted from the bottom of the present frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Local(pub u32);

impl Local {
    /// Its index in the frame.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A place among a program's instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label(pub u32);

impl Label {
    /// Where a run starts.
    pub const START: Self = Self(0);

    /// To go here is to fail: in a procedure its call fails, and outside one the whole run.
    pub const FAIL: Self = Self(u32::MAX);

    /// The index of its instruction.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The place after it.
    #[inline]
    pub const fn next(self) -> Self {
        Self(self.0.saturating_add(1))
    }
}

/// The kinds of number that an [`Instruction::Check`] lets through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// An integer of any size.
    Integer,
    /// An integer or a rational, but no decimal.
    Rational,
    /// A float of either precision.
    Float,
}

impl Class {
    /// The name of its type test in Prolog.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Integer => "integer",
            Self::Rational => "rational",
            Self::Float => "float",
        }
    }
}

/// One instruction. [`Execute`](Self::Execute), and those from [`Check`](Self::Check) on, stand only
/// in procedures.
///
/// Choice points have a stack of their own. A procedure with several answers is a coroutine: it
/// yields each but its last, and its caller resumes it for the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// Pushes a constant.
    Constant(ConstantIndex),
    /// Pushes the value of the term in a register.
    Load(Register),
    /// Pushes a heap word for the list in a register, and fails if that holds none.
    LoadList(Register),
    /// Starts a `roundtoward/2`: sets the direction, and pushes a number that stands for the one
    /// before. That is the first operand of the `ROUNDTOWARD` that ends it.
    SetMode(Direction),
    /// The same, with the direction that the term in a register names.
    LoadMode(Register),
    /// Pushes a copy of a value of the frame.
    Recall(Local),
    /// Pops a value into a place of the frame.
    Store(Local),
    /// Replaces an operation's operands by its result. They lie in the order of their evaluation.
    Apply(Operation),
    /// Pops two values, and goes to the label unless they compare so.
    Test(Comparison, Label),
    /// Pops two values, and goes to the label unless they are the same in kind, value and scale.
    Match(Label),
    /// Fails unless the host unifies the top value, which stays, with the term in a register.
    Unify(Register),
    /// Goes to the label.
    Jump(Label),
    /// Replaces a procedure's inputs by its results, or pops them and goes to the label if it fails.
    Call(ProcedureIndex, Label),
    /// A last call: the procedure's frame takes the place of the present one.
    Execute(ProcedureIndex),
    /// Succeeds, with this many values from the top as the results.
    Return(u32),
    /// Raises an error that the compiler met.
    Raise(ErrorIndex),
    /// Pops a value, and goes to the label unless it is of the class.
    Check(Class, Label),
    /// Pops a value, and raises an error with that as its culprit.
    Blame(ErrorIndex),
    /// As `Return`, but first pushes a choice point, which holds the frame's locals and resumes at
    /// the next instruction.
    Yield(u32),
    /// As `Execute`, but first pushes such a choice point. It is still there if the call fails.
    Try(ProcedureIndex),
    /// Pops the latest choice point and resumes it, as a `Call` of the procedure without inputs. It
    /// fails if there is none, or if that gives another number of results than the procedure.
    Redo(ProcedureIndex, Label),
    /// Pushes the height of the stack of choice points.
    Mark,
    /// Pops such a height, and drops the choice points above it.
    Cut,
    /// Pops this many keys and a row of the table under them, and pushes the first later row that matches
    /// them. Before the first row and after the last comes −1.
    Find(TableIndex, u8),
    /// Replaces a row of the table by the number in one of its fields.
    Fetch(TableIndex, FieldIndex),
    /// Replaces the operands by the result.
    List(ListOperation),
    /// Pops the operands, and goes to the label unless the test holds.
    ListTest(ListTest, Label),
}

impl Instruction {
    /// Where it may go, other than to the next instruction or into a procedure.
    #[inline]
    pub const fn label(mut self) -> Option<Label> {
        self.label_mut().copied()
    }

    /// Its [`label`](Self::label), to point elsewhere.
    #[inline]
    pub const fn label_mut(&mut self) -> Option<&mut Label> {
        match self {
            Self::Test(_, label)
            | Self::Match(label)
            | Self::Jump(label)
            | Self::Call(_, label)
            | Self::Check(_, label)
            | Self::ListTest(_, label)
            | Self::Redo(_, label) => Some(label),
            _ => None,
        }
    }

    /// Whether it calls a procedure or one of the host's functions, and then goes on.
    #[inline]
    pub const fn is_call(self) -> bool {
        matches!(self, Self::Apply(Operation::Host(_)) | Self::Call(..) | Self::Redo(..))
    }

    /// The procedure whose frame it puts in the place of the present one.
    #[inline]
    pub const fn last_call(self) -> Option<ProcedureIndex> {
        if let Self::Execute(callee) | Self::Try(callee) = self { Some(callee) } else { None }
    }

    /// Whether the next instruction may follow it. After a `Yield` or a `Try` it does so when resumed.
    #[inline]
    pub const fn falls_through(self) -> bool {
        !matches!(
            self,
            Self::Jump(_) | Self::Execute(_) | Self::Return(_) | Self::Raise(_) | Self::Blame(_)
        )
    }
}
