//! The specialised variants that compiled code gathers, and the choice among them on entry.

use std::sync::OnceLock;

use smallvec::SmallVec;
use wamalu_opcode::{Instruction, Operation, Register};
use wamalu_value::word::Word;

use super::chain::Chain;
use super::execute::Exit;
use super::frame::untag;
use super::specialise::specialise;
use super::{Frame, Input, Output, Scratch, Slot, Type};
use crate::Host;
use crate::program::{Bytecode, Compiled};

/// Code that meets more combinations of types than this leaves the rest to the general loop.
const MAX_VARIANTS: usize = 8;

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
    chain: Chain<W>,
    pub(super) result: Type,
    pub(super) outputs: Box<[Output]>,
    next: Link<W>,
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
    ($($word:ty: $field:ident),*) => {$(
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
                Box::new(Variant::new(compiled, inputs))
            }
        }
    )*};
}

widths!(i64: narrow, i128: wide);

impl<W: Width> Variant<W> {
    /// Types that have no form get a variant too, which steps aside, so that they are tried once.
    fn new(compiled: &Compiled, inputs: &[Input]) -> Self {
        let (chain, result, outputs) = match &specialise(&compiled.code, &compiled.rules, inputs) {
            Some(form) => (Chain::new(form), form.result, form.outputs[..].into()),
            None => (Chain::empty(), Type::Integer, Box::default()),
        };
        Self { inputs: inputs.into(), chain, result, outputs, next: Link::new() }
    }

    /// Puts the inputs into the frame and gives the last, if each has this variant's type.
    #[inline(always)]
    fn admit<H: Host>(&self, frame: &mut Frame<W>, host: &H, registers: &[H::Term]) -> Option<W> {
        let mut last = W::zero();
        for (index, input) in self.inputs.iter().enumerate() {
            let (of_type, bits) = untag(host.view(registers.get(input.register.index())?))?;
            if of_type != input.of_type {
                return None;
            }
            frame[Slot::of_input(index)] = bits;
            last = bits;
        }
        Some(last)
    }

    #[inline(always)]
    pub(super) fn run(&self, frame: &mut Frame<W>, last_input: W) -> Exit<W> {
        self.chain.run(frame, last_input)
    }
}

/// The variant for what the registers hold, with its inputs put into the frame, and the last one.
#[inline(always)]
pub(super) fn enter<'a, W: Width, H: Host>(
    compiled: &'a Compiled,
    frame: &mut Frame<W>,
    host: &H,
    registers: &[H::Term],
) -> Option<(&'a Variant<W>, W)> {
    let mut link = W::first_variant(&compiled.fast);
    for _ in 0..MAX_VARIANTS {
        let variant = match link.get() {
            Some(variant) => variant,
            None => extend(link, compiled, host, registers)?,
        };
        if let Some(last_input) = variant.admit(frame, host, registers) {
            return Some((variant, last_input));
        }
        link = &variant.next;
    }
    None
}

/// Adds a variant for what the registers hold, if they are all numbers that fit a word.
#[cold]
#[inline(never)]
fn extend<'a, W: Width, H: Host>(
    end: &'a Link<W>,
    compiled: &Compiled,
    host: &H,
    registers: &[H::Term],
) -> Option<&'a Variant<W>> {
    let mut inputs = SmallVec::<[Input; 8]>::new();
    for &register in compiled.fast.inputs.as_ref()? {
        let (of_type, _) = untag::<W>(host.view(registers.get(register.index())?))?;
        inputs.push(Input { register, of_type });
    }
    Some(end.get_or_init(|| W::new_variant(compiled, &inputs)))
}
