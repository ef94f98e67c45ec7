//! The variants that code gathers: one for each combination of types that it is entered with.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::hint::cold_path;
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicU32};

use once_cell::race::OnceBox;
use wamalu_value::Number;
use wamalu_value::inline::{Inline, Tag};

use super::registers::word_of;
use super::source::Source;
use crate::execute::native::{Native, Tiering};
use crate::execute::{Executable, WINDOW, Width};
use crate::host::Host;
use crate::specialise::Elements;
use crate::specialise::ir::{
    Action, BlockIndex, FrameState, Input, Operand, Slot, Transfer, TypedCode,
};

/// Code that meets more combinations of types than this leaves the rest to the general loop.
const MAX_VARIANTS: usize = 8;

/// A list that only grows, so that threads read it without a lock.
pub(super) struct Variants<W>(OnceBox<(Variant<W>, Self)>);

impl<W> Default for Variants<W> {
    fn default() -> Self {
        Self(OnceBox::new())
    }
}

impl<W> Variants<W> {
    #[inline(always)]
    pub(super) fn first(&self) -> Option<&Variant<W>> {
        self.0.get().map(|first| &first.0)
    }

    /// Makes it the first of an empty list, unless another thread has been quicker.
    #[cold]
    fn add(&self, variant: Variant<W>) -> &(Variant<W>, Self) {
        self.0.get_or_init(|| Box::new((variant, Self::default())))
    }

    /// The first that `admit` takes, with what that gives. If there is none, one is made.
    #[inline(always)]
    pub(super) fn find(
        &self,
        mut admit: impl FnMut(&Variant<W>) -> Option<W>,
        make: impl Fn() -> Option<Variant<W>>,
    ) -> Option<(&Variant<W>, W)> {
        let mut list = self;
        for _ in 0..MAX_VARIANTS {
            let (variant, rest) = match list.0.get() {
                Some(first) => first,
                None => list.add(make()?),
            };
            if let Some(last_input) = admit(variant) {
                return Some((variant, last_input));
            }
            list = rest;
        }
        None
    }
}

/// All that can be reached from an entry point, for the types of what it takes.
pub(super) struct Variant<W> {
    earlier_inputs: Box<[Input]>,
    /// Apart, so that code with one input is entered without a loop.
    last_input: Option<Input>,
    pub(super) last_slot: Slot,
    /// The type of an expression's value, if the code runs past its last action.
    pub(super) result: Tag,
    /// What it was made to expect in lists. Once the code has met more, it is entered no longer.
    pub(super) elements: Elements,
    pub(super) executable: Executable<W>,
    native: OnceBox<Native<W>>,
    /// Its interpreted runs on units that have a code generator.
    runs: AtomicU32,
    was_tried: AtomicBool,
}

impl<W: Width> Variant<W> {
    /// Types that have no typed code get a variant too, which falls back, so that they are tried once.
    pub(super) fn new(source: &Source, entry: FrameState<W>, inputs: &[Input]) -> Self {
        let elements = source.elements();
        let code = source.specialise(entry, inputs, elements);
        source.grow(code.actions.len());
        Self {
            earlier_inputs: inputs[..inputs.len().saturating_sub(1)].into(),
            last_input: inputs.last().copied(),
            last_slot: Slot::of_parameter(inputs.len().wrapping_sub(1)),
            result: code.outputs.first().map_or(Tag::INTEGER, |output| output.tag),
            elements,
            executable: Executable::new(code),
            native: OnceBox::new(),
            runs: AtomicU32::new(0),
            was_tried: AtomicBool::new(false),
        }
    }

    /// What it was made from. That is not kept, since few variants ever need it again.
    pub(super) fn code(&self, source: &Source) -> TypedCode<W> {
        let inputs: Vec<_> = self.earlier_inputs.iter().copied().chain(self.last_input).collect();
        source.specialise(
            self.executable.graph().top_of(BlockIndex::ENTRY).0.clone(),
            &inputs,
            self.elements,
        )
    }

    /// Puts the inputs into the window and gives the last, if each is of its type.
    #[inline(always)]
    pub(super) fn admit_inputs<H: Host>(
        &self,
        window: &mut [W; WINDOW],
        host: &H,
        terms: &[H::Term],
    ) -> Option<W> {
        let load = |input: &Input| word_of(host, terms.get(input.register.index())?, input.tag);
        if let [first, middle @ ..] = &self.earlier_inputs[..] {
            window[Slot::FIRST.index()] = load(first)?;
            for (index, input) in (1..).zip(middle) {
                cold_path();
                window[Slot::of_parameter(index).index()] = load(input)?;
            }
        }
        let Some(last) = &self.last_input else { return Some(W::zero()) };
        let last = load(last)?;
        window[self.last_slot.index()] = last;
        Some(last)
    }

    /// Puts the frame's live values into the window, if they are of a block's types.
    #[inline(always)]
    pub(super) fn admit_frame(
        &self,
        block: BlockIndex,
        window: &mut [W; WINDOW],
        frame: &[Number],
    ) -> Option<()> {
        self.executable.graph().top_of(block).0.values.iter().try_for_each(|live| {
            let value = Inline::of(&frame[live.local.index()]).filter(|it| it.tag == live.tag)?;
            let Operand::Slot(slot) = live.operand else { return None };
            window[slot.index()] = value.bits;
            Some(())
        })
    }

    /// Its native code, if it has some and the unit runs that. Until then this counts a run.
    #[inline(always)]
    pub(super) fn native(&self, source: &Source, tiering: Option<&Tiering>) -> Option<&Native<W>> {
        let tiering = tiering.filter(|_| cfg!(feature = "native"))?;
        self.native.get().or_else(|| {
            self.count(1, source, tiering);
            self.native.get()
        })
    }

    /// Counts runs, and after enough of them generates native code. Only one thread ever tries, and
    /// the others do not wait for it.
    #[cold]
    #[inline(never)]
    pub(super) fn count(&self, runs: u32, source: &Source, tiering: &Tiering) {
        let earlier = self.runs.load(Relaxed);
        if earlier < tiering.threshold {
            // Threads may lose a count between them, which costs less than an atomic addition.
            return self.runs.store(earlier.saturating_add(runs), Relaxed);
        }
        let is_folded = self.last_input.is_none() && !source.makes_calls();
        if is_folded || self.was_tried.load(Relaxed) || self.was_tried.swap(true, Relaxed) {
            return;
        }
        let code = self.code(source);
        if !matches!(code.actions[..], [Action::Transfer(Transfer::FallBack, _)])
            && let Some(native) = W::generate(&*tiering.generator, &code)
        {
            _ = self.native.set(Box::new(native));
            source.has_native_code.store(true, Relaxed);
        }
    }
}
