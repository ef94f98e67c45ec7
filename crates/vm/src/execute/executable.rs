//! A form that is ready to run: its chain, and once it is hot, its native code.

use alloc::boxed::Box;
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicU32};

use once_cell::race::OnceBox;

use super::chain::Chain;
use super::native::{Native, Tiering};
use super::width::Width;
use super::window::{Frame, Halt, WINDOW};
use crate::rules::word::Stop;
use crate::specialise::form::{BlockIndex, Form, Map};

pub(crate) struct Executable<W> {
    chain: Chain<W>,
    native: OnceBox<Native<W>>,
    /// Its interpreted runs on units that have a generator.
    runs: AtomicU32,
    was_tried: AtomicBool,
}

impl<W: Width> Executable<W> {
    /// How many words of the stack must lie above a window, besides one for each unit of fuel.
    pub(crate) const MARGIN: usize = 2 * WINDOW;

    /// Without a form, it always steps aside.
    pub(crate) fn new(form: Option<&Form<W>>) -> Self {
        let chain = form.map_or_else(Chain::empty, W::thread);
        Self {
            chain,
            native: OnceBox::new(),
            runs: AtomicU32::new(0),
            was_tried: AtomicBool::new(false),
        }
    }

    /// Its native code, if it has some and the unit runs that.
    #[inline(always)]
    fn native(
        &self,
        tiering: Option<&Tiering>,
        warm_up: impl FnOnce(&Tiering),
    ) -> Option<&Native<W>> {
        let tiering = tiering.filter(|_| cfg!(feature = "native"))?;
        self.native.get().or_else(|| {
            core::hint::cold_path();
            warm_up(tiering);
            self.native.get()
        })
    }

    /// Counts runs, or after enough of them generates the code and says so. Only one thread ever
    /// tries, and the others do not wait for it.
    pub(crate) fn count(
        &self,
        runs: u32,
        tiering: &Tiering,
        form: impl FnOnce() -> Option<Form<W>>,
    ) -> bool {
        let earlier = self.runs.load(Relaxed);
        if earlier < tiering.patience {
            // Threads may lose a count between them, which costs less than an atomic addition.
            self.runs.store(earlier.saturating_add(runs), Relaxed);
            return false;
        }
        let is_first = !self.was_tried.load(Relaxed) && !self.was_tried.swap(true, Relaxed);
        let native =
            is_first.then(form).flatten().and_then(|form| W::generate(&*tiering.generator, &form));
        native.is_some_and(|native| self.native.set(Box::new(native)).is_ok())
    }

    /// Runs straight-line code on the inputs in the frame, and gives the last action's bits.
    #[inline(always)]
    pub(crate) fn run_straight(
        &self,
        frame: &mut Frame<W>,
        last_input: W,
        tiering: Option<&Tiering>,
        warm_up: impl FnOnce(&Tiering),
    ) -> Result<W, Stop> {
        let bits = match self.native(tiering, warm_up) {
            Some(native) => native.run_straight(frame, last_input),
            None => self.chain.run_straight(frame, last_input),
        };
        frame.outcome(bits)
    }

    /// Runs from the top of a block, in the window at this place, for about as many actions as there
    /// is fuel. It says why it stopped, and where the window then was.
    #[inline]
    pub(crate) fn run_blocks(
        &self,
        map: &Map<W>,
        stack: &mut [W],
        (place, block): (usize, BlockIndex),
        fuel: usize,
        tiering: Option<&Tiering>,
        warm_up: impl FnOnce(&Tiering),
    ) -> (Halt, usize) {
        // A call costs at least as much fuel as it takes words, so no window can pass the end.
        let Some(room) = stack.len().checked_sub(place + Self::MARGIN) else {
            return (Halt::Aside(block), place);
        };
        let fuel = i32::try_from(fuel.min(room)).unwrap_or(i32::MAX);
        match self.native(tiering, warm_up) {
            Some(native) => native.run_blocks(stack, place, block, fuel),
            None => self.chain.run_blocks(map, stack, place, block, fuel),
        }
    }
}
