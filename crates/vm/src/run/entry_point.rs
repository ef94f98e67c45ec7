//! The places where typed code can be entered: the start of the code, that of a procedure, and
//! wherever the general loop has just done what typed code cannot.

use alloc::boxed::Box;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

use once_cell::race::OnceBox;
use smallvec::SmallVec;
use wamalu_opcode::{Instruction, Label, Local, Register};
use wamalu_value::Number;
use wamalu_value::inline::Inline;

use super::registers::untag;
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

    #[inline(always)]
    pub(super) fn sole(&self) -> Option<&EntryPoint> {
        if let Self::Sole(entry) = self { entry.as_ref() } else { None }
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
    /// How often it has lacked a variant since it last got one.
    visits: AtomicU32,
}

impl EntryPoint {
    fn new(source: &Source, at: Label) -> Option<Self> {
        let is_in_main = source.code.procedures().first().is_none_or(|first| at < first.start);
        let registers = if is_in_main { registers_read(source, at)? } else { SmallVec::new() };
        let locals = if at == Label::START { 0 } else { source.liveness().at(at)?.count() };
        let (narrow, wide, visits) = Default::default();
        (registers.len() + locals < Slot::VALUES).then_some(Self {
            at,
            registers,
            narrow,
            wide,
            visits,
        })
    }

    /// For tests: has the next variant that it lacks made at once.
    #[cold]
    pub(super) fn make_hot(&self) {
        self.visits.store(u32::MAX, Relaxed);
    }

    /// Finds or makes the variant for what the frame and the registers hold, and fills its window.
    /// With it comes its last input.
    #[inline(always)]
    pub(super) fn admit<'a, W: Width, H: Host>(
        &self,
        (source, variants): (&Source, &'a Variants<W>),
        (frame, host, terms): (&[Number], &H, &[H::Term]),
        window: &mut [W; WINDOW],
    ) -> Option<(&'a Variant<W>, W)> {
        variants.find(
            #[inline(always)]
            |variant| {
                (variant.elements == source.elements()).then_some(())?;
                if !frame.is_empty() {
                    variant.admit_frame(BlockIndex::ENTRY, window, frame)?;
                }
                variant.admit_inputs(window, host, terms)
            },
            #[inline(always)]
            || {
                // A large input comes this far in every run.
                let fits = |it: &Register| {
                    terms.get(it.index()).and_then(|it| untag::<W, H>(host, it)).is_some()
                };
                self.registers
                    .iter()
                    .all(fits)
                    .then(|| self.variant(source, (frame, host, terms)))?
            },
        )
    }

    /// The same for the first variant, small enough to be compiled into the host.
    #[inline(always)]
    pub(super) fn admit_to_first<H: Host>(
        &self,
        host: &H,
        terms: &[H::Term],
        window: &mut [i64; WINDOW],
    ) -> Option<(&Variant<i64>, i64)> {
        let variant = self.narrow.first()?;
        let last_input = variant.admit_inputs(window, host, terms)?;
        Some((variant, last_input))
    }

    #[cold]
    fn variant<W: Width, H: Host>(
        &self,
        source: &Source,
        (frame, host, terms): (&[Number], &H, &[H::Term]),
    ) -> Option<Variant<W>> {
        let visits = self.visits.load(Relaxed);
        if visits < source.visits_to_specialise() {
            self.visits.store(visits + 1, Relaxed);
            return None;
        }
        let input = |&register: &Register| {
            Some(Input { register, tag: untag::<W, H>(host, terms.get(register.index())?)?.tag })
        };
        let value = |(index, local): (usize, Local)| {
            let operand = Operand::Slot(Slot::of_parameter(index));
            Some(LiveValue { local, operand, tag: Inline::<W>::of(&frame[local.index()])?.tag })
        };
        let locals = source.liveness().at(self.at).into_iter().flatten();
        let values = (self.registers.len()..).zip(locals).map(value).collect::<Option<_>>()?;
        let inputs: SmallVec<[_; 4]> = self.registers.iter().map(input).collect::<Option<_>>()?;
        let entry = FrameState { at: self.at, depth: source.liveness().depth(self.at), values };
        self.visits.store(0, Relaxed);
        Some(Variant::new(source, entry, &inputs))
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
            Instruction::LoadList(_) => return None,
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
