//! Typed code that is ready to run: threaded, and once it is hot, native.

use alloc::boxed::Box;
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicU32};

use once_cell::race::OnceBox;
use wamalu_value::word::Word;

use super::handlers::together;
use super::native::{CodeGenerator, Native, Tiering};
use super::threaded::Threaded;
use super::window::{Control, Halt, WINDOW};
use crate::specialise::ir::{Graph, Output, Slot, TypedCode};

/// A word that typed code can run on.
pub(crate) trait Width: Word {
    /// Not generic, so that the handlers are compiled in this crate alone.
    fn thread(code: &TypedCode<Self>) -> Threaded<Self>;

    fn generate(generator: &dyn CodeGenerator, code: &TypedCode<Self>) -> Option<Native<Self>>;
}

impl Width for i64 {
    fn thread(code: &TypedCode<Self>) -> Threaded<Self> {
        Threaded::new(code, together)
    }

    fn generate(generator: &dyn CodeGenerator, code: &TypedCode<Self>) -> Option<Native<Self>> {
        generator.narrow(code)
    }
}

impl Width for i128 {
    fn thread(code: &TypedCode<Self>) -> Threaded<Self> {
        Threaded::new(code, |_, _| None)
    }

    fn generate(generator: &dyn CodeGenerator, code: &TypedCode<Self>) -> Option<Native<Self>> {
        generator.wide(code)
    }
}

/// For tests: how many steps of the threaded code share their handler with the next.
pub(crate) fn fused_steps(code: &TypedCode<i64>) -> usize {
    let mut count = 0;
    Threaded::new(code, |first, second| together(first, second).inspect(|_| count += 1));
    count
}

pub(crate) struct Executable<W> {
    threaded: Threaded<W>,
    native: OnceBox<Native<W>>,
    /// Its interpreted runs on units that have a code generator.
    runs: AtomicU32,
    was_tried: AtomicBool,
    /// A trivial one is not kept: a host may hold a million goals.
    graph: Option<Box<Graph<W>>>,
    pub(crate) outputs: Box<[Output]>,
}

impl<W: Width> Executable<W> {
    /// How many words of the stack must lie above a window's start, besides one for each unit of fuel.
    pub(crate) const MARGIN: usize = 2 * WINDOW;

    pub(crate) fn new(code: TypedCode<W>) -> Self {
        let (native, runs, was_tried) = Default::default();
        let threaded = W::thread(&code);
        let graph = (!code.graph.is_trivial()).then(|| Box::new(code.graph));
        Self { threaded, native, runs, was_tried, graph, outputs: code.outputs }
    }

    #[inline(always)]
    pub(crate) fn graph(&self) -> &Graph<W> {
        self.graph.as_deref().unwrap_or(Graph::TRIVIAL)
    }

    /// Its native code, if it has some and the unit runs that.
    #[inline(always)]
    pub(crate) fn native(
        &self,
        tiering: Option<&Tiering>,
        count_a_run: impl FnOnce(&Tiering),
    ) -> Option<&Native<W>> {
        let tiering = tiering.filter(|_| cfg!(feature = "native"))?;
        self.native.get().or_else(|| {
            core::hint::cold_path();
            count_a_run(tiering);
            self.native.get()
        })
    }

    /// Counts runs, or after enough of them generates the code and says so. Only one thread ever
    /// tries, and the others do not wait for it.
    pub(crate) fn count(
        &self,
        runs: u32,
        tiering: &Tiering,
        code: impl FnOnce() -> Option<TypedCode<W>>,
    ) -> bool {
        let earlier = self.runs.load(Relaxed);
        if earlier < tiering.threshold {
            // Threads may lose a count between them, which costs less than an atomic addition.
            self.runs.store(earlier.saturating_add(runs), Relaxed);
            return false;
        }
        let is_first = !self.was_tried.load(Relaxed) && !self.was_tried.swap(true, Relaxed);
        let native =
            is_first.then(code).flatten().and_then(|code| W::generate(&*tiering.generator, &code));
        native.is_some_and(|native| self.native.set(Box::new(native)).is_ok())
    }

    /// Runs the first block alone, on the inputs in the window, and gives the last action's bits.
    #[inline(always)]
    pub(crate) fn run_first_block(
        &self,
        native: Option<&Native<W>>,
        window: &mut [W; WINDOW],
        last_input: W,
    ) -> Result<i64, Halt> {
        window[Slot::HALT.index()] = W::zero();
        let bits = match native {
            Some(native) => native.run(window, last_input, None),
            None => self.threaded.run_first_block(window, last_input).low_half(),
        };
        // Code that halts returns this, which spares other runs a look at the window.
        if bits != i64::MIN {
            return Ok(bits);
        }
        core::hint::cold_path();
        match Halt::in_window(window) {
            Halt::Finished => Ok(bits),
            halt => Err(halt),
        }
    }

    /// Runs from the top of a block until it halts.
    #[inline(always)]
    pub(crate) fn run(
        &self,
        native: Option<&Native<W>>,
        (stack, choices): (&mut [W], &mut [i64]),
        last_input: W,
        control: &mut Control,
    ) -> Halt {
        if !self.graph().sites.is_empty() {
            // A call costs at least as much fuel as it takes words, so no window can pass the end.
            let Some(room) = stack.len().checked_sub(control.place + Self::MARGIN) else {
                return Halt::FallBack(control.block);
            };
            control.fuel = control.fuel.min(room.try_into().unwrap_or(i32::MAX));
        }
        stack[control.place + Slot::HALT.index()] = W::zero();
        match native {
            Some(native) => {
                control.choices = choices.as_mut_ptr();
                native.run(stack, last_input, Some(control));
            }
            None => self.threaded.run(self.graph(), (stack, choices), last_input, control),
        }
        Halt::in_window(&stack[control.place..])
    }
}
