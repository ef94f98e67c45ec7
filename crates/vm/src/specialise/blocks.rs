//! The general case: all that can be reached from one instruction, as blocks.
//!
//! A block is made for each instruction that is entered and each combination of types that it is
//! entered with. A call gets a block to come back to for each combination that its callee returns.

use alloc::vec;
use alloc::vec::Vec;

use wamalu_opcode::{Instruction, Label, Local, Procedure};
use wamalu_value::word::Word;
use wamalu_value::{Flags, Rules};

use super::builder::{Builder, Typing};
use super::form::{
    Action, ActionIndex, Block, BlockIndex, Exit, ExitIndex, Form, Input, Map, Move, Operand,
    OutcomeIndex, Shape, Site, SiteIndex, Slot, State, Transfer, Value,
};
use super::liveness::Liveness;
use super::trace::{Followed, Quotient, Trace};
use crate::compile::Bytecode;

/// What would take more blocks than these, in all or for one instruction, is left to the general
/// loop. A decimal whose scale grows at each step would never run out of types.
const MAX_BLOCKS: usize = 256;
const MAX_VERSIONS: usize = 8;

/// Until a block has this many actions, paths that meet each get a copy of what follows, which
/// spares them a transfer.
const MAX_COPIED: usize = 48;

/// The form that starts in this state, whose values are in the first slots, with `inputs` after them.
pub(crate) fn specialise_blocks<W: Word>(
    (code, rules): (&Bytecode, &Rules),
    liveness: &Liveness,
    entry: State<W>,
    inputs: &[Input],
) -> Option<Form<W>> {
    rules.admit_every_word(W::BITS).then_some(())?;
    let map = Map {
        blocks: Vec::new(),
        exits: Vec::new(),
        sites: Vec::new(),
        outcomes: vec![Vec::new()],
    };
    let mut graph = Graph { code, flags: &rules.flags, liveness, inputs, map, ends: Vec::new() };
    let mut actions = Vec::new();
    graph.block_for(entry)?;
    while graph.ends.len() < graph.map.blocks.len() {
        while graph.ends.len() < graph.map.blocks.len() {
            graph.build(&mut actions)?;
        }
        while graph.connect() {}
    }
    Some(Form { inputs: inputs.into(), actions, shape: Shape::Blocks(graph.map) })
}

struct Graph<'a, W> {
    code: &'a Bytecode,
    flags: &'a Flags,
    liveness: &'a Liveness,
    inputs: &'a [Input],
    map: Map<W>,
    /// The transfers of each block that has been built.
    ends: Vec<Vec<Transfer>>,
}

type End = (Transfer, Vec<Move>);

/// The values as parameters, in the slots from the one of this index up.
fn in_slots<W: Word>(values: &[Value<W>], first: usize) -> Option<Vec<Value<W>>> {
    let place = |(index, value): (usize, &Value<W>)| Value {
        operand: Operand::Slot(Slot::of_parameter(index)),
        ..*value
    };
    (Slot::FIRST.index() + first + values.len() <= Slot::LAST.index())
        .then(|| (first..).zip(values).map(place).collect())
}

/// What takes the values to those slots.
fn moves<W: Word>(
    builder: &mut Builder<'_, W>,
    values: &[Value<W>],
    first: usize,
) -> Option<Vec<Move>> {
    in_slots(values, first)?;
    let each = |(index, value): (usize, &Value<W>)| {
        Some(Move {
            from: builder.slot_of(value.tag.to_type().of(value.operand))?,
            to: Slot::of_parameter(index),
        })
    };
    (first..).zip(values).map(each).collect()
}

impl<W: Word> Graph<'_, W> {
    fn block_for(&mut self, state: State<W>) -> Option<BlockIndex> {
        let blocks = &mut self.map.blocks;
        let index = blocks.iter().position(|block| block.state == state).or_else(|| {
            let versions = blocks.iter().filter(|block| block.state.at == state.at).count();
            (blocks.len() < MAX_BLOCKS && versions < MAX_VERSIONS).then(|| {
                blocks.push(Block { state, start: ActionIndex(0), cost: 0, callers: Vec::new() });
                blocks.len() - 1
            })
        });
        index.map(|index| BlockIndex(index as u16))
    }

    /// Builds the first block that has not been built.
    fn build(&mut self, actions: &mut Vec<Action<W>>) -> Option<()> {
        let (index, start) = (self.ends.len(), actions.len());
        let state = &self.map.blocks[index].state;
        let slots = state.values.last().map_or(0, |last| match last.operand {
            Operand::Slot(slot) => slot.index() + 1 - Slot::FIRST.index(),
            _ => 0,
        });
        let mut builder = Builder::new(actions, self.flags, slots + self.inputs.len());
        let mut paths = vec![(Trace::new(state, Quotient::Untested), builder.mark(), None)];
        let (mut ends, mut cost) = (Vec::new(), 1);
        while let Some((mut trace, mark, test)) = paths.pop() {
            builder.resume(mark, test)?;
            let (transfer, moves) = loop {
                let is_large = builder.action_count() - start > MAX_COPIED;
                if is_large && self.liveness.is_target(trace.at) {
                    break self.go_to(&mut builder, &trace);
                }
                if trace.at == Label::FAIL || trace.at.index() == self.code.instructions().len() {
                    break self.finish(&trace);
                }
                match trace.follow(self.code, &mut builder, (self.inputs, slots)) {
                    Some(Followed::Wholly) => {}
                    Some(Followed::Branches(at)) => {
                        paths.push((
                            Trace { at, ..trace.clone() },
                            builder.mark(),
                            Some(builder.action_count() - 1),
                        ));
                    }
                    Some(Followed::Forks) => {
                        let other = Trace { quotient: Quotient::Fractional, ..trace.clone() };
                        paths.push((other, builder.mark(), Some(builder.action_count() - 1)));
                    }
                    Some(Followed::Not(Instruction::Jump(at))) => trace.at = at,
                    Some(Followed::Not(instruction)) => {
                        break self
                            .transfer(&mut builder, &trace, instruction)
                            .or_else(|| self.leave(&trace));
                    }
                    None => break None,
                }
            }
            .unwrap_or((Transfer::Aside, Vec::new()));
            let shift = if let Transfer::Call(site) = transfer {
                self.map.sites[site.index()].shift
            } else {
                0
            };
            cost = cost.max(builder.path_length()).max(shift);
            builder.end(transfer, moves);
            ends.push(transfer);
        }
        let block = &mut self.map.blocks[index];
        (block.start, block.cost) = (ActionIndex(start.try_into().ok()?), cost);
        self.ends.push(ends);
        u16::try_from(actions.len()).ok().map(drop)
    }

    fn is_in_main(&self) -> bool {
        self.code.procedures().first().is_none_or(|first| self.map.blocks[0].state.at < first.start)
    }

    /// Ends a path that has failed, or has run off the end of the main part.
    fn finish(&mut self, trace: &Trace<W>) -> Option<End> {
        if self.is_in_main() {
            self.leave(trace)
        } else {
            Some((Transfer::Return(OutcomeIndex::FAILURE), Vec::new()))
        }
    }

    fn state_of(&self, trace: &Trace<W>) -> Option<State<W>> {
        let values = trace.values(self.liveness.at(trace.at)?)?;
        Some(State { at: trace.at, depth: self.liveness.depth(trace.at), values })
    }

    fn leave(&mut self, trace: &Trace<W>) -> Option<End> {
        let index = ExitIndex(self.map.exits.len().try_into().ok()?);
        // What a run that fails has bound is of no account.
        let outputs = if trace.at == Label::FAIL { Vec::new() } else { trace.outputs.to_vec() };
        self.map.exits.push(Exit { state: self.state_of(trace)?, outputs });
        Some((Transfer::Leave(index), Vec::new()))
    }

    fn go_to(&mut self, builder: &mut Builder<'_, W>, trace: &Trace<W>) -> Option<End> {
        let state = self.state_of(trace)?;
        match self.block_for(State { values: in_slots(&state.values, 0)?, ..state }) {
            Some(block) => Some((Transfer::Goto(block), moves(builder, &state.values, 0)?)),
            None => self.leave(trace),
        }
    }

    /// The block that starts a procedure, and those of the arguments that it uses.
    fn callee(
        &mut self,
        trace: &Trace<W>,
        procedure: &Procedure,
    ) -> Option<(BlockIndex, Vec<Value<W>>)> {
        let all = trace.top(procedure.inputs as usize)?;
        let used = self.liveness.at(procedure.start)?.map(|local| all.get(local.index()).copied());
        let arguments: Vec<_> = used.collect::<Option<_>>()?;
        let (at, depth) = (procedure.start, procedure.locals as usize);
        Some((self.block_for(State { at, depth, values: in_slots(&arguments, 0)? })?, arguments))
    }

    /// `None` if the general loop must carry out the instruction.
    fn transfer(
        &mut self,
        builder: &mut Builder<'_, W>,
        trace: &Trace<W>,
        instruction: Instruction,
    ) -> Option<End> {
        match instruction {
            _ if self.is_in_main() => None,
            Instruction::Execute(procedure) => {
                let (block, arguments) = self.callee(trace, self.code.procedure(procedure))?;
                Some((Transfer::Goto(block), moves(builder, &arguments, 0)?))
            }
            // Only narrow words have a stack. Wide ones are for the few steps that need them.
            Instruction::Call(procedure, otherwise) if W::BITS == i64::BITS => {
                let procedure = self.code.procedure(procedure);
                let (at, depth) = (trace.at.next(), trace.frame.len() - procedure.inputs as usize);
                let live =
                    self.liveness.at_either(at, otherwise)?.filter(|local| local.index() < depth);
                let saved = trace.values(live)?;
                let shift = Slot::FIRST.index() + saved.len();
                let (callee, arguments) = self.callee(trace, procedure)?;
                let moves =
                    [moves(builder, &saved, 0)?, moves(builder, &arguments, shift)?].concat();
                let index = Some(self.map.sites.len()).filter(|&count| count < MAX_BLOCKS)?;
                let after = State { at, depth, values: in_slots(&saved, 0)? };
                let continuations = [None; OutcomeIndex::COUNT];
                self.map.sites.push(Site {
                    callee,
                    shift: shift as u8,
                    after,
                    otherwise,
                    continuations,
                });
                Some((Transfer::Call(SiteIndex(index as u16)), moves))
            }
            Instruction::Return(count) => {
                let results = trace.top(count as usize)?;
                let (outcomes, tags) =
                    (&mut self.map.outcomes, results.iter().map(|it| it.tag).collect());
                let known =
                    outcomes.iter().skip(1).position(|it| *it == tags).map(|index| index + 1);
                let index =
                    known.or(Some(outcomes.len())).filter(|&index| index < OutcomeIndex::COUNT)?;
                outcomes.extend(known.is_none().then_some(tags));
                Some((Transfer::Return(OutcomeIndex(index as u16)), moves(builder, &results, 0)?))
            }
            _ => None,
        }
    }

    /// Gives each call a block for each way in which it can end, and says whether any was lacking.
    fn connect(&mut self) -> bool {
        let mut was_lacking = false;
        for site in (0..self.map.sites.len() as u16).map(SiteIndex) {
            let mut reached = vec![self.map.sites[site.index()].callee];
            let mut is_reached = [false; MAX_BLOCKS];
            while let Some(block) = reached.pop() {
                if block.index() >= self.ends.len()
                    || core::mem::replace(&mut is_reached[block.index()], true)
                {
                    continue;
                }
                let callers = &mut self.map.blocks[block.index()].callers;
                if let Err(place) = callers.binary_search(&site) {
                    callers.insert(place, site);
                }
                for end in self.ends[block.index()].clone() {
                    match end {
                        Transfer::Goto(next) => reached.push(next),
                        Transfer::Call(inner) => reached
                            .extend(self.map.sites[inner.index()].continuations.iter().flatten()),
                        Transfer::Return(outcome) => {
                            was_lacking |= self.continue_after(site, outcome).is_some()
                        }
                        Transfer::Leave(_) | Transfer::Aside => {}
                    }
                }
            }
        }
        was_lacking
    }

    /// Adds the block for an outcome of a call, if there is none and can be one.
    fn continue_after(&mut self, index: SiteIndex, outcome: OutcomeIndex) -> Option<()> {
        let site = Some(&self.map.sites[index.index()])
            .filter(|it| it.continuations[outcome.index()].is_none())?;
        let mut state = site.after.clone();
        match (outcome, site.otherwise) {
            (OutcomeIndex::FAILURE, Label::FAIL) => {
                state = State { at: Label::FAIL, depth: 0, values: Vec::new() }
            }
            (OutcomeIndex::FAILURE, otherwise) => state.at = otherwise,
            _ => {
                let result = |(place, &tag)| Value {
                    local: Local(place),
                    operand: Operand::Slot(Slot::ZERO),
                    tag,
                };
                let results: Vec<_> = (state.depth as u32..)
                    .zip(&self.map.outcomes[outcome.index()])
                    .map(result)
                    .collect();
                state.depth += results.len();
                state.values.extend(in_slots(&results, site.shift.into())?);
            }
        }
        self.map.sites[index.index()].continuations[outcome.index()] = Some(self.block_for(state)?);
        Some(())
    }
}
