//! The host's registers, during one run.

use wamalu_opcode::Register;
use wamalu_value::inline::Inline;
use wamalu_value::word::Word;
use wamalu_value::{Flags, Number};

use crate::host::{Error, Host};
use crate::specialise::ir::Output;

/// An expression only reads them.
pub(crate) enum Registers<'a, T> {
    ReadOnly(&'a [T]),
    Writable(&'a mut [T]),
}

impl<T> Registers<'_, T> {
    #[inline(always)]
    pub(super) fn as_slice(&self) -> &[T] {
        match self {
            Self::ReadOnly(registers) => registers,
            Self::Writable(registers) => registers,
        }
    }

    pub(super) fn get(&self, register: Register) -> Result<&T, Error<T>> {
        self.as_slice().get(register.index()).ok_or_else(|| Error::missing(register))
    }

    /// A register that is not there unifies with nothing.
    #[inline(always)]
    pub(super) fn unify(
        &mut self,
        host: &mut impl Host<Term = T>,
        register: Register,
        value: Number,
    ) -> bool {
        let Self::Writable(registers) = self else { return false };
        registers.get_mut(register.index()).is_some_and(|term| host.unify(term, value))
    }

    /// Gives the host what typed code has left in its window. Every input of that code was a number,
    /// so no binding could have changed one, and all can wait until it can no longer fall back.
    ///
    /// It gives an expression's value, any number if goals' outputs unify, and `None` if not.
    #[inline(always)]
    pub(super) fn deliver<W: Word>(
        &mut self,
        host: &mut impl Host<Term = T>,
        outputs: &[Output],
        window: &[W],
        flags: &Flags,
    ) -> Option<Number> {
        for &Output { register, slot, tag } in outputs {
            let value = Inline { tag, bits: window[slot.index()] }.into_number(flags);
            let Some(register) = register else { return Some(value) };
            self.unify(host, register, value).then_some(())?;
        }
        Some(Number::default())
    }
}
