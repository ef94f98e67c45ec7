//! Where a code generator plugs in. It is handed the same [`Form`] that the chain is made from.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt::Debug;
use core::panic::{RefUnwindSafe, UnwindSafe};

use wamalu_value::word::{Reciprocal, Word};

use super::window::{Frame, Halt, WINDOW};
use crate::rules::Op;
use crate::rules::word::{Untagged, execute};
use crate::specialise::form::{BlockIndex, Form, Node, Operand, Slot};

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

/// Turns forms into native code. With `None`, a form stays interpreted.
pub trait Generator: Shareable {
    /// Code on 64-bit words.
    fn narrow(&self, form: &Form<i64>) -> Option<Native<i64>>;

    /// Code on 128-bit words.
    fn wide(&self, form: &Form<i128>) -> Option<Native<i128>>;
}

/// Runs a form in the window that the pointer leads to. To stop it leaves a [`Halt::code`] in
/// [`Slot::HALT`] of the window that it is then in.
///
/// Straight-line code is given its last input again. It leaves each output in its slot, and returns
/// the last action's bits, or `i64::MIN` if it stops early. On 128-bit words it has no use for the
/// argument, and leaves those bits in [`Slot::RESULT`].
///
/// Blocks are given the fuel in the upper half of the argument, and the block to start from in the
/// lower. They return by how many words the window has moved.
pub type Function<W> = extern "C" fn(*mut W, i64) -> i64;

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
    pub(super) fn run_straight(&self, frame: &mut Frame<W>, last_input: W) -> W {
        match (self.function)(frame.0.as_mut_ptr(), last_input.low_half()) {
            bits if W::BITS == i64::BITS => bits.into(),
            i64::MIN => W::min_value(),
            _ => frame[Slot::RESULT],
        }
    }

    /// The stack has room for the fuel, and below `place` only what this form's calls have left.
    #[inline]
    pub(super) fn run_blocks(
        &self,
        stack: &mut [W],
        place: usize,
        block: BlockIndex,
        fuel: i32,
    ) -> (Halt, usize) {
        let moved = (self.function)(
            stack.as_mut_ptr().wrapping_add(place),
            i64::from(fuel) << 32 | i64::from(block.0),
        );
        let place = place.wrapping_add_signed(moved as isize);
        (Halt::of_code(stack[place + Slot::HALT.index()].low_half()), place)
    }
}

/// Carries out one node for native code that has no instructions for it, with its operands and
/// its result in their slots. `false` means that it steps aside.
pub extern "C" fn perform<W: Word>(window: &mut [W; WINDOW], node: &Node<W>) -> bool {
    let [left, right] = [node.left, node.right].map(|operand| match operand {
        Operand::Slot(slot) => Untagged::from_bits(window[slot.index()]),
        Operand::Word(word) => Untagged::from_bits(word),
        Operand::Float(float) => Untagged::from_bits(W::holding_float(float)),
    });
    let reciprocal = match node.op {
        Op::DivideByConstant(_) => Reciprocal::of(right.word.low_half()),
        _ => None,
    };
    let result = execute(node.op, left, right, reciprocal.unwrap_or_default());
    result.map(|result| window[node.result.index()] = result.word).is_ok()
}

/// A unit's generator, and how many runs of a variant it waits for.
#[derive(Clone)]
pub(crate) struct Tiering {
    pub(crate) generator: Arc<dyn Generator>,
    pub(crate) patience: u32,
}
