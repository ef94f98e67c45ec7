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

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Parameter {
    /// The procedure's input of this index.
    Input(usize),
    /// The unbound variable of this index. Several arguments may be the same one.
    Free(usize),
}

/// What a variable is at some point of its clause.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Binding {
    /// Unbound, and the same as every variable that has this representative.
    Free(Variable),
    Bound(Local),
    /// Not used any more, and so no reason to tell two paths apart.
    Dead,
}

/// A predicate in one mode. This alone decides what answers a call has.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CallPattern {
    pub(crate) predicate: Functor,
    pub(crate) arguments: Vec<Parameter>,
}

impl CallPattern {
    /// The index of each argument that is an input, with its place in the frame.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = (usize, Local)> {
        self.arguments.iter().enumerate().filter_map(|(index, argument)| match *argument {
            Parameter::Input(input) => Some((index, Local(input as u32))),
            Parameter::Free(_) => None,
        })
    }
}

/// A call pattern with its results, which is one procedure.
///
/// Its results are what its caller wants: any of the free variables in any order, and inputs that
/// are only passed through. So every last call can be a jump, whatever it does with its outputs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Signature {
    pub(crate) pattern: CallPattern,
    pub(crate) results: Vec<Parameter>,
    pub(crate) inputs: usize,
    pub(crate) free: usize,
}

impl Signature {
    pub(crate) fn new(predicate: Functor) -> Self {
        let pattern = CallPattern { predicate, arguments: Vec::new() };
        Self { pattern, results: Vec::new(), inputs: 0, free: 0 }
    }

    pub(crate) fn of_modes(name: &str, modes: &[Mode]) -> Self {
        let mut signature = Self::new(Functor { name: name.into(), arity: modes.len() });
        for mode in modes {
            let argument =
                if *mode == Mode::In { signature.add_input() } else { signature.add_free() };
            signature.pattern.arguments.push(argument);
        }
        Self { results: (0..signature.free).map(Parameter::Free).collect(), ..signature }
    }

    pub(crate) fn add_input(&mut self) -> Parameter {
        self.inputs += 1;
        Parameter::Input(self.inputs - 1)
    }

    pub(crate) fn add_free(&mut self) -> Parameter {
        self.free += 1;
        Parameter::Free(self.free - 1)
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mark =
            |argument: &Parameter| if let Parameter::Input(_) = argument { "+" } else { "-" };
        let marks: Vec<_> = self.pattern.arguments.iter().map(mark).collect();
        write!(f, "{}", text::quote(&self.pattern.predicate.name))?;
        if marks.is_empty() { Ok(()) } else { write!(f, "({})", marks.join(",")) }
    }
}
