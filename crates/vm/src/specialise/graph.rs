//! Builds the blocks of all that can be reached from one instruction.
//!
//! A block is made for each instruction that is entered and each combination of types that it is
//! entered with. A call gets a block to come back to for each combination that its callee returns.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use wamalu_opcode::{Instruction, Label, Local, Procedure, ProcedureIndex};
use wamalu_value::Rules;
use wamalu_value::word::Word;

use super::builder::{Builder, in_slots};
use super::ir::{
    Action, ActionIndex, Block, BlockIndex, CallSite, Exit, ExitIndex, FrameState, Graph, Input,
    LiveValue, Move, Operand, OutcomeIndex, Output, SiteIndex, Slot, Transfer, TypedCode,
};
use super::lists::Elements;
use super::liveness::Liveness;
use super::trace::{Followed, OtherWay, Trace};
use super::yields::{Yields, choice_point, main_call};
use crate::compile::Bytecode;

/// What would take more blocks than these, in all or for one instruction, is left to the general
/// loop. A decimal whose scale grows at each step would never run out of types.
const MAX_BLOCKS: usize = 1024;
const MAX_VERSIONS: usize = 8;

/// Likewise. The margin lets every path that has been started end within 16 bits.
const MAX_ACTIONS: usize = u16::MAX as usize - 4096;

/// Until a block has this many actions, paths that meet each get a copy of what follows, which
/// spares them a transfer.
const MAX_COPIED: usize = 48;

/// How often the blocks are built again, for a `Redo` that came before a choice point that it may meet.
const MAX_ROUNDS: usize = 8;

/// The code that starts in this state, whose values are in the slots after those of the `inputs`.
pub(crate) fn specialise<W: Word>(
    (code, rules, liveness): (&Bytecode, &Rules, &Liveness),
    entry: FrameState<W>,
    inputs: Box<[Input]>,
    elements: Elements,
) -> TypedCode<W> {
    let (yields, mut rounds) = (&mut Yields::default(), 1..MAX_ROUNDS);
    loop {
        let graph = Graph { blocks: vec![unbuilt(entry.clone())], ..Graph::TRIVIAL };
        let outputs = Box::default();
        let mut specialiser =
            Specialiser { code, rules, liveness, elements, graph, outputs, yields, built: 0 };
        let actions = specialiser.build_all(&inputs);
        if specialiser.yields.were_all_known() || rounds.next().is_none() {
            return TypedCode {
                inputs,
                actions,
                graph: specialiser.graph,
                outputs: specialiser.outputs,
            };
        }
    }
}

fn unbuilt<W>(state: FrameState<W>) -> Block<W> {
    Block { state, start: ActionIndex(0), cost: 0, callers: Vec::new() }
}

struct Specialiser<'a, W> {
    code: &'a Bytecode,
    rules: &'a Rules,
    liveness: &'a Liveness,
    elements: Elements,
    graph: Graph<W>,
    outputs: Box<[Output]>,
    yields: &'a mut Yields<W>,
    /// How many of the blocks have their actions.
    built: usize,
}

type Ending = (Transfer, Vec<Move>);

enum PathEnd {
    Transfer(Ending),
    /// The path needs no transfer, since all the code ends with it.
    EndOfCode,
}

impl<W: Word> Specialiser<'_, W> {
    fn build_all(&mut self, inputs: &[Input]) -> Vec<Action<W>> {
        let mut actions = Vec::with_capacity(self.code.instructions().len().min(512) / 2 + 1);
        self.build(&mut actions, inputs);
        while self.built < self.graph.blocks.len()
            || self.connect(&actions)
            || self.add_next_answer(&actions)
        {
            while self.built < self.graph.blocks.len() {
                self.build(&mut actions, &[]);
            }
        }
        let Graph { blocks, by_label, next_answer, .. } = &mut self.graph;
        let labelled = blocks.iter().zip(0..).map(|(it, index)| (it.state.at, BlockIndex(index)));
        by_label.extend(labelled.skip(1).filter(|it| Some(it.1) != *next_answer));
        by_label.sort_unstable();
        actions
    }

    /// Adds [`Graph::next_answer`] if the main part's call may leave a choice point, and says whether
    /// it did.
    fn add_next_answer(&mut self, actions: &[Action<W>]) -> bool {
        let Graph { blocks, sites, next_answer, .. } = &mut self.graph;
        if next_answer.is_none()
            && let (Some(site), Some((at, procedure, _))) = (sites.first(), main_call(self.code))
            && (site.after.at, site.after.depth) == (at.next(), 0)
            && self.yields.of(self.code, procedure).next().is_some()
            && blocks.len() < MAX_BLOCKS
            && actions.len() <= MAX_ACTIONS
        {
            *next_answer = Some(BlockIndex(blocks.len() as u16));
            blocks.push(unbuilt(FrameState { at, depth: 0, values: Vec::new() }));
            return true;
        }
        false
    }

    fn block_for(&mut self, state: FrameState<W>) -> Option<BlockIndex> {
        let blocks = &mut self.graph.blocks;
        let index = blocks.iter().position(|block| block.state == state).or_else(|| {
            let versions = blocks.iter().filter(|block| block.state.at == state.at).count();
            (blocks.len() < MAX_BLOCKS && versions < MAX_VERSIONS).then(|| {
                blocks.push(unbuilt(state));
                blocks.len() - 1
            })
        });
        index.map(|index| BlockIndex(index as u16))
    }

    /// Builds the first block that has not been built, one path at a time.
    fn build(&mut self, actions: &mut Vec<Action<W>>, inputs: &[Input]) {
        let (start, state) = (actions.len(), &self.graph.blocks[self.built].state);
        let mut trace = Trace::new(self.code, state, inputs, self.elements);
        let slots = match state.values.last().map(|value| value.operand) {
            Some(Operand::Slot(last)) => last.index() + 1 - Slot::FIRST.index(),
            _ => inputs.len(),
        };
        let mut builder = Builder::new(actions, &self.rules.flags, slots);
        let (mut other_ways, mut cost) = (Vec::new(), 1);
        while let PathEnd::Transfer((transfer, moves)) =
            self.path(&mut builder, &mut trace, &mut other_ways)
        {
            if let Transfer::Call(site) = transfer {
                cost = cost.max(self.graph.sites[site.index()].shift);
            }
            cost = cost.max(builder.path_cost());
            let next = other_ways.pop();
            builder.end(transfer, moves, next.as_ref().map(|way| way.branch));
            let Some(way) = next else { break };
            trace = way.trace;
        }
        let block = &mut self.graph.blocks[self.built];
        (block.start, block.cost) = (ActionIndex(start as u16), cost);
        self.built += 1;
    }

    /// Follows a path as far as it has typed code, and falls back from there.
    fn path<'t>(
        &mut self,
        builder: &mut Builder<'_, W>,
        trace: &mut Trace<'t, W>,
        other_ways: &mut Vec<OtherWay<'t, W>>,
    ) -> PathEnd {
        let ending = loop {
            let is_large = builder.block_length() > MAX_COPIED;
            // A block does not know what a `Redo` has ruled out, and would start it again for ever.
            let wants_a_block = !trace.is_in_main
                && trace.ruled_out == 0
                && (trace.has_looped
                    || builder.is_nearly_full()
                    || is_large && self.liveness.is_join(trace.at));
            if !self.rules.admit_every_word(W::BITS) {
                break None;
            } else if self.graph.next_answer.is_some_and(|it| it.index() == self.built) {
                break main_call(self.code).and_then(|(_, procedure, otherwise)| {
                    self.transfer(
                        builder,
                        trace,
                        Instruction::Redo(procedure, otherwise),
                        other_ways,
                    )
                });
            } else if builder.action_count() > MAX_ACTIONS {
                break self.leave(trace);
            } else if wants_a_block {
                break self.go_to(builder, trace);
            }
            match trace.follow(self.code, builder, other_ways) {
                Some(Followed::Wholly) => {}
                // Each fork doubles what follows, unless one side stops here.
                Some(Followed::Forked) if is_large => break self.go_to(builder, trace),
                Some(Followed::Forked) => {}
                Some(Followed::Fails) => {
                    break Some((Transfer::Return(OutcomeIndex::FAILURE), Vec::new()));
                }
                Some(Followed::Finishes(outputs)) => {
                    if other_ways.is_empty() && self.graph.blocks.len() == 1 {
                        self.outputs = outputs;
                        return PathEnd::EndOfCode;
                    }
                    break Some(self.exit(Exit { outputs, state: None }));
                }
                Some(Followed::Not(instruction)) => {
                    break self
                        .transfer(builder, trace, instruction, other_ways)
                        .or_else(|| self.leave(trace));
                }
                None => break None,
            }
        };
        PathEnd::Transfer(ending.unwrap_or((Transfer::FallBack, Vec::new())))
    }

    fn state_of(&self, trace: &Trace<'_, W>) -> Option<FrameState<W>> {
        let values = trace.values(self.liveness.at(trace.at)?)?;
        Some(FrameState { at: trace.at, depth: self.liveness.depth(trace.at), values })
    }

    fn exit(&mut self, exit: Exit<W>) -> Ending {
        self.graph.exits.push(exit);
        (Transfer::Exit(ExitIndex(self.graph.exits.len() as u16 - 1)), Vec::new())
    }

    /// Ends a path where the general loop is to carry on.
    fn leave(&mut self, trace: &Trace<'_, W>) -> Option<Ending> {
        let state = Some(self.state_of(trace)?);
        Some(self.exit(Exit { outputs: trace.outputs[..].into(), state }))
    }

    /// Ends a path at a block that goes on from here. In the main part such a block would lack the
    /// host's registers.
    fn go_to(&mut self, builder: &mut Builder<'_, W>, trace: &Trace<'_, W>) -> Option<Ending> {
        let state = self.state_of(trace)?;
        let parameters = FrameState { values: in_slots(&state.values, 0)?, ..state };
        match (!trace.is_in_main).then(|| self.block_for(parameters)).flatten() {
            Some(block) => Some((Transfer::Goto(block), builder.moves(&state.values, 0)?)),
            None => self.leave(trace),
        }
    }

    /// The block that starts a procedure, and those of the arguments that it uses.
    fn callee(
        &mut self,
        trace: &Trace<'_, W>,
        procedure: &Procedure,
    ) -> Option<(BlockIndex, Vec<LiveValue<W>>)> {
        let all = trace.top(procedure.inputs as usize)?;
        let used = self.liveness.at(procedure.start)?.map(|local| all.get(local.index()).copied());
        let arguments: Vec<_> = used.collect::<Option<_>>()?;
        let (at, depth) = (procedure.start, procedure.locals as usize);
        let block = self.block_for(FrameState { at, depth, values: in_slots(&arguments, 0)? })?;
        Some((block, arguments))
    }

    /// `None` if the general loop must carry out the instruction.
    fn transfer<'t>(
        &mut self,
        builder: &mut Builder<'_, W>,
        trace: &Trace<'t, W>,
        instruction: Instruction,
        other_ways: &mut Vec<OtherWay<'t, W>>,
    ) -> Option<Ending> {
        match instruction {
            _ if !trace.outputs.is_empty() => None,
            Instruction::Execute(procedure) => self.last_call(builder, trace, procedure),
            Instruction::Return(count) => self.return_with(builder, trace, count),
            // Only narrow words have stacks. Wide ones are for the few steps that need them.
            _ if W::BITS > i64::BITS => None,
            Instruction::Call(procedure, otherwise) => {
                let procedure = self.code.procedure(procedure);
                let callee = self.callee(trace, procedure)?;
                self.call(builder, trace, callee, (procedure.inputs, otherwise))
            }
            // An action that changes the choice points comes last, when nothing else can go wrong.
            Instruction::Cut => {
                let mut after = Trace::clone(trace);
                let mark = after.frame.pop()?.filter(|mark| mark.integer().is_some())?;
                let mark = builder.slot_of(mark)?;
                after.at = after.at.next();
                let ending = self.go_to(builder, &after)?;
                builder.push(Action::Cut(mark)).map(|()| ending)
            }
            Instruction::Yield(count) => {
                let ending = self.return_with(builder, trace, count)?;
                self.push_choice_point(builder, trace).map(|()| ending)
            }
            Instruction::Try(procedure) => {
                let ending = self.last_call(builder, trace, procedure)?;
                self.push_choice_point(builder, trace).map(|()| ending)
            }
            Instruction::Redo(procedure, otherwise) => {
                let state = self.yields.of(self.code, procedure).nth(trace.ruled_out)?.clone();
                let slots: Vec<_> =
                    state.values.iter().map(|_| builder.fresh_slot()).collect::<Option<_>>()?;
                let in_slot = |(value, &slot)| LiveValue { operand: Operand::Slot(slot), ..value };
                let arguments = state.values.iter().copied().zip(&slots).map(in_slot).collect();
                let pop = Action::Pop(choice_point(&state, slots), ActionIndex(0));
                let callee = (self.block_for(state)?, arguments);
                let ending = self.call(builder, trace, callee, (0, otherwise))?;
                builder.push(pop)?;
                let mut trace = trace.clone();
                trace.ruled_out += 1;
                other_ways.push(OtherWay { trace, branch: builder.branch() });
                Some(ending)
            }
            _ => None,
        }
    }

    /// One that resumes at the next instruction.
    fn push_choice_point(
        &mut self,
        builder: &mut Builder<'_, W>,
        trace: &Trace<'_, W>,
    ) -> Option<()> {
        let at = trace.at.next();
        let (kept, depth) = (trace.values(self.liveness.at(at)?)?, self.liveness.depth(at));
        let slots = builder.moves(&kept, 0)?.into_iter().map(|it| it.from);
        let state = FrameState { at, depth, values: in_slots(&kept, 0)? };
        builder.push(Action::Push(choice_point(&state, slots))).map(|()| self.yields.add(state))
    }

    fn last_call(
        &mut self,
        builder: &mut Builder<'_, W>,
        trace: &Trace<'_, W>,
        procedure: ProcedureIndex,
    ) -> Option<Ending> {
        let (block, arguments) = self.callee(trace, self.code.procedure(procedure))?;
        Some((Transfer::Goto(block), builder.moves(&arguments, 0)?))
    }

    /// A call of a block with these arguments, by an instruction that pops this many inputs.
    fn call(
        &mut self,
        builder: &mut Builder<'_, W>,
        trace: &Trace<'_, W>,
        (callee, arguments): (BlockIndex, Vec<LiveValue<W>>),
        (inputs, otherwise): (u32, Label),
    ) -> Option<Ending> {
        let (at, depth) = (trace.at.next(), trace.frame.len() - inputs as usize);
        let live = self.liveness.at_either(at, otherwise)?;
        let saved = trace.values(live.filter(|local| local.index() < depth))?;
        let shift = Slot::FIRST.index() + saved.len();
        let moves = [builder.moves(&saved, 0)?, builder.moves(&arguments, shift)?].concat();
        let index = u8::try_from(self.graph.sites.len()).ok().map(SiteIndex);
        let index = index.filter(|&index| index != SiteIndex::OUTSIDE)?;
        self.graph.sites.push(CallSite {
            callee,
            shift: shift as u8,
            after: FrameState { at, depth, values: in_slots(&saved, 0)? },
            otherwise,
            continuations: [None; OutcomeIndex::COUNT],
        });
        Some((Transfer::Call(index), moves))
    }

    fn return_with(
        &mut self,
        builder: &mut Builder<'_, W>,
        trace: &Trace<'_, W>,
        count: u32,
    ) -> Option<Ending> {
        let results = trace.top(count as usize)?;
        Some((Transfer::Return(self.outcome(&results)?), builder.moves(&results, 0)?))
    }

    /// The outcome for results of these types.
    fn outcome(&mut self, results: &[LiveValue<W>]) -> Option<OutcomeIndex> {
        let tags: Vec<_> = results.iter().map(|result| result.tag).collect();
        if self.graph.outcome_of(&tags).is_none()
            && self.graph.successes.len() + 1 < OutcomeIndex::COUNT
        {
            self.graph.successes.push(tags.clone());
        }
        self.graph.outcome_of(&tags)
    }

    /// Gives each call a block for each way in which it can end, and says whether any was lacking.
    fn connect(&mut self, actions: &[Action<W>]) -> bool {
        let mut was_lacking = false;
        for site in (0..self.graph.sites.len() as u8).map(SiteIndex) {
            let mut reached = vec![self.graph.sites[site.index()].callee];
            let mut is_reached = [false; MAX_BLOCKS];
            while let Some(block) = reached.pop() {
                if block.index() >= self.built || mem::replace(&mut is_reached[block.index()], true)
                {
                    continue;
                }
                let callers = &mut self.graph.blocks[block.index()].callers;
                if let Err(place) = callers.binary_search(&site) {
                    callers.insert(place, site);
                }
                let next = self.graph.blocks[..self.built].get(block.index() + 1);
                let end = next.map_or(actions.len(), |next| next.start.index());
                for action in &actions[self.graph.blocks[block.index()].start.index()..end] {
                    match *action {
                        Action::Transfer(Transfer::Goto(next), _) => reached.push(next),
                        Action::Transfer(Transfer::Call(inner), _) => reached
                            .extend(self.graph.sites[inner.index()].continuations.iter().flatten()),
                        Action::Transfer(Transfer::Return(outcome), _) => {
                            was_lacking |= self.continue_after(site, outcome)
                        }
                        _ => {}
                    }
                }
            }
        }
        was_lacking
    }

    /// Adds the block for an outcome of a call, and says whether it did: there may be one
    /// already, or no room.
    fn continue_after(&mut self, index: SiteIndex, outcome: OutcomeIndex) -> bool {
        let site = &self.graph.sites[index.index()];
        if site.continuations[outcome.index()].is_some() {
            return false;
        }
        let mut state = site.after.clone();
        match self.graph.results(outcome) {
            None if site.otherwise == Label::FAIL => {
                state = FrameState { at: Label::FAIL, depth: 0, values: Vec::new() }
            }
            None => state.at = site.otherwise,
            Some(tags) => {
                let operand = Operand::Slot(Slot::ZERO);
                let result = |(place, &tag)| LiveValue { local: Local(place), operand, tag };
                let results: Vec<_> = (state.depth as u32..).zip(tags).map(result).collect();
                state.depth += results.len();
                let Some(results) = in_slots(&results, site.shift.into()) else { return false };
                state.values.extend(results);
            }
        }
        let block = self.block_for(state);
        self.graph.sites[index.index()].continuations[outcome.index()] = block;
        block.is_some()
    }
}
