//! The kind-specialised form of code: actions on bare words and floats.
//!
//! A decimal's scale is part of its type, so decimal arithmetic is integer arithmetic on
//! coefficients here. Whatever the flags, a float's zero has its sign until it becomes a number again.
//!
//! Actions come in blocks. A block is a tree: it is entered at its top, its tests branch forward, and
//! each of its paths ends in a [`Transfer`]. Until then it only writes to fresh slots. So an action
//! that has no answer can step aside, and another path can run the block again from its top.
//! Straight-line code is one block that has no transfer, and ends after its last action.

use alloc::vec::Vec;

use smallvec::SmallVec;
use wamalu_opcode::{Label, Local, Register};
use wamalu_value::inline::Tag;

use crate::rules::Op;

/// A place in the window on the stack that a block works in. There are just as many as a byte can
/// name, so that none needs a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(pub u8);

impl Slot {
    /// Holds zero, always.
    pub const ZERO: Self = Self(0);
    /// Its low 16 bits are the [`SiteIndex`] of the call to return to.
    pub const LINK: Self = Self(1);
    /// The first of a block's parameters, of a call's arguments, and of its results.
    pub const FIRST: Self = Self(2);
    /// The last that a value can have.
    pub const LAST: Self = Self(253);
    /// Where native code leaves a result that is too wide to return.
    pub const RESULT: Self = Self(254);
    /// Where a run says why it stopped.
    pub const HALT: Self = Self(255);

    /// The slot of the parameter with this index.
    #[inline(always)]
    pub const fn of_parameter(index: usize) -> Self {
        Self((index as u8).wrapping_add(Self::FIRST.0))
    }

    /// Its index in the window.
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

macro_rules! indices {
    ($($(#[$about:meta])* $name:ident)*) => {$(
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(pub u16);

        impl $name {
            /// Its index in the list.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

indices! {
    /// A place in [`Form::actions`].
    ActionIndex
    /// A place in [`Map::blocks`].
    BlockIndex
    /// A place in [`Map::exits`].
    ExitIndex
    /// A place in [`Map::sites`].
    SiteIndex
    /// A place in [`Map::outcomes`].
    OutcomeIndex
}

impl BlockIndex {
    /// Where a form is entered.
    pub const ENTRY: Self = Self(0);
}

impl SiteIndex {
    /// The link of a window whose caller is the general loop.
    pub const OUTSIDE: Self = Self(u16::MAX);
}

impl OutcomeIndex {
    /// The call fails.
    pub const FAILURE: Self = Self(0);
    /// How many outcomes a form can tell apart.
    pub const COUNT: usize = 16;
}

/// Where an action finds an operand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand<W> {
    /// In a parameter's or an earlier node's slot.
    Slot(Slot),
    /// In the code.
    Word(W),
    /// In the code.
    Float(f64),
}

/// One operation, with its operands and the place for its result.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "the fields are as the sentence above")]
pub struct Node<W> {
    pub op: Op,
    pub left: Operand<W>,
    pub right: Operand<W>,
    pub result: Slot,
}

/// One thing that a block does.
#[derive(Clone, Debug)]
pub enum Action<W> {
    /// Computes a value, or steps aside.
    Compute(Node<W>),
    /// A node that has no result. If its test does not hold, the block goes on from that later
    /// action; with none, straight-line code fails.
    Test(Node<W>, Option<ActionIndex>),
    /// Ends a path, after moving each of the values to its slot, all at once.
    Transfer(Transfer, Vec<Move>),
}

/// A value on its way from one block to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the fields are as the sentence above")]
pub struct Move {
    pub from: Slot,
    pub to: Slot,
}

/// How a path through a block ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transfer {
    /// To another block, in the same window. A last call is one.
    Goto(BlockIndex),
    /// To the site's callee, in a window further up.
    Call(SiteIndex),
    /// To the block that the window's link has for this outcome.
    Return(OutcomeIndex),
    /// To the general loop, which carries on from here.
    Leave(ExitIndex),
    /// To another path, which runs this block again.
    Aside,
}

/// The frame that the general loop would have at some instruction.
#[derive(Clone, Debug, PartialEq)]
pub struct State<W> {
    /// That instruction.
    pub at: Label,
    /// How many values the frame holds.
    pub depth: usize,
    /// Those of them that will be used.
    pub values: Vec<Value<W>>,
}

/// One of a [`State`]'s values.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "its place in the frame, its place in the form, and its type")]
pub struct Value<W> {
    pub local: Local,
    pub operand: Operand<W>,
    pub tag: Tag,
}

/// A tree of actions.
#[derive(Clone, Debug)]
pub struct Block<W> {
    /// Its parameters, each in a slot.
    pub state: State<W>,
    /// Its first action. Its last is the one before the next block's first.
    pub start: ActionIndex,
    /// The most actions on one of its paths, or the most words that one adds to the stack.
    pub cost: u8,
    /// The calls that it may return to.
    pub callers: Vec<SiteIndex>,
}

/// A way out to the general loop.
#[derive(Clone, Debug)]
pub struct Exit<W> {
    /// Where that carries on.
    pub state: State<W>,
    /// What must be unified first.
    pub outputs: Vec<Output>,
}

/// A call that is not a last one.
#[derive(Clone, Debug)]
pub struct Site<W> {
    /// The block that it enters.
    pub callee: BlockIndex,
    /// How far up the callee's window is. The caller's values wait below that.
    pub shift: u8,
    /// The caller's frame after a success, but for the results.
    pub after: State<W>,
    /// Where the caller goes after a failure.
    pub otherwise: Label,
    /// The block for each outcome. Where there is none, the general loop carries on.
    pub continuations: [Option<BlockIndex>; OutcomeIndex::COUNT],
}

/// How a form's blocks lead to each other and to the general loop.
#[derive(Clone, Debug)]
pub struct Map<W> {
    /// In the order of their actions.
    pub blocks: Vec<Block<W>>,
    /// What [`Transfer::Leave`] names.
    pub exits: Vec<Exit<W>>,
    /// What [`Transfer::Call`] names.
    pub sites: Vec<Site<W>>,
    /// The types of the results, for each way in which a call can end.
    pub outcomes: Vec<Vec<Tag>>,
}

/// A register, and the type that it must hold on entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the fields are as the sentence above")]
pub struct Input {
    pub register: Register,
    pub tag: Tag,
}

/// A register, and the slot and type of the value to unify with it at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the fields are as the sentence above")]
pub struct Output {
    pub register: Register,
    pub slot: Slot,
    pub tag: Tag,
}

/// Code that is specialised for the types that it is entered with, and for the word `W`.
#[derive(Clone, Debug)]
pub struct Form<W> {
    /// In the order of their slots, which follow those of the first block's own parameters.
    pub inputs: SmallVec<[Input; 4]>,
    /// Never empty.
    pub actions: Vec<Action<W>>,
    /// How it ends.
    pub shape: Shape<W>,
}

/// How a [`Form`] ends.
#[derive(Clone, Debug)]
pub enum Shape<W> {
    /// After its last action, having done the whole of a program.
    Straight {
        /// In the order of the goals.
        outputs: SmallVec<[Output; 4]>,
        /// The type of an expression's value, which the last action gives.
        result: Tag,
    },
    /// By its transfers.
    Blocks(Map<W>),
}
