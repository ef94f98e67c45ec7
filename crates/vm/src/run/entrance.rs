//! The places where the general loop can hand over to untagged code: the start of a procedure, and
//! wherever it has just done what such code cannot.

use alloc::boxed::Box;
use alloc::vec::Vec;

use once_cell::race::OnceBox;
use smallvec::SmallVec;
use wamalu_opcode::{Instruction, Label, Local, Register};
use wamalu_value::inline::Tag;

use super::variant::{Source, Variants};
use crate::compile::Bytecode;
use crate::execute::native::Tiering;
use crate::execute::{Executable, Width};
use crate::specialise::form::{Form, Input, Map, Operand, Shape, Slot, State, Value};
use crate::specialise::{Liveness, specialise_blocks, stretch};

/// The general loop is through a stretch with fewer operations sooner than it could hand it over.
const MIN_OPERATIONS: usize = 6;

/// Those of one program, each made when it is first reached.
pub(super) struct Entrances {
    liveness: Liveness,
    at: Box<[OnceBox<Option<Entrance>>]>,
}

pub(super) struct Entrance {
    at: Label,
    /// The values that untagged code takes from the frame, and then those from the host.
    pub(super) locals: Box<[Local]>,
    pub(super) registers: SmallVec<[Register; 4]>,
    pub(super) narrow: Variants<Blocks<i64>>,
    pub(super) wide: Variants<Blocks<i128>>,
}

/// All that can be reached from an entrance, for the types of what it takes.
pub(super) struct Blocks<W> {
    pub(super) tags: Box<[Tag]>,
    pub(super) executable: Executable<W>,
    /// `None` for types that have no form, so that they are tried once.
    pub(super) map: Option<Map<W>>,
    at: Label,
}

impl Entrances {
    pub(super) fn new(code: &Bytecode) -> Self {
        Self {
            liveness: Liveness::of(code),
            at: code.instructions().iter().map(|_| OnceBox::new()).collect(),
        }
    }

    /// The entrance before an instruction, if there can be one and it is worth having.
    #[inline]
    pub(super) fn get(&self, code: &Bytecode, at: Label) -> Option<&Entrance> {
        self.at.get(at.index())?.get_or_init(|| Box::new(self.make(code, at))).as_ref()
    }

    fn make(&self, code: &Bytecode, at: Label) -> Option<Entrance> {
        let mut registers = SmallVec::new();
        if code.procedures().first().is_none_or(|first| at < first.start) {
            let instructions;
            (instructions, registers) = stretch(code, at)?;
            let is_work =
                |it: &&Instruction| matches!(it, Instruction::Apply(_) | Instruction::Test(..));
            instructions.iter().filter(is_work).nth(MIN_OPERATIONS - 1)?;
        }
        let locals: Box<[_]> = self.liveness.at(at)?.collect();
        let fits = Slot::FIRST.index() + locals.len() + registers.len() <= Slot::LAST.index();
        fits.then(|| Entrance {
            at,
            locals,
            registers,
            narrow: Variants::default(),
            wide: Variants::default(),
        })
    }

    fn form<W: Width>(
        &self,
        source: &Source,
        entrance: &Entrance,
        tags: &[Tag],
    ) -> Option<Form<W>> {
        let (own, hosts) = tags.split_at(entrance.locals.len());
        let value = |(index, (&local, &tag))| Value {
            local,
            operand: Operand::Slot(Slot::of_parameter(index)),
            tag,
        };
        let values = entrance.locals.iter().zip(own).enumerate().map(value).collect();
        let state = State { at: entrance.at, depth: self.liveness.depth(entrance.at), values };
        let inputs: Vec<_> = entrance
            .registers
            .iter()
            .zip(hosts)
            .map(|(&register, &tag)| Input { register, tag })
            .collect();
        specialise_blocks((&source.code, &source.rules), &self.liveness, state, &inputs)
    }

    #[cold]
    pub(super) fn variant<W: Width>(
        &self,
        source: &Source,
        entrance: &Entrance,
        tags: &[Tag],
    ) -> Blocks<W> {
        let form = self.form(source, entrance, tags);
        let executable = Executable::new(form.as_ref());
        let map = form
            .and_then(|form| if let Shape::Blocks(map) = form.shape { Some(map) } else { None });
        Blocks { tags: tags.into(), executable, map, at: entrance.at }
    }

    /// Counts runs of a variant toward its native code.
    #[cold]
    pub(super) fn warm_up<W: Width>(
        &self,
        source: &Source,
        variant: &Blocks<W>,
        runs: u32,
        tiering: &Tiering,
    ) {
        let form = || self.form(source, self.get(&source.code, variant.at)?, &variant.tags);
        source.warm_up(&variant.executable, runs, tiering, form);
    }
}
