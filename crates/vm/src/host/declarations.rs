//! The evaluables that a host has declared, by name.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::{error, fmt};

use wamalu_opcode::{Evaluable, HostCall, Instruction, Operation};
use wamalu_value::Flags;

use super::{Error, names};

/// Why a functor cannot be declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DeclareError {
    /// It is built in.
    BuiltIn,
    /// It has over 255 arguments.
    TooManyArguments,
    /// The unit has 65,536 declarations already.
    TooManyDeclarations,
}

impl fmt::Display for DeclareError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::BuiltIn => "the functor is built in",
            Self::TooManyArguments => "the functor has over 255 arguments",
            Self::TooManyDeclarations => "the unit has 65,536 declarations already",
        })
    }
}

impl error::Error for DeclareError {}

/// In a unit, each stands at its own [`HostCall::index`].
#[derive(Clone, Default)]
pub(crate) struct Declarations {
    all: Vec<(Box<str>, Evaluable)>,
    /// Each built-in operation that one of them takes the place of, and that one.
    replacements: Vec<(Operation, Operation)>,
}

impl Declarations {
    pub(crate) fn add(&mut self, name: &str, arity: usize) -> Result<Evaluable, DeclareError> {
        let arity = arity.try_into().map_err(|_| DeclareError::TooManyArguments)?;
        let index = self.all.len().try_into().map_err(|_| DeclareError::TooManyDeclarations)?;
        let evaluable = Operation::Host(HostCall { index, arity }).evaluable();
        self.all.push((name.into(), evaluable));
        let namesake = Evaluable::built_in(name, evaluable.arity()).map(Operation::of);
        if let Some(replaced @ Operation::BuiltIn(it)) = namesake
            && it.is_replaceable()
        {
            self.replacements.push((replaced, Operation::of(evaluable)));
        }
        Ok(evaluable)
    }

    fn find(&self, name: &str, arity: usize) -> Option<Evaluable> {
        self.iter().find(|&(its_name, it)| (its_name, it.arity()) == (name, arity)).map(|it| it.1)
    }

    /// The evaluable that is declared with this functor, or else built in to the dialect.
    pub(crate) fn named(&self, flags: &Flags, name: &str, arity: usize) -> Option<Evaluable> {
        let has =
            |&it: &_| matches!(Operation::of(it), Operation::BuiltIn(it) if names::has(flags, it));
        let built_in = || Evaluable::built_in(name, arity).filter(has);
        self.find(name, arity).or_else(built_in).or_else(|| names::synonym(flags, name, arity))
    }

    /// What is carried out for an evaluable that a host names.
    #[inline(always)]
    pub(crate) fn resolve(&self, evaluable: Evaluable) -> Operation {
        let operation = Operation::of(evaluable);
        self.replacements.iter().find(|it| it.0 == operation).map_or(operation, |it| it.1)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, Evaluable)> {
        self.all.iter().map(|(name, evaluable)| (&**name, *evaluable))
    }

    /// What a unit has declared in the place that this evaluable would have.
    fn in_place_of(&self, evaluable: Evaluable) -> Option<&(Box<str>, Evaluable)> {
        let Operation::Host(call) = Operation::of(evaluable) else { return None };
        self.all.get(usize::from(call.index))
    }

    /// The name of a built-in or declared evaluable.
    pub(crate) fn name_of(&self, evaluable: Evaluable) -> Option<&str> {
        let declared = self.in_place_of(evaluable).filter(|(_, it)| *it == evaluable);
        evaluable.name().or(declared.map(|(name, _)| &**name))
    }

    /// Those that some code calls, if it calls any.
    pub(crate) fn called_by(&self, instructions: &[Instruction]) -> Option<Box<Self>> {
        self.all.first()?;
        let calls = instructions.iter().filter_map(|instruction| match *instruction {
            Instruction::Apply(operation @ Operation::Host(_)) => {
                self.in_place_of(operation.evaluable())
            }
            _ => None,
        });
        let distinct: BTreeMap<_, _> = calls.map(|it| ((&it.0, it.1.arity()), it)).collect();
        let all: Vec<_> = distinct.into_values().cloned().collect();
        (!all.is_empty()).then(|| Box::new(Self { all, replacements: Vec::new() }))
    }

    /// Refuses code from another unit whose functions this one would take for others.
    #[inline]
    pub(crate) fn agree_with<T>(&self, called: &Self) -> Result<(), Error<T>> {
        match called.all.iter().find(|&its| self.in_place_of(its.1).is_some_and(|own| own != its)) {
            Some((name, evaluable)) => Err(Error::not_evaluable(name, evaluable.arity())),
            None => Ok(()),
        }
    }
}
