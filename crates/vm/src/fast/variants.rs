//! The specialised variants that compiled code gathers.

use std::iter;
use std::sync::OnceLock;

use smallvec::SmallVec;
use wamalu_opcode::{Instruction, Operation, Register};
use wamalu_value::inline::Inline;

use super::Input;
use super::frame::untag;
use super::variant::Variant;
use super::width::Width;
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
    pub(super) narrow: Link<i64>,
    pub(super) wide: Link<i128>,
}

/// A list that only grows, so that threads read it without a lock.
pub(super) type Link<W> = OnceLock<Box<Variant<W>>>;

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
            variants.any(|variant| variant.promotion.native().is_some())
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
