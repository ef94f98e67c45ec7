//! The function for a form of blocks: all its procedures in one, so that a call is a jump too.
//!
//! It keeps the interpreter's stack in the interpreter's layout, and never uses the host's. A block's
//! parameters travel in machine registers, and reach the window only for a call or a halt.

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I16, I32};
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, JumpTableData, Value};
use wamalu_value::word::Word;
use wamalu_vm::backend::{
    self, Action, BlockIndex, Form, Halt, Map, Move, Operand, OutcomeIndex, SiteIndex, Slot,
    Transfer,
};

use crate::emit::Emitter;

/// Cranelift cannot be interrupted, and its time grows faster than a function does. A form that
/// needs code for more actions and ways back than this stays with the interpreter.
const MAX_SIZE: usize = 1024;

/// Each return has code of its own for each call that it may go back to.
fn size<W>(form: &Form<W>, map: &Map<W>) -> usize {
    let ends = map.blocks.iter().skip(1).map(|next| next.start.index()).chain([form.actions.len()]);
    let is_return = |it: &&Action<W>| matches!(it, Action::Transfer(Transfer::Return(_), _));
    let ways_back = map.blocks.iter().zip(ends).map(|(block, end)| {
        form.actions[block.start.index()..end].iter().filter(is_return).count()
            * block.callers.len()
    });
    form.actions.len() + ways_back.sum::<usize>()
}

pub(crate) fn emit<W: Word>(
    code: Emitter<'_>,
    argument: Value,
    form: &Form<W>,
    map: &Map<W>,
) -> Option<()> {
    (size(form, map) <= MAX_SIZE).then_some(())?;
    let mut graph =
        Graph { first_window: code.window, fuel: argument, code, form, map, blocks: Vec::new() };
    graph.blocks = graph.indices().map(|index| graph.declare(index)).collect();
    graph.enter(argument);
    graph.indices().try_for_each(|index| graph.block(index))
}

struct Graph<'a, W> {
    code: Emitter<'a>,
    form: &'a Form<W>,
    map: &'a Map<W>,
    /// For each block of the form, where it starts and where it pauses. Both take the window, the
    /// fuel and the block's parameters.
    blocks: Vec<[Block; 2]>,
    first_window: Value,
    fuel: Value,
}

fn slots<W>(values: &[backend::Value<W>]) -> impl Iterator<Item = (Slot, bool)> {
    values.iter().filter_map(|value| match value.operand {
        Operand::Slot(slot) => Some((slot, value.tag.is_float())),
        _ => None,
    })
}

impl<W: Word> Graph<'_, W> {
    fn indices(&self) -> impl Iterator<Item = BlockIndex> + use<W> {
        (0..self.map.blocks.len() as u16).map(BlockIndex)
    }

    /// Each parameter's slot, and whether it is a float.
    fn parameters(&self, block: BlockIndex) -> Vec<(Slot, bool)> {
        let mut parameters: Vec<_> = slots(&self.map.blocks[block.index()].state.values).collect();
        let inputs = (parameters.len()..).zip(&self.form.inputs);
        parameters
            .extend(inputs.map(|(index, input)| (Slot::of_parameter(index), input.tag.is_float())));
        parameters
    }

    fn declare(&mut self, index: BlockIndex) -> [Block; 2] {
        let (word, parameters) = (self.code.word, self.parameters(index));
        let graph = &mut self.code.cursor.func.dfg;
        let fixed = [graph.value_type(self.first_window), I32];
        [(); 2].map(|()| {
            let block = graph.make_block();
            for of_type in
                fixed.into_iter().chain(parameters.iter().map(|it| if it.1 { F64 } else { word }))
            {
                graph.append_block_param(block, of_type);
            }
            block
        })
    }

    /// Starts at the block that the argument names, with its parameters from the window.
    fn enter(&mut self, argument: Value) {
        let (index, fuel) =
            (self.code.ins().ireduce(I32, argument), self.code.ins().ushr_imm_u(argument, 32));
        self.fuel = self.code.ins().ireduce(I32, fuel);
        let loaders: Vec<_> =
            self.blocks.iter().map(|_| self.code.cursor.func.dfg.make_block()).collect();
        let function = &mut *self.code.cursor.func;
        let calls: Vec<_> = loaders.iter().map(|&it| function.dfg.block_call(it, &[])).collect();
        let table = function.create_jump_table(JumpTableData::new(calls[0], &calls));
        self.code.ins().br_table(index, table);
        for (index, loader) in self.indices().zip(loaders) {
            self.code.insert_cold(loader);
            let (arguments, [start, _]) =
                (self.arguments(index, self.fuel, &[]), self.blocks[index.index()]);
            self.code.ins().jump(start, &arguments);
        }
    }

    /// What a block takes. A parameter that is not among the `given` is in the window.
    fn arguments(
        &mut self,
        block: BlockIndex,
        fuel: Value,
        given: &[(Slot, Value)],
    ) -> Vec<BlockArg> {
        let mut arguments = vec![self.code.window, fuel];
        for (slot, is_float) in self.parameters(block) {
            let value = given.iter().find(|it| it.0 == slot).map(|it| it.1);
            arguments.push(value.unwrap_or_else(|| self.code.load(slot, is_float)));
        }
        arguments.into_iter().map(BlockArg::from).collect()
    }

    /// Takes the parameters of one of a block's two starts.
    fn receive(&mut self, index: BlockIndex, start: Block) {
        let values = self.code.cursor.func.dfg.block_params(start).to_vec();
        (self.code.window, self.fuel) = (values[0], values[1]);
        for ((slot, _), &value) in self.parameters(index).into_iter().zip(&values[2..]) {
            self.code.set(slot, value);
        }
    }

    fn block(&mut self, index: BlockIndex) -> Option<()> {
        let [start, pause] = self.blocks[index.index()];
        self.code.aside = self.code.new_block();
        self.code.cursor.insert_block(start);
        self.receive(index, start);
        let window = self.code.window;
        let mut branches = Vec::new();
        for action in &self.form.actions[self.map.blocks[index.index()].start.index()..] {
            match action {
                Action::Compute(node) => self.code.compute(node)?,
                Action::Test(node, _) => {
                    branches.push(self.code.new_block());
                    self.code.test(node, *branches.last()?)?;
                }
                Action::Transfer(transfer, moves) => {
                    self.transfer(index, *transfer, moves)?;
                    self.code.window = window;
                    let Some(branch) = branches.pop() else { break };
                    self.code.cursor.insert_block(branch);
                }
            }
        }
        self.code.insert_cold(self.code.aside);
        self.halt_at_top(index, Halt::Aside(index))?;
        self.code.insert_cold(pause);
        self.receive(index, pause);
        self.halt_at_top(index, Halt::Paused(index))
    }

    fn halt_at_top(&mut self, index: BlockIndex, why: Halt) -> Option<()> {
        self.parameters(index).into_iter().try_for_each(|(slot, _)| self.code.spill(slot))?;
        self.halt(why);
        Some(())
    }

    fn halt(&mut self, why: Halt) {
        let (window, first_window, shift) =
            (self.code.window, self.first_window, self.code.word.bytes().ilog2());
        let bytes = self.code.ins().isub(window, first_window);
        let words = self.code.ins().sshr_imm_u(bytes, i64::from(shift));
        self.code.halt(why, words);
    }

    fn transfer(&mut self, from: BlockIndex, transfer: Transfer, moves: &[Move]) -> Option<()> {
        self.code.check_floats();
        let values: Vec<_> =
            moves.iter().map(|it| Some((it.to, self.code.get(it.from)?))).collect::<Option<_>>()?;
        let (map, cost) = (self.map, self.map.blocks[from.index()].cost);
        match transfer {
            Transfer::Goto(block) => self.jump(block, cost, &values),
            Transfer::Call(index) => {
                let site = &map.sites[index.index()];
                let (saved, arguments) = values.split_at(site.after.values.len());
                saved.iter().for_each(|&(slot, value)| self.code.store(slot, value));
                self.move_window(self.code.offset(site.shift));
                let link = self.code.constant(index.0.into());
                self.code.store(Slot::LINK, link);
                let arguments: Vec<_> =
                    arguments.iter().map(|it| (Slot(it.0.0 - site.shift), it.1)).collect();
                self.jump(site.callee, cost, &arguments);
            }
            Transfer::Return(outcome) => self.come_back(from, outcome, &values),
            Transfer::Leave(index) => {
                let exit = &map.exits[index.index()];
                let outputs = exit.outputs.iter().map(|output| output.slot);
                slots(&exit.state.values)
                    .map(|it| it.0)
                    .chain(outputs)
                    .try_for_each(|slot| self.code.spill(slot))?;
                self.halt(Halt::Left(index));
            }
            Transfer::Aside => {
                let aside = self.code.aside;
                self.code.ins().jump(aside, &[]);
            }
        }
        Some(())
    }

    fn move_window(&mut self, bytes: i32) {
        let window = self.code.window;
        self.code.window = self.code.ins().iadd_imm_s(window, i64::from(bytes));
    }

    /// Spends fuel, and goes to a block or pauses there.
    fn jump(&mut self, block: BlockIndex, cost: u8, given: &[(Slot, Value)]) {
        let (fuel, [start, pause]) = (self.fuel, self.blocks[block.index()]);
        let fuel = self.code.ins().iadd_imm_s(fuel, -i64::from(cost));
        let arguments = self.arguments(block, fuel, given);
        let has_fuel = self.code.ins().icmp_imm_s(IntCC::SignedGreaterThan, fuel, 0);
        self.code.ins().brif(has_fuel, start, &arguments, pause, &arguments);
    }

    /// Looks for the window's link among the calls that this block may return to.
    fn come_back(&mut self, from: BlockIndex, outcome: OutcomeIndex, results: &[(Slot, Value)]) {
        // Up to this many are tried in turn. More are halved first.
        const FEW: usize = 4;
        let (map, window) = (self.map, self.code.window);
        let way_on = |&site: &SiteIndex| {
            Some((site, map.sites[site.index()].continuations[outcome.index()]?))
        };
        let callers: Vec<_> = map.blocks[from.index()].callers.iter().filter_map(way_on).collect();
        let link = self.code.load(Slot::LINK, false);
        let link = self.code.ins().ireduce(I16, link);
        let [search, outside] = [(); 2].map(|()| self.code.new_block());
        self.code.ins().jump(search, &[]);
        let mut searches = vec![(search, &callers[..])];
        while let Some((search, callers)) = searches.pop() {
            self.code.cursor.insert_block(search);
            let [one, other] = [(); 2].map(|()| self.code.new_block());
            match callers {
                [] => _ = self.code.ins().jump(outside, &[]),
                [(index, block), rest @ ..] if callers.len() <= FEW => {
                    let is_it = self.code.ins().icmp_imm_u(IntCC::Equal, link, i64::from(index.0));
                    self.code.ins().brif(is_it, one, &[], other, &[]);
                    self.code.cursor.insert_block(one);
                    let shift = map.sites[index.index()].shift;
                    self.move_window(-self.code.offset(shift));
                    let results: Vec<_> =
                        results.iter().map(|it| (Slot(it.0.0 + shift), it.1)).collect();
                    self.jump(*block, map.blocks[from.index()].cost, &results);
                    self.code.window = window;
                    searches.push((other, rest));
                }
                _ => {
                    let (lower, upper) = callers.split_at(callers.len() / 2);
                    let is_lower = self.code.ins().icmp_imm_u(
                        IntCC::UnsignedLessThan,
                        link,
                        i64::from(upper[0].0.0),
                    );
                    self.code.ins().brif(is_lower, one, &[], other, &[]);
                    searches.extend([(other, upper), (one, lower)]);
                }
            }
        }
        self.code.insert_cold(outside);
        results.iter().for_each(|&(slot, value)| self.code.store(slot, value));
        self.halt(Halt::Returned(outcome));
    }
}
