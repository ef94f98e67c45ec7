//! The specialised variants that compiled code gathers.

use std::hint::cold_path;
use std::iter;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use smallvec::SmallVec;
use wamalu_opcode::{Instruction, Operation, Register};
use wamalu_value::inline::{Inline, Tag};
use wamalu_value::word::Word;

use super::chain::Chain;
use super::frame::untag;
use super::native::{Generator, Native};
use super::specialise::specialise;
use super::{Form, Frame, Input, Output, Scratch, Slot};
use crate::Host;
use crate::program::{Bytecode, Compiled};

/// Code that meets more combinations of types than this leaves the rest to the general loop.
pub(super) const MAX_VARIANTS: usize = 8;

/// Longer code could not fit its values into a frame.
const MAX_INSTRUCTIONS: usize = 768;

const NO_INPUT: Input = Input { register: Register(u32::MAX), tag: Tag::INTEGER };

/// The variants of one piece of code.
pub(crate) struct FastPaths {
    /// The registers that it reads, the first last, so that that one starts in a machine register.
    /// `None` if no types would let it run untagged.
    inputs: Option<SmallVec<[Register; 4]>>,
    narrow: Link<i64>,
    wide: Link<i128>,
}

/// A list that only grows, so that threads read it without a lock.
type Link<W> = OnceLock<Box<Variant<W>>>;

/// The code for one combination of input types.
pub(crate) struct Variant<W> {
    inputs: Box<[Input]>,
    /// A copy, so that code with one input enters without a loop.
    last_input: Input,
    /// Its slot, which is also the number of inputs.
    last_slot: Slot,
    pub(super) chain: Chain<W>,
    pub(super) result: Tag,
    pub(super) outputs: Box<[Output]>,
    pub(super) native: OnceLock<Native<W>>,
    /// Set by the one attempt to generate that.
    was_offered: AtomicBool,
    /// Its interpreted runs on units that have a generator.
    runs: AtomicU32,
    pub(super) next: Link<W>,
}

impl FastPaths {
    pub(crate) fn new(code: &Bytecode) -> Self {
        Self { inputs: Self::inputs(code), narrow: Link::new(), wide: Link::new() }
    }

    /// Whether some types of input might let the code run untagged.
    #[inline]
    pub(crate) fn are_possible(&self) -> bool {
        self.inputs.is_some()
    }

    /// Whether any variant has native code.
    pub(crate) fn has_native_code(&self) -> bool {
        fn any<W>(first: &Link<W>) -> bool {
            let mut variants = iter::successors(first.get(), |variant| variant.next.get());
            variants.any(|variant| variant.native.get().is_some())
        }
        any(&self.narrow) || any(&self.wide)
    }

    fn inputs(code: &Bytecode) -> Option<SmallVec<[Register; 4]>> {
        if code.instructions().len() > MAX_INSTRUCTIONS {
            return None;
        }
        let mut inputs = SmallVec::new();
        for instruction in code.instructions() {
            match *instruction {
                Instruction::Load(register) if !inputs.contains(&register) => inputs.push(register),
                Instruction::Constant(index) => _ = Inline::<i128>::of(code.constant(index))?,
                // A path that may step aside must not call the host, or it would be called twice.
                Instruction::Apply(Operation::Host(_)) | Instruction::Fail | Instruction::Raise => {
                    return None;
                }
                _ => {}
            }
        }
        inputs.reverse();
        (inputs.len() < usize::from(u8::MAX)).then_some(inputs)
    }
}

/// A word that there is an untagged path for.
pub(crate) trait Width: Word {
    fn frame(scratch: &mut Scratch) -> &mut Frame<Self>;

    fn first_variant(paths: &FastPaths) -> &Link<Self>;

    /// [`Variant::new`], but not generic, so that the handlers are compiled in this crate alone.
    fn new_variant(compiled: &Compiled, inputs: &[Input]) -> Box<Variant<Self>>;

    /// [`Variant::warm_up`], likewise.
    fn warm_up(
        scratch: &mut Scratch,
        compiled: &Compiled,
        variant: &Variant<Self>,
        last_input: Self,
    ) -> Self;
}

macro_rules! widths {
    ($($word:ty: $field:ident, $thread:expr;)*) => {$(
        impl Width for $word {
            #[inline(always)]
            fn frame(scratch: &mut Scratch) -> &mut Frame<Self> {
                &mut scratch.$field
            }

            #[inline(always)]
            fn first_variant(paths: &FastPaths) -> &Link<Self> {
                &paths.$field
            }

            #[inline(never)]
            fn new_variant(compiled: &Compiled, inputs: &[Input]) -> Box<Variant<Self>> {
                Box::new(Variant::new(compiled, inputs, $thread))
            }

            #[cold]
            fn warm_up(scratch: &mut Scratch, compiled: &Compiled, variant: &Variant<Self>, last_input: Self) -> Self {
                variant.warm_up(scratch, compiled, last_input, |generator, form| generator.$field(form))
            }
        }
    )*};
}

widths! {
    i64: narrow, |form| Chain::new(form).fused();
    i128: wide, Chain::new;
}

impl<W: Width> Variant<W> {
    /// Types that have no form get a variant too, which steps aside, so that they are tried once.
    fn new(compiled: &Compiled, inputs: &[Input], thread: fn(&Form<W>) -> Chain<W>) -> Self {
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
            native: OnceLock::new(),
            was_offered: AtomicBool::new(false),
            runs: AtomicU32::new(0),
            next: Link::new(),
        }
    }

    /// Runs it on a unit that has a generator, while it has no native code.
    fn warm_up(
        &self,
        scratch: &mut Scratch,
        compiled: &Compiled,
        last_input: W,
        generate: fn(&mut dyn Generator, &Form<W>) -> Option<Native<W>>,
    ) -> W {
        let runs = self.runs.load(Ordering::Relaxed);
        match &mut scratch.tiering {
            Some(tiering) if runs >= tiering.patience => {
                // Code without inputs has been folded, and has nothing to gain.
                if !self.inputs.is_empty()
                    && !self.was_offered.load(Ordering::Relaxed)
                    && !self.was_offered.swap(true, Ordering::Relaxed)
                    && let Some(form) = specialise(&compiled.code, &compiled.rules, &self.inputs)
                    && let Some(native) = generate(&mut *tiering.generator, &form)
                {
                    self.native.get_or_init(|| native);
                }
            }
            // Threads may lose a count between them, which costs less than an atomic addition.
            _ => self.runs.store(runs.saturating_add(1), Ordering::Relaxed),
        }
        match self.native.get() {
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

/// Adds a variant for what the registers hold, if they are all numbers that fit a word.
#[cold]
#[inline(never)]
pub(super) fn extend<'a, W: Width, H: Host>(
    end: &'a Link<W>,
    compiled: &Compiled,
    host: &H,
    registers: &[H::Term],
) -> Option<&'a Variant<W>> {
    let mut inputs = SmallVec::<[Input; 8]>::new();
    for &register in compiled.fast.inputs.as_ref()? {
        let Inline { tag, .. } = untag::<W>(host.view(registers.get(register.index())?))?;
        inputs.push(Input { register, tag });
    }
    Some(end.get_or_init(|| W::new_variant(compiled, &inputs)))
}
