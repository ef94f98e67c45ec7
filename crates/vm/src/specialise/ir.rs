//! Typed code: actions on bare words and floats, whose types are known beforehand.
//!
//! A decimal's scale is part of its type, so decimal arithmetic is integer arithmetic on
//! coefficients here. Whatever the flags, a float's zero has its sign until it becomes a number again.
//!
//! Actions come in blocks. A block is a tree: it is entered at its top, its tests branch forward, and
//! each of its paths ends in a [`Transfer`]. Until then it only writes to fresh slots, and it changes
//! choice points only just before. So an action that has no answer can fall back: wider words, or the
//! general loop, run the block again.
//!
//! A goal without calls is one block. Its last path needs no transfer, and just ends.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;

use wamalu_opcode::{Label, Local, Register};
use wamalu_value::inline::Tag;
use wamalu_value::word::Word;

pub use super::choice_point::ChoicePoint;
pub use super::slot::Slot;
use crate::rules::Op;
use crate::table::Table;

macro_rules! indices {
    ($($(#[$about:meta])* $name:ident($bits:ty))*) => {$(
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[repr(transparent)]
        pub struct $name(pub $bits);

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
    /// A place in [`TypedCode::actions`].
    ActionIndex(u16)
    /// A place in [`Graph::blocks`].
    BlockIndex(u16)
    /// A place in [`Graph::exits`].
    ExitIndex(u16)
    /// A place in [`Graph::sites`].
    SiteIndex(u8)
    /// How a call ends: 0 for failure, or else one more than a place in [`Graph::successes`].
    OutcomeIndex(u16)
}

impl BlockIndex {
    /// Where typed code is entered.
    pub const ENTRY: Self = Self(0);
}

impl SiteIndex {
    /// The link of a window whose caller is the general loop or the host.
    pub const OUTSIDE: Self = Self(u8::MAX);
}

impl OutcomeIndex {
    /// The call fails.
    pub const FAILURE: Self = Self(0);
    /// How many outcomes typed code can tell apart.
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

impl<W: Word> Operand<W> {
    /// Its bits, as a window would hold them.
    #[inline(always)]
    pub(crate) fn read(self, window: &[W]) -> W {
        match self {
            Self::Slot(slot) => window[slot.index()],
            Self::Word(word) => word,
            Self::Float(float) => W::holding_float(float),
        }
    }
}

/// One operation, with its operands and the place for its result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node<W> {
    /// What it does.
    pub op: Op,
    /// The first operand, or the only one.
    pub left: Operand<W>,
    /// The second operand.
    pub right: Operand<W>,
    /// A fresh slot, unless it is a test.
    pub result: Slot,
}

/// A load of one word from a table. It falls back if there is no such word.
#[derive(Clone, Debug)]
pub struct Fetch {
    /// Kept here, so that native code can hold its address.
    pub table: Arc<Table>,
    /// Holds the index of the row's first word.
    pub row: Slot,
    /// How far into the row the word is.
    pub offset: u32,
    /// The type of the word.
    pub tag: Tag,
    /// A fresh slot.
    pub result: Slot,
}

/// Work that gives an integer, and takes more operands than a [`Node`] has.
#[derive(Clone, Debug)]
pub enum Routine {
    /// `powm/3` of a base, an exponent and a modulus.
    PowerModulo([Slot; 3]),
    /// The next row that matches some keys.
    Find {
        /// The table to search.
        table: Arc<Table>,
        /// Holds the row to search on from.
        after: Slot,
        /// Where the keys are, with their types.
        keys: Box<[(Slot, Tag)]>,
    },
}

impl Routine {
    /// The slots that it reads.
    pub fn operands(&self) -> Vec<Slot> {
        match self {
            Self::PowerModulo(operands) => operands.into(),
            Self::Find { after, keys, .. } => keys.iter().map(|it| it.0).chain([*after]).collect(),
        }
    }
}

/// What a new cell of the heap holds.
#[derive(Clone, Copy, Debug)]
pub enum Allocation {
    /// A list's.
    Cell {
        /// Holds its head.
        head: Slot,
        /// Holds its tail.
        tail: Slot,
    },
    /// The float in this slot.
    Float(Slot),
}

/// A list that is taken apart.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    /// Holds the heap word.
    pub list: Slot,
    /// A fresh slot.
    pub head: Slot,
    /// Another.
    pub tail: Slot,
}

/// One thing that a block does.
#[derive(Clone, Debug)]
pub enum Action<W> {
    /// Computes a value, or falls back.
    Compute(Node<W>),
    /// A node that has no result. If its test does not hold, the block goes on from that later
    /// action; with none, the whole run fails.
    Test(Node<W>, Option<ActionIndex>),
    /// Reads a table.
    Fetch(Fetch),
    /// Puts the result of a routine into a slot, or falls back.
    Routine(Routine, Slot),
    /// Takes a list cell apart. If it is none, the block goes on from that later action.
    Split(Split, ActionIndex),
    /// Puts the heap word of a new cell into a slot, or falls back if there is no room.
    Allocate(Allocation, Slot),
    /// Reads the float that a heap word stands for, or falls back.
    Unbox {
        /// Holds the heap word.
        boxed: Slot,
        /// A fresh slot.
        result: Slot,
    },
    /// Puts the height of the stack of choice points into a slot.
    Mark(Slot),
    /// Drops the choice points above the height in a slot, or falls back.
    Cut(Slot),
    /// Pushes a choice point, or falls back if there is no room.
    Push(ChoicePoint),
    /// Pops the latest choice point if it is like this one. If not, the block goes on from that later
    /// action.
    Pop(ChoicePoint, ActionIndex),
    /// Ends a path, after moving each of the values to its slot, all at once.
    Transfer(Transfer, Vec<Move>),
}

/// A value on its way from one block to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    /// Where the block that ends has it.
    pub from: Slot,
    /// Where the next block wants it.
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
    /// Out of typed code.
    Exit(ExitIndex),
    /// To wider words or the general loop, which run this block again.
    FallBack,
}

/// The frame that the general loop would have at some instruction.
#[derive(Clone, Debug, PartialEq)]
pub struct FrameState<W> {
    /// That instruction.
    pub at: Label,
    /// How many values the frame holds.
    pub depth: usize,
    /// Those of them that will be used.
    pub values: Vec<LiveValue<W>>,
}

/// One of a [`FrameState`]'s values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LiveValue<W> {
    /// Its place in the frame.
    pub local: Local,
    /// Its place in typed code.
    pub operand: Operand<W>,
    /// Its type.
    pub tag: Tag,
}

/// A tree of actions.
#[derive(Clone, Debug)]
pub struct Block<W> {
    /// Its parameters, each in a slot.
    pub state: FrameState<W>,
    /// Its first action. Its last is the one before the next block's first.
    pub start: ActionIndex,
    /// The most actions on one of its paths, or the most words that one adds to the stack.
    pub cost: u8,
    /// The calls that it may return to.
    pub callers: Vec<SiteIndex>,
}

/// A way out of typed code.
#[derive(Clone, Debug)]
pub struct Exit<W> {
    /// What the host is to be given first.
    pub outputs: Box<[Output]>,
    /// Where the general loop carries on, unless the run is over.
    pub state: Option<FrameState<W>>,
}

/// A call that is not a last one.
#[derive(Clone, Debug)]
pub struct CallSite<W> {
    /// The block that it enters.
    pub callee: BlockIndex,
    /// How far up the callee's window is. The caller's values wait below that.
    pub shift: u8,
    /// The caller's frame after a success, but for the results.
    pub after: FrameState<W>,
    /// Where the caller goes after a failure.
    pub otherwise: Label,
    /// The block for each outcome. Where there is none, the general loop carries on.
    pub continuations: [Option<BlockIndex>; OutcomeIndex::COUNT],
}

/// How blocks lead to each other, to the general loop and to the host.
#[derive(Clone, Debug)]
pub struct Graph<W> {
    /// In the order of their actions.
    pub blocks: Vec<Block<W>>,
    /// What [`Transfer::Exit`] names.
    pub exits: Vec<Exit<W>>,
    /// What [`Transfer::Call`] names.
    pub sites: Vec<CallSite<W>>,
    /// The types of the results, for each way in which a call can succeed.
    pub successes: Vec<Vec<Tag>>,
    /// The blocks that the general loop can enter, in the order of their instructions.
    pub(crate) by_label: Vec<(Label, BlockIndex)>,
    /// The block that gives the host a further answer, by a `Redo` in place of the main part's call.
    /// It has no frame, and no instruction stands for it.
    pub(crate) next_answer: Option<BlockIndex>,
}

impl<W: 'static> Graph<W> {
    /// An empty one, which stands for any that [`is_trivial`](Self::is_trivial).
    pub(crate) const TRIVIAL: Self = Self {
        blocks: Vec::new(),
        exits: Vec::new(),
        sites: Vec::new(),
        successes: Vec::new(),
        by_label: Vec::new(),
        next_answer: None,
    };

    /// Whether it only says that the code starts at its first action, as most goals' graphs do.
    pub(crate) fn is_trivial(&self) -> bool {
        matches!((&self.blocks[..], &self.exits[..]), ([only], []) if only.state.at == Label::START)
    }

    /// The frame at the top of a block, and its first action.
    #[inline(always)]
    pub(crate) fn top_of(&self, block: BlockIndex) -> (&FrameState<W>, ActionIndex) {
        let start = const { &FrameState { at: Label::START, depth: 0, values: Vec::new() } };
        self.blocks.get(block.index()).map_or((start, ActionIndex(0)), |it| (&it.state, it.start))
    }

    /// The blocks that start at an instruction, and take none of the host's registers.
    #[inline]
    pub(crate) fn blocks_at(&self, at: Label) -> impl Iterator<Item = BlockIndex> {
        let first = self.by_label.partition_point(|it| it.0 < at);
        self.by_label[first..].iter().take_while(move |it| it.0 == at).map(|it| it.1)
    }

    /// The types of an outcome's results, unless it is failure.
    #[inline]
    pub fn results(&self, outcome: OutcomeIndex) -> Option<&[Tag]> {
        self.successes.get(outcome.index().checked_sub(1)?).map(Vec::as_slice)
    }

    /// The outcome whose results have these types, if there is one.
    pub fn outcome_of(&self, tags: &[Tag]) -> Option<OutcomeIndex> {
        self.successes.iter().position(|it| it == tags).map(|place| OutcomeIndex(place as u16 + 1))
    }
}

/// A register, and the type that it must hold on entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Input {
    /// One of the host's.
    pub register: Register,
    /// The type that the code was made for.
    pub tag: Tag,
}

/// The slot and type of a value for the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Output {
    /// What to unify it with. An expression's value has none, and is that of the last action.
    pub register: Option<Register>,
    /// Where the code leaves it.
    pub slot: Slot,
    /// Its type.
    pub tag: Tag,
}

/// Code that is specialised for the types that it is entered with, and for the word `W`.
#[derive(Clone, Debug)]
pub struct TypedCode<W> {
    /// In the order of their slots, which come before those of the first block's parameters. The last
    /// is passed in a CPU register too.
    pub inputs: Box<[Input]>,
    /// Never empty.
    pub actions: Vec<Action<W>>,
    /// The blocks that they make up.
    pub graph: Graph<W>,
    /// What the host is to be given if the code runs past its last action.
    pub outputs: Box<[Output]>,
}

impl<W> TypedCode<W> {
    /// The slot of the last input, if there is one.
    pub fn last_input_slot(&self) -> Option<Slot> {
        self.inputs.len().checked_sub(1).map(Slot::of_parameter)
    }
}
