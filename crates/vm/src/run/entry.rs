//! A run of straight-line code on untagged words, from the host's registers to its answer. It checks its inputs' kinds
//! once, and whatever a word cannot answer makes it step aside, having changed nothing.

use core::hint::cold_path;

use smallvec::SmallVec;
use wamalu_value::Number;
use wamalu_value::inline::{self, Inline, Tag};
use wamalu_value::word::Word;

use super::program::Compiled;
use super::registers::Registers;
use super::variant::{Straight, Variants};
use crate::execute::native::Tiering;
use crate::execute::{Frame, Width};
use crate::host::{Host, View};
use crate::rules::word::Stop;
use crate::specialise::form::Input;

/// A variant, and the last of the inputs that are in the frame for it.
pub(super) struct Entry<'a, W> {
    variant: &'a Straight<W>,
    last_input: W,
}

impl<'a> Entry<'a, i64> {
    /// Only for speed: [`find`](Self::find) for the first variant and the commonest views, small
    /// enough to inline into the host.
    #[inline(always)]
    pub(super) fn first<H: Host>(
        compiled: &'a Compiled,
        frame: &mut Frame<i64>,
        host: &H,
        registers: &[H::Term],
    ) -> Option<Self> {
        let variant = compiled.narrow.first()?;
        let last_input = variant.admit(
            frame,
            registers,
            #[inline(always)]
            |tag, term| bits_if(tag, host, term),
        )?;
        Some(Self { variant, last_input })
    }
}

/// Asking by tag leaves the host a test or two of its own, where it would have a jump table.
#[inline(always)]
fn bits_if<H: Host>(tag: Tag, host: &H, term: &H::Term) -> Option<i64> {
    if tag == Tag::INTEGER
        && let Some(x) =
            host.with_view(term, |view| if let View::Integer(x) = view { Some(x) } else { None })
    {
        return Some(x);
    }
    cold_path();
    host.with_view(
        term,
        #[inline(always)]
        |view| match view {
            View::Float(x) if tag == Tag::FLOAT && x.is_finite() => Some(Word::holding_float(x)),
            View::Number(x) => inline::bits_if(x, tag),
            _ => None,
        },
    )
}

impl<'a, W: Width> Entry<'a, W> {
    /// Finds or makes the variant for what the registers hold.
    #[inline(always)]
    pub(super) fn find<H: Host>(
        compiled: &Compiled,
        variants: &'a Variants<Straight<W>>,
        frame: &mut Frame<W>,
        host: &H,
        registers: &[H::Term],
    ) -> Option<Self> {
        let untag = |term: &H::Term| {
            host.with_view(
                term,
                #[inline(always)]
                |view| view.untag::<W>(),
            )
        };
        let used = compiled.inputs.as_ref()?;
        let make = || {
            // A large input comes this far in every run, and `collect` would cost it more.
            let mut inputs = SmallVec::<[_; 8]>::new();
            for &register in used {
                inputs.push(Input { register, tag: untag(registers.get(register.index())?)?.tag });
            }
            Some(Straight::new(&compiled.source, &inputs))
        };
        let bits = |tag, term: &_| untag(term).filter(|it| it.tag == tag).map(|it| it.bits);
        let (variant, last_input) = variants.find(|it| it.admit(frame, registers, bits), make)?;
        Some(Self { variant, last_input })
    }

    /// The value of an expression, or any number if goals succeed.
    #[inline(always)]
    pub(super) fn run<H: Host>(
        self,
        compiled: &Compiled,
        tiering: Option<&Tiering>,
        frame: &mut Frame<W>,
        host: &mut H,
        registers: &mut Registers<'_, H::Term>,
    ) -> Result<Number, Stop> {
        let (Self { variant, last_input }, flags) = (self, &compiled.source.rules.flags);
        // Before any test can fail, since a missing output may be an earlier goal's.
        if matches!(registers, Registers::Writable(terms) if terms.len() < compiled.register_count)
        {
            return Err(Stop::Aside);
        }
        let bits = variant.run(&compiled.source, tiering, frame, last_input)?;
        if let Registers::ReadOnly(_) = registers {
            return Ok(Inline { tag: variant.result, bits }.into_number(flags));
        }
        // Every input was a number, so no binding could have changed one, and all can wait until
        // now, when stepping aside is no longer possible.
        let unified = variant.outputs.iter().all(|output| {
            let value = Inline { tag: output.tag, bits: frame[output.slot] };
            registers.unify(host, output.register, value.into_number(flags))
        });
        if unified { Ok(Number::default()) } else { Err(Stop::Failed) }
    }
}
