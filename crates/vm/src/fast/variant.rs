//! The specialised variants that compiled code gathers.

use std::sync::OnceLock;

use smallvec::SmallVec;
use wamalu_opcode::{Instruction, Operation, Register};
use wamalu_value::inline::{Inline, Tag};
use wamalu_value::word::Word;

use super::chain::Chain;
use super::frame::untag;
use super::specialise::specialise;
use super::{Form, Frame, Input, Output, Scratch, Slot};
use crate::Host;
use crate::program::{Bytecode, Compiled};

/// Code that meets more combinations of types than this leaves the rest to the general loop.
pub(super) const MAX_VARIANTS: usize = 8;

/// Longer code could not fit its values into a frame.
const MAX_INSTRUCTIONS: usize = 768;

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
    pub(super) chain: Chain<W>,
    pub(super) result: Tag,
    pub(super) outputs: Box<[Output]>,
    pub(super) register_count: usize,
    pub(super) next: Link<W>,
}

impl FastPaths {
    pub(crate) fn new(code: &Bytecode) -> Self {
        Self { inputs: Self::inputs(code), narrow: Link::new(), wide: Link::new() }
    }

    fn inputs(code: &Bytecode) -> Option<SmallVec<[Register; 4]>> {
        if code.instructions().len() > MAX_INSTRUCTIONS {
            return None;
        }
        let mut inputs = SmallVec::new();
        for instruction in code.instructions() {
            match *instruction {
                Instruction::Load(register) if !inputs.contains(&register) => inputs.push(register),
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
            chain,
            result,
            outputs,
            register_count: compiled.register_count,
            next: Link::new(),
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
        let mut last = W::zero();
        for (index, input) in self.inputs.iter().enumerate() {
            last = bits(input.tag, registers.get(input.register.index())?)?;
            frame[Slot::of_input(index)] = last;
        }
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
