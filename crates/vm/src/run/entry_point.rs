//! The places where typed code can be entered: the start of the code, that of a procedure, and
//! wherever the general loop has just done what typed code cannot.

use alloc::boxed::Box;
use alloc::vec::Vec;

use once_cell::race::OnceBox;
use smallvec::SmallVec;
use wamalu_opcode::{Instruction, Label, Register};
use wamalu_value::Number;
use wamalu_value::inline::Inline;

use super::source::Source;
use super::variant::{Variant, Variants};
use crate::execute::{WINDOW, Width};
use crate::host::Host;
use crate::specialise::ir::{BlockIndex, FrameState, Input, LiveValue, Operand, Slot};

/// More instructions of the main part than this could not fit their values into a window.
const MAX_INSTRUCTIONS: usize = 768;

/// Beside a host's function, the general loop does fewer operations than this sooner than it could
/// hand them over.
const MIN_OPERATIONS: usize = 6;

/// Those of one program.
pub(super) enum EntryPoints {
    /// Code that makes no calls has at most one, at its start.
    Sole(Option<EntryPoint>),
    /// Any other has a place for each instruction, filled when that is first reached.
    Table(Box<[OnceBox<Option<EntryPoint>>]>),
}

impl EntryPoints {
    pub(super) fn new(source: &Source) -> Self {
        if source.makes_calls() {
            Self::Table(source.code.instructions().iter().map(|_| OnceBox::new()).collect())
        } else {
            Self::Sole(EntryPoint::new(source, Label::START))
        }
    }

    /// The first on 64-bit words of code that makes no calls.
    #[inline(always)]
    pub(super) fn first_variant(&self) -> Option<&Variant<i64>> {
        if let Self::Sole(Some(entry)) = self { entry.narrow.first() } else { None }
    }

    /// The one before an instruction, if there can be one and it is worth having.
    #[inline(always)]
    pub(super) fn at(&self, source: &Source, at: Label) -> Option<&EntryPoint> {
        match self {
            Self::Sole(entry) => entry.as_ref(),
            Self::Table(table) => table
                .get(at.index())?
                .get_or_init(|| Box::new(EntryPoint::new(source, at)))
                .as_ref(),
        }
    }
}

pub(super) struct EntryPoint {
    at: Label,
    /// What typed code takes from the host. Reversed, because the last is passed in a CPU register.
    registers: SmallVec<[Register; 4]>,
    pub(super) narrow: Variants<i64>,
    pub(super) wide: Variants<i128>,
}

impl EntryPoint {
    fn new(source: &Source, at: Label) -> Option<Self> {
        let is_in_main = source.code.procedures().first().is_none_or(|first| at < first.start);
        let registers = if is_in_main { registers_read(source, at)? } else { SmallVec::new() };
        let locals = if at == Label::START { 0 } else { source.liveness().at(at)?.count() };
        let (narrow, wide) = Default::default();
        (registers.len() + locals < Slot::VALUES).then_some(Self { at, registers, narrow, wide })
    }

    /// Finds or makes the variant for what the frame and the registers hold, and fills its window.
    #[inline(always)]
    pub(super) fn admit<'a, W: Width, H: Host>(
        &self,
        (source, variants): (&Source, &'a Variants<W>),
        (frame, host, terms): (&[Number], &H, &[H::Term]),
        window: &mut [W; WINDOW],
    ) -> Option<&'a Variant<W>> {
        let untag = |term: &H::Term| {
            host.with_view(
                term,
                #[inline(always)]
                |view| view.untag::<W>(),
            )
        };
        let admits = |variant: &Variant<W>| {
            let bits = |tag, term: &_| untag(term).filter(|it| it.tag == tag).map(|it| it.bits);
            variant.admit_frame(BlockIndex::ENTRY, window, frame).is_some()
                && variant.admit_inputs(window, terms, bits).is_some()
        };
        let make = || {
            // A large number comes this far in every run, so nothing is allocated before it is seen.
            let (mut inputs, mut values) = (SmallVec::<[_; 8]>::new(), Vec::new());
            let locals = || source.liveness().at(self.at).into_iter().flatten();
            locals().try_for_each(|it| Inline::<W>::of(&frame[it.index()]).map(drop))?;
            for &register in &self.registers {
                inputs.push(Input { register, tag: untag(terms.get(register.index())?)?.tag });
            }
            for (index, local) in (inputs.len()..).zip(locals()) {
                let operand = Operand::Slot(Slot::of_parameter(index));
                let tag = Inline::<W>::of(&frame[local.index()])?.tag;
                values.push(LiveValue { local, operand, tag });
            }
            let entry = FrameState { at: self.at, depth: source.liveness().depth(self.at), values };
            Some(Variant::new(source, entry, &inputs))
        };
        variants.find(admits, make)
    }
}

/// The registers that the main part reads from here up to its next call, the first last. `None` if
/// no types would give that stretch typed code that is worth entering.
fn registers_read(source: &Source, from: Label) -> Option<SmallVec<[Register; 4]>> {
    let code = &source.code;
    let stretch = code.instructions()[from.index()..].iter().take_while(|it| !it.is_call());
    let (mut registers, mut operations) = (SmallVec::new(), 0);
    for (count, instruction) in stretch.enumerate() {
        match *instruction {
            _ if count == MAX_INSTRUCTIONS => return None,
            Instruction::Load(register) if !registers.contains(&register) => {
                registers.push(register)
            }
            Instruction::Constant(index) => _ = Inline::<i128>::of(code.constant(index))?,
            Instruction::Apply(_) | Instruction::Test(..) => operations += 1,
            _ => {}
        }
    }
    registers.reverse();
    let calls_a_procedure = from == Label::START && !code.procedures().is_empty();
    (calls_a_procedure || !source.makes_calls() || operations >= MIN_OPERATIONS)
        .then_some(registers)
}
