//! The ways from the general loop into typed code, and back.
//!
//! Only the top frame ever moves between the two. So a number that outgrows a word costs the steps
//! that it lasts for, and the calls that wait below it stay as they are.

use alloc::vec::Vec;

use smallvec::SmallVec;
use wamalu_opcode::Label;
use wamalu_value::Number;
use wamalu_value::inline::{self, Inline, Tag};
use wamalu_value::word::Word;

use super::entry_point::EntryPoint;
use super::machine::{Caller, Halted, Machine, Next, Refused, stack_is_full};
use super::registers::{Conclusion, Registers};
use super::variant::{Variant, Variants};
use crate::execute::{Control, Executable, Halt, Stacks, WINDOW, Width, link_of, start_window};
use crate::host::{Error, Host};
use crate::specialise::ir::{BlockIndex, FrameState, OutcomeIndex, SiteIndex, Slot};

/// How many actions pass between two questions to the host: a few milliseconds of the slowest.
const FUEL: usize = 1 << 15;

/// After this many on wide words, narrow ones are tried again.
const WIDE_FUEL: usize = 1 << 10;

/// How many actions count as one run toward native code.
const ACTIONS_IN_A_RUN: usize = 16;

/// Sees that a run with this much fuel has room above this many words.
#[inline(always)]
fn reserve<T>(words: &mut Vec<i64>, place_and_fuel: usize) -> Result<(), Error<T>> {
    let length = place_and_fuel + Executable::<i64>::MARGIN;
    if words.len() < length {
        core::hint::cold_path();
        words.try_reserve(length - words.len()).map_err(stack_is_full)?;
        words.resize(length, 0);
    }
    Ok(())
}

impl<'a, H: Host> Machine<'a, '_, '_, H> {
    #[inline(always)]
    pub(super) fn enter_narrow(
        &mut self,
        at: Label,
        words: &mut Vec<i64>,
    ) -> Result<Next, Error<H::Term>> {
        // Only for speed: a loop on large integers comes by here in every round.
        let live = self.compiled.source.liveness().at(at).into_iter().flatten();
        let mut sizes = live.map(|it| inline::heap_bytes(&self.stack.frame()[it.index()]) as usize);
        match sizes.try_fold(0, |all, it| (it <= size_of::<i128>()).then_some(all + it)) {
            Some(0) => {}
            Some(_) => return Ok(Next::Wide(at)),
            None => return Ok(Next::General(at)),
        }
        let Some(entry) = self.entry_point(at) else { return Ok(Next::General(at)) };
        let place = self.words_in_use;
        reserve(words, place + WINDOW)?;
        let window = &mut words[place..];
        let afresh = |it| (it, BlockIndex::ENTRY);
        match self
            .rejoin(at, window)
            .or_else(|| self.admit(entry, &entry.narrow, window).map(afresh))
        {
            Some((variant, block)) => {
                self.carry_on(Halted { variant, halt: Halt::Paused(block), place }, words)
            }
            None => Ok(Next::Wide(at)),
        }
    }

    /// Moves the present frame into a window for the variant that the program was first started in,
    /// if that has a block for it. It knows the most calls and choice points, and is the hottest.
    #[inline(always)]
    fn rejoin(&mut self, at: Label, window: &mut [i64]) -> Option<(&'a Variant<i64>, BlockIndex)> {
        let source = &self.compiled.source;
        // A program that takes lists starts in the general loop, which copies them.
        let start = self
            .entry_point(Label::START)
            .or_else(|| self.entry_point(source.code.procedures().first()?.start))?;
        let first = start.narrow.first().filter(|it| it.elements == source.elements())?;
        let window = window.first_chunk_mut()?;
        let mut blocks = first.executable.graph().blocks_at(at);
        let block =
            blocks.find(|&block| first.admit_frame(block, window, self.stack.frame()).is_some())?;
        start_window(window);
        self.stack.collapse(0);
        Some((first, block))
    }

    #[inline(always)]
    pub(super) fn enter_wide(
        &mut self,
        at: Label,
        words: &mut [i128; WINDOW],
    ) -> Result<Next, Error<H::Term>> {
        let Some(entry) = self.entry_point(at) else { return Ok(Next::General(at)) };
        let Some(variant) = self.admit(entry, &entry.wide, words) else {
            return Ok(Next::General(at));
        };
        let (halt, _) = self.execute(variant, words, (0, BlockIndex::ENTRY), WIDE_FUEL);
        Ok(match self.take_over(halt, &variant.executable, words)? {
            Next::Wide(at) => Next::General(at),
            next => next,
        })
    }

    #[inline(always)]
    fn entry_point(&self, at: Label) -> Option<&'a EntryPoint> {
        // Typed code knows nothing of an unfinished `roundtoward/2`.
        (self.may_run_typed_code && !self.stack.is_directed()).then_some(())?;
        self.compiled.entry_points.at(&self.compiled.source, at)
    }

    /// Moves the present frame into a new window, if there is a variant for what it holds.
    #[inline(always)]
    fn admit<W: Width>(
        &mut self,
        entry: &EntryPoint,
        variants: &'a Variants<W>,
        window: &mut [W],
    ) -> Option<&'a Variant<W>> {
        let values = (self.stack.frame(), &*self.host, self.registers.as_slice());
        if self.stress.specialises_at_once {
            entry.make_hot();
        }
        let window = window.first_chunk_mut()?;
        let (variant, _) = entry.admit((&self.compiled.source, variants), values, window)?;
        start_window(window);
        self.stack.collapse(0);
        Some(variant)
    }

    /// Runs a variant from a window and a block, and says where the window then is.
    #[inline(always)]
    fn execute<W: Width>(
        &mut self,
        variant: &Variant<W>,
        words: &mut [W],
        (place, block): (usize, BlockIndex),
        fuel: usize,
    ) -> (Halt, usize) {
        let (source, control) = (&self.compiled.source, &mut Control::new(place, block, fuel));
        let last_input = words[place + variant.last_slot.index()];
        let halt = variant.executable.run(
            variant.native(source, self.tiering),
            Stacks { stack: words, choices: self.choices.words_mut(), heap: self.heap.words_mut() },
            last_input,
            control,
        );
        *self.work = self.work.wrapping_add(control.fuel_used(fuel));
        if let (Halt::Paused(_), Some(tiering)) = (halt, self.tiering) {
            variant.count((fuel / ACTIONS_IN_A_RUN) as u32, source, tiering);
        }
        (halt, control.place)
    }

    /// Goes on from a halt, in typed code for as long as that only pauses.
    pub(super) fn carry_on(
        &mut self,
        Halted { variant, mut halt, mut place }: Halted<'a>,
        words: &mut Vec<i64>,
    ) -> Result<Next, Error<H::Term>> {
        // A short run should not pay for the room that a long one needs.
        let mut fuel = words.len().saturating_sub(place + Executable::<i64>::MARGIN).min(FUEL);
        while let Halt::Paused(block) = halt {
            let room = self.room(place).unwrap_or(0) / size_of::<i64>() as u64;
            (halt, place) =
                self.execute(variant, words, (place, block), room.min(fuel as u64) as usize);
            if let Halt::Paused(_) = halt {
                // Lists that have died since they were counted may be what is in the way.
                if self.may_gain_room(place) {
                    break;
                }
                fuel = (2 * fuel).clamp(WINDOW, FUEL);
                self.check(place)?;
                reserve(words, place + fuel)?;
            }
        }
        self.keep_callers(variant, words, place)?;
        self.take_over(halt, &variant.executable, &words[place..])
    }

    /// Keeps the typed calls that wait below a window, whose own frame is leaving it.
    #[inline(always)]
    fn keep_callers(
        &mut self,
        variant: &'a Variant<i64>,
        words: &[i64],
        place: usize,
    ) -> Result<(), Error<H::Term>> {
        self.words_in_use = place;
        if link_of(&words[place..]) != SiteIndex::OUTSIDE {
            self.words_in_use += Slot::FIRST.index();
            self.push_caller(Caller::Typed { variant, place })?;
        }
        Ok(())
    }

    /// Gives the general loop the frame of a window that has halted.
    #[inline(always)]
    fn take_over<W: Width>(
        &mut self,
        halt: Halt,
        code: &Executable<W>,
        window: &[W],
    ) -> Result<Next, Error<H::Term>> {
        let (graph, flags) = (code.graph(), &self.compiled.source.rules.flags);
        if let Some((outputs, state)) = code.exit(halt) {
            let Conclusion::Succeeded(value) =
                self.registers.deliver(self.host, outputs, window, flags)
            else {
                self.refused = Some(Refused::Output);
                return Ok(Next::Return(None));
            };
            if let Some(state) = state {
                return self.restore(state, window).map(Next::General);
            } else if let Registers::ReadOnly(_) = self.registers {
                self.push(value)?;
            }
        }
        match halt {
            Halt::Finished | Halt::Exit(_) => Ok(Next::Return(Some(0))),
            Halt::FallBack(block) => self.restore(graph.top_of(block).0, window).map(Next::Wide),
            Halt::Paused(block) => self.restore(graph.top_of(block).0, window).map(Next::Narrow),
            Halt::Returned(outcome) => {
                let Some(tags) = graph.results(outcome) else { return Ok(Next::Return(None)) };
                for (&tag, &bits) in tags.iter().zip(&window[Slot::FIRST.index()..]) {
                    self.push(self.number(tag, bits))?;
                }
                Ok(Next::Return(Some(tags.len() as u32)))
            }
        }
    }

    #[inline(always)]
    fn number<W: Word>(&self, tag: Tag, bits: W) -> Number {
        Inline { tag, bits }.into_number(&self.compiled.source.rules.flags)
    }

    /// Makes the present frame, which is empty, from a window.
    #[inline]
    fn restore<W: Word>(
        &mut self,
        state: &FrameState<W>,
        window: &[W],
    ) -> Result<Label, Error<H::Term>> {
        self.pad(state.depth)?;
        self.fill(state, window);
        Ok(state.at)
    }

    #[inline]
    fn fill<W: Word>(&mut self, state: &FrameState<W>, window: &[W]) {
        for value in &state.values {
            let number = self.number(value.tag, value.operand.read(window));
            self.stack.made_bytes += inline::owned_bytes(&number);
            self.stack.store(value.local, number);
        }
    }

    /// Ends the present frame, whose caller is the one that the window at this place is linked to.
    pub(super) fn return_to(
        &mut self,
        variant: &'a Variant<i64>,
        place: usize,
        results: Option<u32>,
        words: &mut Vec<i64>,
    ) -> Result<Next, Error<H::Term>> {
        let graph = variant.executable.graph();
        let site = &graph.sites[link_of(&words[place..]).index()];
        let (below, count) = (place - usize::from(site.shift), results.unwrap_or(0) as usize);
        self.stack.collapse(count);

        let (mut tags, slots) = (SmallVec::<[Tag; 4]>::new(), &mut words[place..][..WINDOW]);
        let values = self.stack.frame().iter().map_while(Inline::<i64>::of);
        for (slot, value) in slots[Slot::FIRST.index()..].iter_mut().zip(values) {
            *slot = value.bits;
            tags.push(value.tag);
        }
        let outcome = match results {
            None => Some(OutcomeIndex::FAILURE),
            Some(_) => graph.outcome_of(&tags).filter(|_| tags.len() == count),
        };
        if let Some(block) = outcome.and_then(|outcome| site.continuations[outcome.index()])
            && !self.stack.is_directed()
        {
            self.stack.collapse(0);
            return self
                .carry_on(Halted { variant, halt: Halt::Paused(block), place: below }, words);
        }
        // The caller's frame goes below the results.
        self.keep_callers(variant, words, below)?;
        self.pad(count + site.after.depth)?;
        self.stack.raise_to_top(count);
        self.fill(&site.after, &words[below..]);
        Ok(Next::General(if results.is_some() { site.after.at } else { site.otherwise }))
    }
}
