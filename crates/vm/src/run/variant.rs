//! The variants that code gathers: one for each combination of input types that it meets.

use std::hint::cold_path;
use std::iter;
use std::sync::OnceLock;

use wamalu_opcode::Register;
use wamalu_value::Rules;
use wamalu_value::inline::Tag;

use crate::compile::Bytecode;
use crate::execute::native::{Promotion, Tiering};
use crate::execute::{Chain, Frame, Width};
use crate::rules::word::Stop;
use crate::specialise::{Input, Output, Slot, specialise};

const NO_INPUT: Input = Input { register: Register(u32::MAX), tag: Tag::INTEGER };

/// A list that only grows, so that threads read it without a lock.
pub(super) type Variants<W> = OnceLock<Box<Variant<W>>>;

pub(super) fn any_is_native<W>(list: &Variants<W>) -> bool {
    iter::successors(list.get(), |it| it.next.get()).any(|it| it.promotion.native().is_some())
}

pub(super) struct Variant<W> {
    inputs: Box<[Input]>,
    /// A copy, so that code with one input enters without a loop.
    last_input: Input,
    /// Its slot, which is also the number of inputs.
    last_slot: Slot,
    chain: Chain<W>,
    pub(super) result: Tag,
    pub(super) outputs: Box<[Output]>,
    promotion: Promotion<W>,
    pub(super) next: Variants<W>,
}

impl<W: Width> Variant<W> {
    /// Types that have no form get a variant too, which steps aside, so that they are tried once.
    pub(super) fn new(code: &Bytecode, rules: &Rules, inputs: &[Input]) -> Self {
        let (chain, result, outputs) = match &specialise(code, rules, inputs) {
            Some(form) => (W::thread(form), Tag::of(form.result), form.outputs[..].into()),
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
            next: Variants::new(),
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

    /// Runs on the inputs in the frame, and gives the last node's bits.
    #[inline(always)]
    pub(super) fn run(
        &self,
        (code, rules): (&Bytecode, &Rules),
        tiering: Option<&Tiering>,
        frame: &mut Frame<W>,
        last_input: W,
    ) -> Result<W, Stop> {
        let bits = match tiering.filter(|_| cfg!(feature = "native")) {
            Some(_) if let Some(native) = self.promotion.native() => native.run(frame, last_input),
            Some(tiering) => self.warm_up(code, rules, tiering, frame, last_input),
            None => self.chain.run(frame, last_input),
        };
        frame.outcome(bits)
    }

    /// Runs on a unit that has a generator, while there is no native code.
    #[cold]
    fn warm_up(
        &self,
        code: &Bytecode,
        rules: &Rules,
        tiering: &Tiering,
        frame: &mut Frame<W>,
        last_input: W,
    ) -> W {
        // Code without inputs has been folded, and has nothing to gain.
        if !self.inputs.is_empty() {
            self.promotion.count_run(tiering.patience, || {
                W::generate(&*tiering.generator, &specialise(code, rules, &self.inputs)?)
            });
        }
        match self.promotion.native() {
            Some(native) => native.run(frame, last_input),
            None => self.chain.run(frame, last_input),
        }
    }
}
