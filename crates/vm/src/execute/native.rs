//! Where a code generator plugs in. It is handed the same [`Form`] that the chain is made from.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{Arc, OnceLock};

use wamalu_value::word::{Reciprocal, Word};

use super::frame::Frame;
use crate::rules::Op;
use crate::rules::word::{Untagged, execute};
use crate::specialise::{Form, Node, Operand};

/// What runs a unit's compiled code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// The interpreter alone.
    Interpreter,
    /// Native code where it can answer, and the interpreter where it cannot.
    Native,
}

/// What a unit or a program may own without losing any of its auto traits.
pub trait Shareable: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {}

impl<T: Debug + Send + Sync + UnwindSafe + RefUnwindSafe> Shareable for T {}

/// Turns forms into native code. With `None`, a form stays interpreted.
pub trait Generator: Shareable {
    /// Code on 64-bit words.
    fn narrow(&self, form: &Form<i64>) -> Option<Native<i64>>;

    /// Code on 128-bit words.
    fn wide(&self, form: &Form<i128>) -> Option<Native<i128>>;
}

/// Runs a form whose inputs are in the frame. The last input is also the second argument.
///
/// It leaves each output in its slot and returns the last node's bits. To end early, it writes a
/// [`Stop`](crate::backend::Stop) at [`Frame::STOP_OFFSET`] and returns `i64::MIN`. A 128-bit form has no
/// use for the second argument, and leaves the last node's bits in [`Frame::RESULT`] instead.
pub type Function<W> = extern "C" fn(&mut Frame<W>, i64) -> i64;

/// A function with the memory that it lives in. The function never leaves it, and so cannot be
/// called once that is freed.
#[derive(Debug)]
pub struct Native<W> {
    function: Function<W>,
    _memory: Box<dyn Shareable>,
}

impl<W: Word> Native<W> {
    /// Ties a function to whatever keeps it valid.
    pub fn new(function: Function<W>, memory: impl Shareable + 'static) -> Self {
        Self { function, _memory: Box::new(memory) }
    }

    /// What a handler would give.
    #[inline(always)]
    pub(crate) fn run(&self, frame: &mut Frame<W>, last_input: W) -> W {
        match (self.function)(frame, last_input.low_half()) {
            bits if W::BITS == i64::BITS => bits.into(),
            i64::MIN => W::min_value(),
            _ => frame[Frame::<W>::RESULT],
        }
    }
}

/// Carries out one node for native code that has no instructions for it, with its operands and
/// its result in their slots. `false` means that it steps aside.
pub extern "C" fn perform<W: Word>(frame: &mut Frame<W>, node: &Node<W>) -> bool {
    let [left, right] = [node.left, node.right].map(|operand| match operand {
        Operand::Slot(slot) => Untagged::from_bits(frame[slot]),
        Operand::Word(word) => Untagged::from_bits(word),
        Operand::Float(float) => Untagged::from_bits(W::holding_float(float)),
    });
    let reciprocal = match node.op {
        Op::DivideByConstant(_) => Reciprocal::of(right.word.low_half()),
        _ => None,
    };
    let result = execute(node.op, left, right, reciprocal.unwrap_or_default());
    result.map(|result| frame[node.result] = result.word).is_ok()
}

/// A variant's way to native code.
pub(crate) struct Promotion<W> {
    /// Its interpreted runs on units that have a generator.
    runs: AtomicU32,
    was_tried: AtomicBool,
    native: OnceLock<Native<W>>,
}

impl<W> Promotion<W> {
    pub(crate) fn new() -> Self {
        Self { runs: AtomicU32::new(0), was_tried: AtomicBool::new(false), native: OnceLock::new() }
    }

    #[inline(always)]
    pub(crate) fn native(&self) -> Option<&Native<W>> {
        self.native.get()
    }

    /// Counts a run, or after `patience` of them generates the code. Only one thread ever tries,
    /// and the others do not wait for it.
    pub(crate) fn count_run(&self, patience: u32, generate: impl FnOnce() -> Option<Native<W>>) {
        let runs = self.runs.load(Relaxed);
        if runs < patience {
            // Threads may lose a count between them, which costs less than an atomic addition.
            self.runs.store(runs + 1, Relaxed);
        } else if !self.was_tried.load(Relaxed)
            && !self.was_tried.swap(true, Relaxed)
            && let Some(native) = generate()
        {
            self.native.get_or_init(|| native);
        }
    }
}

/// A unit's generator, and how many runs of a variant it waits for.
#[derive(Clone)]
pub(crate) struct Tiering {
    pub(crate) generator: Arc<dyn Generator>,
    pub(crate) patience: u32,
}
