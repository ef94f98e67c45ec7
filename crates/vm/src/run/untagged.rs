//! The ways from the general loop into untagged blocks, and back.
//!
//! Only the top frame ever changes its form. So a number that outgrows a word costs the steps that
//! it lasts for, and the calls that wait below it stay as they are.

use alloc::vec::Vec;

use smallvec::SmallVec;
use wamalu_opcode::Label;
use wamalu_value::Number;
use wamalu_value::inline::{Inline, Tag};
use wamalu_value::word::Word;

use super::call::Halted;
use super::entrance::{Blocks, Entrance};
use super::machine::{Caller, Machine, Next, stack_is_full};
use super::program::Compiled;
use super::variant::Variants;
use crate::execute::native::Tiering;
use crate::execute::{Executable, Halt, WINDOW, Width};
use crate::host::{Error, Host};
use crate::specialise::form::{BlockIndex, Map, Operand, OutcomeIndex, SiteIndex, Slot, State};

/// How many actions pass between two questions to the host: a few milliseconds of the slowest.
const FUEL: usize = 1 << 15;

/// After this many on wide words, narrow ones are tried again.
const WIDE_FUEL: usize = 1 << 10;

/// How many actions count as one run toward native code.
const ACTIONS_IN_A_RUN: usize = 16;

fn link<W: Word>(words: &[W], place: usize) -> SiteIndex {
    SiteIndex(words[place + Slot::LINK.index()].low_half() as u16)
}

/// Makes a window one that returns to the general loop.
#[inline]
pub(super) fn start_window<W: Word>(window: &mut [W]) {
    window[Slot::ZERO.index()] = W::zero();
    window[Slot::LINK.index()] = i64::from(SiteIndex::OUTSIDE.0).into();
}

/// Runs a variant, and counts the work toward its native code.
#[inline]
pub(super) fn execute<W: Width>(
    (compiled, tiering): (&Compiled, Option<&Tiering>),
    variant: &Blocks<W>,
    map: &Map<W>,
    words: &mut [W],
    from: (usize, BlockIndex),
    fuel: usize,
) -> (Halt, usize) {
    let warm_up = |runs: usize, tiering: &_| {
        if let Some(entrances) = &compiled.entrances {
            entrances.warm_up(&compiled.source, variant, runs as u32, tiering);
        }
    };
    let ending =
        variant.executable.run_blocks(map, words, from, fuel, tiering, |it| warm_up(1, it));
    if let ((Halt::Paused(_), _), Some(tiering)) = (ending, tiering) {
        warm_up(fuel / ACTIONS_IN_A_RUN, tiering);
    }
    ending
}

impl<'a, H: Host> Machine<'a, '_, H> {
    #[inline]
    pub(super) fn arrive(
        &mut self,
        at: Label,
        words: &mut Vec<i64>,
    ) -> Result<Next, Error<H::Term>> {
        let Some(entrance) = self.entrance(at) else { return Ok(Next::Interpret(at)) };
        let place = self.words_in_use;
        match self.admit(entrance, &entrance.narrow, words, place)? {
            Some(variant) => self.run_narrow(variant, words, place, BlockIndex::ENTRY),
            None => Ok(Next::Widen(at)),
        }
    }

    pub(super) fn widen(
        &mut self,
        at: Label,
        words: &mut Vec<i128>,
    ) -> Result<Next, Error<H::Term>> {
        let Some(entrance) = self.entrance(at) else { return Ok(Next::Interpret(at)) };
        let Some(variant @ Blocks { map: Some(map), .. }) =
            self.admit(entrance, &entrance.wide, words, 0)?
        else {
            return Ok(Next::Interpret(at));
        };
        self.reserve(words, WIDE_FUEL)?;
        let (halt, _) = execute(
            (self.compiled, self.tiering),
            variant,
            map,
            words,
            (0, BlockIndex::ENTRY),
            WIDE_FUEL,
        );
        Ok(match self.take_over(halt, map, words)? {
            Next::Widen(at) => Next::Interpret(at),
            next => next,
        })
    }

    fn number<W: Word>(&self, tag: Tag, bits: W) -> Number {
        Inline { tag, bits }.into_number(&self.compiled.source.rules.flags)
    }

    #[inline]
    fn entrance(&self, at: Label) -> Option<&'a Entrance> {
        self.entrances?.get(&self.compiled.source.code, at)
    }

    /// Sees that a run with this much fuel has room above this many words.
    #[inline]
    fn reserve<W: Width>(
        &self,
        words: &mut Vec<W>,
        place_and_fuel: usize,
    ) -> Result<(), Error<H::Term>> {
        let length = place_and_fuel + Executable::<W>::MARGIN;
        if words.len() < length {
            words.try_reserve(length - words.len()).map_err(stack_is_full)?;
            words.resize(length, W::zero());
        }
        Ok(())
    }

    /// Moves the present frame into a new window, if there is a variant for what it holds.
    #[inline]
    fn admit<W: Width>(
        &mut self,
        entrance: &'a Entrance,
        variants: &'a Variants<Blocks<W>>,
        words: &mut Vec<W>,
        place: usize,
    ) -> Result<Option<&'a Blocks<W>>, Error<H::Term>> {
        self.reserve(words, place + WINDOW)?;
        let (frame, terms) = (&self.stack.values()[self.base..], self.registers.as_slice());
        let (window, mut tags) = (&mut words[place..], SmallVec::<[Tag; 16]>::new());
        let mut take = |value: Option<Inline<W>>| {
            window[Slot::of_parameter(tags.len()).index()] = value?.bits;
            value.map(|value| tags.push(value.tag))
        };
        let is_ready = terms.len() >= self.compiled.register_count
            && entrance
                .locals
                .iter()
                .all(|local| take(Inline::of(&frame[local.index()])).is_some())
            && entrance.registers.iter().all(|register| {
                take(self.host.with_view(
                    &terms[register.index()],
                    #[inline(always)]
                    |view| view.untag(),
                ))
                .is_some()
            });
        let make = || Some(self.entrances?.variant(&self.compiled.source, entrance, &tags));
        let has_these_tags = |it: &Blocks<W>| it.tags.iter().eq(&tags).then_some(());
        let found = is_ready.then(|| variants.find(has_these_tags, make)).flatten();
        let Some((variant @ Blocks { map: Some(_), .. }, ())) = found else { return Ok(None) };
        start_window(window);
        self.stack.collapse(self.base, 0);
        Ok(Some(variant))
    }

    /// Takes up a call that was started without the general loop.
    pub(super) fn resume(
        &mut self,
        halted: Halted<'a>,
        words: &mut Vec<i64>,
    ) -> Result<Next, Error<H::Term>> {
        let Halted { variant, halt, place } = halted;
        let call =
            self.compiled.source.code.instructions().iter().take_while(|it| !it.is_call()).count();
        self.push_caller(Caller::General {
            base: 0,
            after: Label(call as u32).next(),
            otherwise: Label::FAIL,
        })?;
        match (halt, &variant.map) {
            (Halt::Paused(block), _) => self.run_narrow(variant, words, place, block),
            (_, Some(map)) => {
                self.keep_callers(variant, words, place)?;
                self.take_over(halt, map, &words[place..])
            }
            (_, None) => Ok(Next::Return(None)),
        }
    }

    /// Runs from the top of a block until the general loop has something to do.
    fn run_narrow(
        &mut self,
        variant: &'a Blocks<i64>,
        words: &mut Vec<i64>,
        mut place: usize,
        mut block: BlockIndex,
    ) -> Result<Next, Error<H::Term>> {
        let Some(map) = &variant.map else { return Ok(Next::Return(None)) };
        // A short run should not pay for the room that a long one needs.
        let (mut fuel, mut room) = (WINDOW, self.room(place).unwrap_or(0));
        let halt = loop {
            fuel =
                fuel.max(words.len().saturating_sub(place + Executable::<i64>::MARGIN)).min(FUEL);
            self.reserve(words, place + fuel)?;
            let allowed = fuel.min(usize::try_from(room).unwrap_or(usize::MAX) / size_of::<i64>());
            let halt;
            (halt, place) = execute(
                (self.compiled, self.tiering),
                variant,
                map,
                words,
                (place, block),
                allowed,
            );
            let Halt::Paused(next) = halt else { break halt };
            (block, fuel, room) = (next, 2 * fuel, self.check(place)?);
        };
        self.keep_callers(variant, words, place)?;
        self.take_over(halt, map, &words[place..])
    }

    /// Keeps the untagged calls that wait below a window, whose own frame is leaving it.
    #[inline]
    fn keep_callers(
        &mut self,
        variant: &'a Blocks<i64>,
        words: &[i64],
        place: usize,
    ) -> Result<(), Error<H::Term>> {
        self.words_in_use = place;
        if link(words, place) != SiteIndex::OUTSIDE {
            self.words_in_use += Slot::FIRST.index();
            self.push_caller(Caller::Untagged { variant, place })?;
        }
        Ok(())
    }

    /// Gives the general loop the frame of a window that has halted.
    #[inline]
    fn take_over<W: Word>(
        &mut self,
        halt: Halt,
        map: &Map<W>,
        window: &[W],
    ) -> Result<Next, Error<H::Term>> {
        match halt {
            Halt::Aside(block) => {
                self.restore(&map.blocks[block.index()].state, window).map(Next::Widen)
            }
            Halt::Paused(block) => {
                self.restore(&map.blocks[block.index()].state, window).map(Next::Arrive)
            }
            Halt::Left(exit) => {
                let exit = &map.exits[exit.index()];
                let unified = exit.outputs.iter().all(|output| {
                    let value = self.number(output.tag, window[output.slot.index()]);
                    self.registers.unify(self.host, output.register, value)
                });
                if unified {
                    self.restore(&exit.state, window).map(Next::Interpret)
                } else {
                    Ok(Next::Return(None))
                }
            }
            Halt::Failed | Halt::Returned(OutcomeIndex::FAILURE) => Ok(Next::Return(None)),
            Halt::Returned(outcome) => {
                let tags = &map.outcomes[outcome.index()];
                for (&tag, &bits) in tags.iter().zip(&window[Slot::FIRST.index()..]) {
                    self.stack.push(self.number(tag, bits)).map_err(Error::from_fault)?;
                }
                Ok(Next::Return(Some(tags.len())))
            }
        }
    }

    /// Makes the present frame, which is empty, from a window.
    #[inline]
    fn restore<W: Word>(
        &mut self,
        state: &State<W>,
        window: &[W],
    ) -> Result<Label, Error<H::Term>> {
        self.pad(state.depth)?;
        for value in &state.values {
            let bits = match value.operand {
                Operand::Slot(slot) => window[slot.index()],
                Operand::Word(word) => word,
                Operand::Float(float) => W::holding_float(float),
            };
            self.stack.store(self.base + value.local.index(), self.number(value.tag, bits));
        }
        Ok(state.at)
    }

    /// Ends the present frame, whose caller is the one that the window at this place is linked to.
    pub(super) fn return_to(
        &mut self,
        variant: &'a Blocks<i64>,
        place: usize,
        results: Option<usize>,
        words: &mut Vec<i64>,
    ) -> Result<Next, Error<H::Term>> {
        let Some(map) = &variant.map else { return Ok(Next::Return(None)) };
        let site = &map.sites[link(words, place).index()];
        let below = place - usize::from(site.shift);
        let values: SmallVec<[Number; 4]> =
            self.stack.values()[self.stack.values().len() - results.unwrap_or(0)..].into();
        self.stack.collapse(self.base, 0);

        let untagged: Option<SmallVec<[Inline<i64>; 4]>> = values.iter().map(Inline::of).collect();
        let has_their_types = |&(index, tags): &(usize, &Vec<Tag>)| {
            (index == OutcomeIndex::FAILURE.index()) == results.is_none()
                && untagged.as_ref().is_some_and(|it| it.iter().map(|it| &it.tag).eq(tags))
        };
        let outcome = map.outcomes.iter().enumerate().find(has_their_types);
        if let Some(block) = outcome.and_then(|(index, _)| site.continuations[index]) {
            let slots = &mut words[place + Slot::FIRST.index()..];
            slots.iter_mut().zip(untagged.iter().flatten()).for_each(|(slot, it)| *slot = it.bits);
            return self.run_narrow(variant, words, below, block);
        }
        self.keep_callers(variant, words, below)?;
        let after = self.restore(&site.after, &words[below..])?;
        values.into_iter().try_for_each(|it| self.stack.push(it)).map_err(Error::from_fault)?;
        Ok(Next::Interpret(if results.is_some() { after } else { site.otherwise }))
    }
}
