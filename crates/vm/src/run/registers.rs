//! The host's registers during one run: the one way by which arguments get into typed code, and the
//! one by which its results get out.

use wamalu_opcode::Register;
use wamalu_value::inline::{self, Inline, Tag};
use wamalu_value::word::Word;
use wamalu_value::{Flags, Number};

use crate::execute::{Executable, Halt, Width};
use crate::host::{Error, Host, ListItem, View};
use crate::specialise::ir::Output;

/// An expression only reads them.
pub(crate) enum Registers<'a, T> {
    ReadOnly(&'a [T]),
    Writable(&'a mut [T]),
}

/// What has come of a run, once its typed code has halted.
pub(super) enum Conclusion {
    /// With an expression's value, or any number if the outputs have been unified.
    Succeeded(Number),
    /// The host would not unify an output.
    Refused,
    /// The call in this window has failed.
    Failed,
    /// Another rung of the ladder must carry on. The host has been given nothing.
    Unfinished,
}

/// An argument as a word, if it is a number of this type.
///
/// Asking by tag leaves the host a test or two of its own, where it would have a jump table.
#[inline(always)]
pub(super) fn word_of<W: Word, H: Host>(host: &H, term: &H::Term, tag: Tag) -> Option<W> {
    if tag == Tag::INTEGER
        && let Some(x) = host.with_view(
            term,
            #[inline(always)]
            |view| if let View::Integer(x) = view { Some(x) } else { None },
        )
    {
        return Some(x.into());
    }
    core::hint::cold_path();
    let common = host.with_view(
        term,
        #[inline(always)]
        |view| match view {
            View::Float(x) if tag == Tag::FLOAT && x.is_finite() => Some(Word::holding_float(x)),
            View::Number(x) => inline::bits_if(x, tag),
            _ => None,
        },
    );
    common
        .map(<W as From<i64>>::from)
        .or_else(|| untag(host, term).filter(|it| it.tag == tag).map(|it| it.bits))
}

/// An argument's type and word, if it is a number that has them.
#[inline(never)]
pub(super) fn untag<W: Word, H: Host>(host: &H, term: &H::Term) -> Option<Inline<W>> {
    host.with_view(
        term,
        #[inline(always)]
        |view| view.untag(),
    )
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

    pub(super) fn unify_list(
        &mut self,
        host: &mut impl Host<Term = T>,
        register: Register,
        items: &[ListItem],
    ) -> bool {
        let Self::Writable(registers) = self else { return false };
        registers.get_mut(register.index()).is_some_and(|term| host.unify_list(term, items))
    }

    /// Gives the host the results of typed code, if that has come to the end of the run.
    #[inline(always)]
    pub(super) fn conclude<W: Width>(
        &mut self,
        host: &mut impl Host<Term = T>,
        (code, halt): (&Executable<W>, Halt),
        window: &[W],
        flags: &Flags,
    ) -> Conclusion {
        match code.exit(halt) {
            Some((outputs, None)) => self.deliver(host, outputs, window, flags),
            _ if halt == Halt::FAILED => Conclusion::Failed,
            _ => Conclusion::Unfinished,
        }
    }

    /// Gives the host what typed code has left in its window. Every input of that code was a number,
    /// so no binding could have changed one, and all can wait until it can no longer fall back.
    #[inline(always)]
    pub(super) fn deliver<W: Word>(
        &mut self,
        host: &mut impl Host<Term = T>,
        outputs: &[Output],
        window: &[W],
        flags: &Flags,
    ) -> Conclusion {
        for &Output { register, slot, tag } in outputs {
            let value = Inline { tag, bits: window[slot.index()] }.into_number(flags);
            let Some(register) = register else { return Conclusion::Succeeded(value) };
            if !self.unify(host, register, value) {
                return Conclusion::Refused;
            }
        }
        Conclusion::Succeeded(Number::default())
    }
}
