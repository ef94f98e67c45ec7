//! A run of the untagged paths, from the host's registers to its answer.

use wamalu_value::Number;
use wamalu_value::inline::Inline;

use super::frame::{bits_if, untag_as};
use super::native::{Backend, Tiering};
use super::variant::Variant;
use super::variants::{self, MAX_VARIANTS};
use super::width::Width;
use super::{Frame, Stop};
use crate::Host;
use crate::program::Compiled;

/// A unit's own space for the untagged paths.
pub(crate) struct Scratch {
    pub(super) narrow: Frame<i64>,
    pub(super) wide: Box<Frame<i128>>,
    pub(super) tiering: Option<Box<Tiering>>,
}

impl Scratch {
    pub(crate) fn new() -> Self {
        Self { narrow: Frame::default(), wide: Box::default(), tiering: None }
    }

    #[inline(always)]
    pub(crate) fn backend(&self) -> Backend {
        if cfg!(feature = "native") && self.tiering.is_some() {
            Backend::Native
        } else {
            Backend::Interpreter
        }
    }

    /// Finds or makes the variant for what the registers hold.
    #[inline(always)]
    pub(crate) fn enter<'a, W: Width, H: Host>(
        &'a mut self,
        compiled: &'a Compiled,
        host: &H,
        registers: &[H::Term],
    ) -> Option<Entry<'a, W>> {
        let frame = W::frame(self);
        let mut link = W::first_variant(&compiled.fast);
        for _ in 0..MAX_VARIANTS {
            let variant = match link.get() {
                Some(variant) => variant,
                None => variants::extend(link, compiled, host, registers)?,
            };
            if let Some(last_input) = variant.admit(
                frame,
                registers,
                #[inline(always)]
                |tag, term| bits_if(tag, host, term),
            ) {
                return Some(Entry { scratch: self, compiled, variant, last_input });
            }
            link = &variant.next;
        }
        None
    }

    /// Only for speed: [`enter`](Self::enter) for the first variant and the commonest views, small
    /// enough to inline into the host.
    #[inline(always)]
    pub(crate) fn enter_first<'a, H: Host>(
        &'a mut self,
        compiled: &'a Compiled,
        host: &H,
        registers: &[H::Term],
    ) -> Option<Entry<'a, i64>> {
        let (variant, frame) = (i64::first_variant(&compiled.fast).get()?, &mut self.narrow);
        let last_input = variant.admit(
            frame,
            registers,
            #[inline(always)]
            |tag, term| untag_as(tag, host, term),
        )?;
        Some(Entry { scratch: self, compiled, variant, last_input })
    }
}

/// A variant that is ready to run, with its inputs in the frame.
pub(crate) struct Entry<'a, W> {
    scratch: &'a mut Scratch,
    compiled: &'a Compiled,
    variant: &'a Variant<W>,
    last_input: W,
}

impl<W: Width> Entry<'_, W> {
    /// An expression's value, or `None` to step aside.
    #[inline(always)]
    pub(crate) fn value(mut self) -> Option<Number> {
        let bits = self.run().ok()?;
        Some(Inline { tag: self.variant.result, bits }.into_number())
    }

    /// Whether a program succeeds, or `None` to step aside.
    #[inline(always)]
    pub(crate) fn solve<H: Host>(
        mut self,
        host: &mut H,
        registers: &mut [H::Term],
    ) -> Option<bool> {
        if registers.len() < self.compiled.register_count {
            return None;
        }
        match self.run() {
            // Every input was a number, so no binding could have changed one, and all can wait
            // until now, when stepping aside is no longer possible.
            Ok(_) => Some(self.variant.outputs.iter().all(|output| {
                let value = Inline { tag: output.tag, bits: W::frame(self.scratch)[output.slot] };
                host.unify(&mut registers[output.register.index()], value.into_number())
            })),
            Err(Stop::Failed) => Some(false),
            Err(Stop::Aside) => None,
        }
    }

    #[inline(always)]
    fn run(&mut self) -> Result<W, Stop> {
        let Self { compiled, variant, last_input, .. } = *self;
        let bits = if self.scratch.backend() == Backend::Interpreter {
            variant.chain.run(W::frame(self.scratch), last_input)
        } else if let Some(native) = variant.promotion.native() {
            native.run(W::frame(self.scratch), last_input)
        } else {
            W::warm_up(self.scratch, compiled, variant, last_input)
        };
        W::frame(self.scratch).outcome(bits)
    }
}
