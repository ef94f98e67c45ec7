//! Code that is specialised for one combination of input types.

use std::hint::cold_path;

use wamalu_opcode::Register;
use wamalu_value::inline::Tag;

use super::chain::Chain;
use super::native::{Generator, Native, Promotion};
use super::specialise::specialise;
use super::variants::Link;
use super::width::Width;
use super::{Form, Frame, Input, Output, Scratch, Slot};
use crate::program::Compiled;

const NO_INPUT: Input = Input { register: Register(u32::MAX), tag: Tag::INTEGER };

pub(crate) struct Variant<W> {
    inputs: Box<[Input]>,
    /// A copy, so that code with one input enters without a loop.
    last_input: Input,
    /// Its slot, which is also the number of inputs.
    last_slot: Slot,
    pub(super) chain: Chain<W>,
    pub(super) result: Tag,
    pub(super) outputs: Box<[Output]>,
    pub(super) promotion: Promotion<W>,
    pub(super) next: Link<W>,
}

impl<W: Width> Variant<W> {
    /// Types that have no form get a variant too, which steps aside, so that they are tried once.
    pub(super) fn new(
        compiled: &Compiled,
        inputs: &[Input],
        thread: fn(&Form<W>) -> Chain<W>,
    ) -> Self {
        let (chain, result, outputs) = match &specialise(&compiled.code, &compiled.rules, inputs) {
            Some(form) => (thread(form), Tag::of(form.result), form.outputs[..].into()),
            None => (Chain::empty(), Tag::INTEGER, Box::default()),
        };
        Self {
            inputs: inputs.into(),
            last_input: inputs.last().copied().unwrap_or(NO_INPUT),
            last_slot: Slot(inputs.len() as u8),
            chain,
            result,
            outputs,
            promotion: Promotion::new(),
            next: Link::new(),
        }
    }

    /// Runs it on a unit that has a generator, while it has no native code.
    pub(super) fn warm_up(
        &self,
        scratch: &mut Scratch,
        compiled: &Compiled,
        last_input: W,
        generate: fn(&mut dyn Generator, &Form<W>) -> Option<Native<W>>,
    ) -> W {
        // Code without inputs has been folded, and has nothing to gain.
        if let Some(tiering) = &mut scratch.tiering
            && !self.inputs.is_empty()
        {
            self.promotion.count_run(tiering.patience, || {
                let form = specialise(&compiled.code, &compiled.rules, &self.inputs)?;
                generate(&mut *tiering.generator, &form)
            });
        }
        match self.promotion.native() {
            Some(native) => native.run(W::frame(scratch), last_input),
            None => self.chain.run(W::frame(scratch), last_input),
        }
    }

    /// Puts the inputs into the frame and gives the last, if `bits` answers for each.
    #[inline(always)]
    pub(super) fn admit<T>(
        &self,
        frame: &mut Frame<W>,
        registers: &[T],
        bits: impl Fn(Tag, &T) -> Option<W>,
    ) -> Option<W> {
        if self.last_slot != Slot::of_input(0) {
            let [first, middle @ .., _] = &self.inputs[..] else { return Some(W::zero()) };
            frame[Slot::of_input(0)] = bits(first.tag, registers.get(first.register.index())?)?;
            for (index, input) in (1..).zip(middle) {
                cold_path();
                frame[Slot::of_input(index)] =
                    bits(input.tag, registers.get(input.register.index())?)?;
            }
        }
        let last = bits(self.last_input.tag, registers.get(self.last_input.register.index())?)?;
        frame[self.last_slot] = last;
        Some(last)
    }
}
