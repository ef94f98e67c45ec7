//! Where a code generator plugs in. It is handed the same [`TypedCode`] that threaded code is made from.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::cell::Cell;
use core::fmt::Debug;
use core::panic::{RefUnwindSafe, UnwindSafe};

use wamalu_value::word::{Reciprocal, Word};

use super::routines;
use super::window::{Control, WINDOW};
use crate::rules::word::{Untagged, execute};
use crate::specialise::ir::{Action, Node, TypedCode};

/// What runs a unit's compiled code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// The interpreter alone.
    #[default]
    Interpreter,
    /// Native code where it can answer, and the interpreter where it cannot.
    Native,
}

/// What a unit or a program may own without losing any of its auto traits.
pub trait Shareable: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {}

impl<T: Debug + Send + Sync + UnwindSafe + RefUnwindSafe> Shareable for T {}

/// Turns typed code into native code. With `None`, it stays interpreted.
pub trait CodeGenerator: Shareable {
    /// Code on 64-bit words.
    fn narrow(&self, code: &TypedCode<i64>) -> Option<Native<i64>>;

    /// Code on 128-bit words.
    fn wide(&self, code: &TypedCode<i128>) -> Option<Native<i128>>;
}

/// Runs typed code in a window, given the low half of its last input again.
///
/// It leaves each output in its slot. If it runs past its last action it returns the low half of
/// that action's bits. Otherwise it returns `i64::MIN`, and leaves a [`Halt::code`](super::Halt::code)
/// in the window that it is then in.
pub type Function<W> = extern "C" fn(*mut W, i64, Option<&mut Control>) -> i64;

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

    /// The stack has room for the fuel, and below the window only what this code's calls have left.
    #[inline(always)]
    pub(super) fn run(&self, stack: &mut [W], last_input: W, control: Option<&mut Control>) -> i64 {
        let window = stack.as_mut_ptr().wrapping_add(control.as_ref().map_or(0, |it| it.place));
        (self.function)(window, last_input.low_half(), control)
    }
}

/// Carries out one node for native code that has no instructions for it, with its operands and
/// its result in their slots. `false` means that it falls back.
pub extern "C" fn perform<W: Word>(window: &mut [W; WINDOW], node: &Node<W>) -> bool {
    let [left, right] = [node.left, node.right].map(|it| Untagged::from_bits(it.read(window)));
    // Native code has instructions for every constant divisor.
    let result = execute(node.op, left, right, Reciprocal::default());
    result.map(|result| window[node.result.index()] = result.word).is_ok()
}

/// The same for a routine.
pub extern "C" fn perform_routine<W: Word>(window: &mut [W; WINDOW], action: &Action<W>) -> bool {
    let Action::Routine(routine, result) = action else { return false };
    routines::perform(routine, *result, Cell::from_mut(window).as_array_of_cells())
}

/// A unit's code generator, and after how many runs of a variant it is used.
#[derive(Clone)]
pub(crate) struct Tiering {
    pub(crate) generator: Arc<dyn CodeGenerator>,
    pub(crate) threshold: u32,
}
