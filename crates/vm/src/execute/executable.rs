//! Typed code that is ready to run, as threaded code or as the native code that it is given.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::Cell;

use wamalu_value::word::Word;

use super::handlers::together;
use super::native::{CodeGenerator, Native};
use super::step::{Handler, Link, Run, Step, Tables};
use super::threaded::{Threaded, thread};
use super::transfers::leave;
use super::window::{Control, Halt, WINDOW};
use crate::specialise::ir::{
    BlockIndex, Exit, FrameState, Graph, Output, SiteIndex, Slot, TypedCode,
};

/// About how many handlers may call each other before they all return. Unoptimised, each takes a
/// frame of the host's stack.
const CHAIN_LENGTH: i32 = if cfg!(debug_build) { 32 } else { 1024 };

/// A word that typed code can run on.
pub(crate) trait Width: Word {
    /// Not generic, so that the handlers are compiled in this crate alone.
    fn thread(code: &TypedCode<Self>) -> Threaded<Self>;

    fn generate(generator: &dyn CodeGenerator, code: &TypedCode<Self>) -> Option<Native<Self>>;
}

impl Width for i64 {
    fn thread(code: &TypedCode<Self>) -> Threaded<Self> {
        thread(code, together)
    }

    fn generate(generator: &dyn CodeGenerator, code: &TypedCode<Self>) -> Option<Native<Self>> {
        generator.narrow(code)
    }
}

impl Width for i128 {
    fn thread(code: &TypedCode<Self>) -> Threaded<Self> {
        thread(code, |_, _| None)
    }

    fn generate(generator: &dyn CodeGenerator, code: &TypedCode<Self>) -> Option<Native<Self>> {
        generator.wide(code)
    }
}

/// For tests: how many steps of the threaded code share their handler with the next.
pub(crate) fn fused_steps(code: &TypedCode<i64>) -> usize {
    let mut count = 0;
    thread(code, |first, second| together(first, second).inspect(|_| count += 1));
    count
}

/// The memory that typed code works on.
pub(crate) struct Stacks<'a, W> {
    pub(crate) stack: &'a mut [W],
    pub(crate) choices: &'a mut [i64],
    pub(crate) heap: &'a mut [i64],
}

pub(crate) struct Executable<W> {
    /// A copy of the first step's, which spares the host's code a test and a load.
    handler: Handler<W>,
    steps: Box<[Step<W>]>,
    /// Those of a trivial graph are not kept: a host may hold a million goals.
    tables: Option<Box<Tables<W>>>,
    outputs: Box<[Output]>,
}

impl<W: Width> Executable<W> {
    /// How many words of the stack must lie above a window's start, besides one for each unit of fuel.
    pub(crate) const MARGIN: usize = 2 * WINDOW;

    pub(crate) fn new(code: TypedCode<W>) -> Self {
        let ((steps, large), graph) = (W::thread(&code), code.graph);
        let tables = (!graph.is_trivial()).then(|| {
            let sites = (0..graph.sites.len() as u8).map(SiteIndex);
            let links = sites.map(|site| Link::likeliest(&graph, site)).collect();
            Box::new(Tables { graph, links, large })
        });
        let handler = steps.first().map_or(leave as Handler<W>, |first| first.handler);
        Self { handler, steps, tables, outputs: code.outputs }
    }

    #[inline(always)]
    fn tables(&self) -> &Tables<W> {
        let none =
            const { &Tables { graph: Graph::TRIVIAL, links: Vec::new(), large: Vec::new() } };
        self.tables.as_deref().unwrap_or(none)
    }

    #[inline(always)]
    pub(crate) fn graph(&self) -> &Graph<W> {
        &self.tables().graph
    }

    /// If the code has left by an exit or run past its last action: what the host is to be given, and
    /// where the general loop carries on unless the run is over.
    #[inline(always)]
    pub(crate) fn exit(&self, halt: Halt) -> Option<(&[Output], Option<&FrameState<W>>)> {
        match halt {
            Halt::Finished => Some((&self.outputs, None)),
            Halt::Exit(index) => {
                let Exit { outputs, state } = &self.graph().exits[index.index()];
                Some((outputs, state.as_ref()))
            }
            _ => None,
        }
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
            None => {
                let (window, float) =
                    (Cell::from_mut(window).as_array_of_cells(), last_input.held_float());
                (self.handler)(&self.steps, window, None, last_input, float).low_half()
            }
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
        Stacks { stack, choices, heap }: Stacks<'_, W>,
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
                (control.choices, control.heap) = (choices.as_mut_ptr(), heap.as_mut_ptr());
                native.run(stack, last_input, Some(control));
            }
            None => self.interpret(Stacks { stack, choices, heap }, last_input, control),
        }
        Halt::in_window(&stack[control.place..])
    }

    /// Runs threaded code until it halts or the fuel is spent.
    #[inline]
    fn interpret(
        &self,
        Stacks { stack, choices, heap }: Stacks<'_, W>,
        input: W,
        control: &mut Control,
    ) {
        let (graph, choices) = (self.graph(), Cell::from_mut(choices).as_slice_of_cells());
        let Some(standing) = choices.first_chunk() else {
            stack[control.place + Slot::HALT.index()] = Halt::FallBack(control.block).code().into();
            return;
        };
        let run = Run {
            steps: &self.steps,
            tables: self.tables(),
            stack: Cell::from_mut(stack).as_slice_of_cells(),
            choices,
            standing,
            heap: Cell::from_mut(heap).as_slice_of_cells(),
            fuel: Cell::new(0),
            last_window: Cell::new(control.place),
            next_step: Cell::new(graph.top_of(control.block).1.0),
        };
        while let Some(window) = run.window_at(control.place) {
            let steps = &self.steps[usize::from(run.next_step.get())..];
            let allowance = control.fuel.min(CHAIN_LENGTH);
            run.fuel.set(allowance);
            (steps[0].handler)(steps, window, Some(&run), input, input.held_float());
            control.fuel -= allowance - run.fuel.get();
            control.place = run.last_window.get();
            let halt = &run.stack[control.place + Slot::HALT.index()];
            if halt.get().low_half() != Halt::Paused(BlockIndex::ENTRY).code() {
                return;
            } else if control.fuel <= 0 {
                let block = graph.blocks.partition_point(|it| it.start.0 < run.next_step.get());
                return halt.set(Halt::Paused(BlockIndex(block as u16)).code().into());
            }
        }
    }
}
