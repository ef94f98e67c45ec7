//! Modes: how a predicate is called, what is bound within it, and what its caller wants back.

use alloc::vec::Vec;
use core::fmt;

use wamalu_opcode::Local;
use wamalu_value::text;

use super::clause::{Functor, Variable};

/// What an argument of a predicate is on entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    /// A number: `+`.
    In,
    /// An unbound variable that no other argument shares, and that leaves as a number: `-`.
    Out,
}

/// What an argument is on entry, where it may be a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ValueMode {
    /// A number.
    Number,
    /// A proper list of numbers and such lists.
    List,
    /// An unbound variable that no other argument shares, and that leaves as a number or a list.
    Out,
}

impl From<Mode> for ValueMode {
    fn from(mode: Mode) -> Self {
        if mode == Mode::In { Self::Number } else { Self::Out }
    }
}

impl ValueMode {
    /// As it is known to a host that does not tell numbers from lists.
    pub(crate) fn direction(self) -> Mode {
        if self == Self::Out { Mode::Out } else { Mode::In }
    }
}

/// How a value is held. It is known at compile time, so code without lists pays nothing for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sort {
    Number,
    /// A heap word: a list, or anything that has been taken out of one.
    Word,
}

/// One of a procedure's inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Input {
    pub(crate) local: Local,
    pub(crate) sort: Sort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Parameter {
    Input(Input),
    /// The unbound variable of this index. Several arguments may be the same one.
    Free(usize),
    /// A list with unbound parts, by its place among the pattern's cells.
    Cell(usize),
}

/// A list cell that the compiler knows of, and that is not on the heap yet.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum CellId {
    InClause(usize),
    InPattern(usize),
}

/// What a variable is at some point of its clause.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Binding {
    /// Unbound, and the same as every variable that has this representative.
    Free(Variable),
    Bound(Local, Sort),
    Cell(CellId),
    /// Not used any more, and so no reason to tell two paths apart.
    Dead,
}

/// A predicate in one mode. This alone decides what answers a call has.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CallPattern {
    pub(crate) predicate: Functor,
    pub(crate) arguments: Vec<Parameter>,
    pub(crate) cells: Vec<[Parameter; 2]>,
}

impl CallPattern {
    /// The index of each argument that is an input, with that.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = (usize, Input)> {
        self.arguments.iter().enumerate().filter_map(|(index, argument)| match *argument {
            Parameter::Input(input) => Some((index, input)),
            _ => None,
        })
    }
}

/// A call pattern with its results, which is one procedure.
///
/// Its results are what its caller wants: any of the free variables in any order and of either sort,
/// and inputs that are only passed through. So every last call can be a jump, whatever it does with
/// its outputs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Signature {
    pub(crate) pattern: CallPattern,
    pub(crate) results: Vec<(Parameter, Sort)>,
    pub(crate) inputs: usize,
    pub(crate) free: usize,
}

impl Signature {
    pub(crate) fn new(predicate: Functor) -> Self {
        let pattern = CallPattern { predicate, arguments: Vec::new(), cells: Vec::new() };
        Self { pattern, results: Vec::new(), inputs: 0, free: 0 }
    }

    /// With no results yet.
    pub(crate) fn of_modes(name: &str, modes: &[ValueMode]) -> Self {
        let mut signature = Self::new(Functor { name: name.into(), arity: modes.len() });
        for mode in modes {
            let argument = match mode {
                ValueMode::Number => signature.add_input(Sort::Number),
                ValueMode::List => signature.add_input(Sort::Word),
                ValueMode::Out => signature.add_free(),
            };
            signature.pattern.arguments.push(argument);
        }
        signature
    }

    pub(crate) fn add_input(&mut self, sort: Sort) -> Parameter {
        self.inputs += 1;
        Parameter::Input(Input { local: Local(self.inputs as u32 - 1), sort })
    }

    pub(crate) fn add_free(&mut self) -> Parameter {
        self.free += 1;
        Parameter::Free(self.free - 1)
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mark = |argument: &Parameter| match argument {
            Parameter::Input(Input { sort: Sort::Number, .. }) => "+",
            Parameter::Input(_) => "++",
            Parameter::Free(_) => "-",
            Parameter::Cell(_) => "?",
        };
        let marks: Vec<_> = self.pattern.arguments.iter().map(mark).collect();
        write!(f, "{}", text::quote(&self.pattern.predicate.name))?;
        if marks.is_empty() { Ok(()) } else { write!(f, "({})", marks.join(",")) }
    }
}
