//! The function for typed code: all its blocks in one, so that a call is a jump too.
//!
//! It keeps the interpreter's stack in the interpreter's layout, and never uses the host's. A block's
//! parameters travel in CPU registers, and reach the window only for a call or a halt.

use std::mem::offset_of;

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I8, I16, I32, I64};
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, JumpTableData, MemFlagsData, Value};
use wamalu_value::word::Word;
use wamalu_vm::backend::{
    Action, BlockIndex, Control, Graph, Halt, LiveValue, Move, Operand, OutcomeIndex, Output, Slot,
    Transfer, TypedCode,
};

use crate::bounds::Bounds;
use crate::emit::Emitter;

/// Cranelift cannot be interrupted, and its time grows faster than a function does. Typed code with
/// more actions and ways back than this stays with the interpreter.
const MAX_SIZE: usize = 1024;

/// Each return has code of its own for each call that it may go back to.
fn size<W>(typed: &TypedCode<W>) -> usize {
    let blocks = &typed.graph.blocks;
    let ends = blocks.iter().skip(1).map(|next| next.start.index()).chain([typed.actions.len()]);
    let is_return = |it: &&Action<W>| matches!(it, Action::Transfer(Transfer::Return(_), _));
    let ways_back = blocks.iter().zip(ends).map(|(block, end)| {
        typed.actions[block.start.index()..end].iter().filter(is_return).count()
            * block.callers.len()
    });
    typed.actions.len() + ways_back.sum::<usize>()
}

pub(crate) fn emit<W: Word>(code: Emitter<'_>, typed: &TypedCode<W>) -> Option<()> {
    (size(typed) <= MAX_SIZE).then_some(())?;
    let mut function =
        Function { code, typed, graph: &typed.graph, starts: Vec::new(), fuel: None };
    let needs_control = |action: &Action<W>| match action {
        Action::Compute(_) | Action::Test(..) | Action::Fetch(_) | Action::Routine(..) => false,
        Action::Transfer(transfer, _) => matches!(transfer, Transfer::Goto(_) | Transfer::Call(_)),
        _ => true,
    };
    if typed.graph.blocks.len() > 1 || typed.actions.iter().any(needs_control) {
        function.emit_all()
    } else {
        function.emit_only_block()
    }
}

struct Function<'a, W> {
    code: Emitter<'a>,
    typed: &'a TypedCode<W>,
    graph: &'a Graph<W>,
    /// For each block, where it starts and where it pauses. Both take the window, the fuel and the
    /// block's parameters.
    starts: Vec<[Block; 2]>,
    /// Code that never leaves its one block has none, and no use for a [`Control`].
    fuel: Option<Value>,
}

fn slots<W>(values: &[LiveValue<W>]) -> impl Iterator<Item = (Slot, bool)> {
    values.iter().filter_map(|value| match value.operand {
        Operand::Slot(slot) => Some((slot, value.tag.is_float())),
        _ => None,
    })
}

impl<W: Word> Function<'_, W> {
    /// Each parameter's slot, and whether it is a float. The first block's start with the inputs.
    fn parameters(&self, block: BlockIndex) -> Vec<(Slot, bool)> {
        let inputs = self.typed.inputs.iter().filter(|_| block == BlockIndex::ENTRY).enumerate();
        inputs
            .map(|(index, input)| (Slot::of_parameter(index), input.tag.is_float()))
            .chain(slots(&self.graph.blocks[block.index()].state.values))
            .collect()
    }

    fn emit_only_block(&mut self) -> Option<()> {
        let mut integers = Vec::new();
        for (slot, is_float) in self.parameters(BlockIndex::ENTRY) {
            let value = if self.code.word == I64 && Some(slot) == self.typed.last_input_slot() {
                self.code.value_of(self.code.last_input, is_float)
            } else {
                self.code.load(slot, is_float)
            };
            self.code.set(slot, value);
            integers.extend((self.code.word == I64 && !is_float).then_some(value));
        }
        // Only for speed: one test of the inputs stands for most of the checks in a copy of the code.
        if let Some(all) = integers.iter().copied().reduce(|all, it| self.code.ins().bor(all, it)) {
            let (high_bits, any_size) =
                (self.code.ins().ushr_imm_u(all, 32), self.code.new_block());
            self.code.leave_if(high_bits, any_size);
            integers.iter().for_each(|&input| self.code.bound(input, Bounds::SHORT));
            self.block(BlockIndex::ENTRY)?;
            self.code.insert_cold(any_size);
            integers.iter().for_each(|&input| self.code.bound(input, Bounds::WORD));
        }
        self.block(BlockIndex::ENTRY)
    }

    fn emit_all(&mut self) -> Option<()> {
        let indices = (0..self.graph.blocks.len() as u16).map(BlockIndex);
        self.starts = indices.clone().map(|index| self.declare(index)).collect();
        self.enter();
        for index in indices {
            let [start, pause] = self.starts[index.index()];
            self.code.cursor.insert_block(start);
            self.receive(index, start);
            self.block(index)?;
            self.code.insert_cold(pause);
            self.receive(index, pause);
            self.halt_at_top(index, Halt::Paused(index))?;
        }
        Some(())
    }

    fn declare(&mut self, index: BlockIndex) -> [Block; 2] {
        let (word, parameters) = (self.code.word, self.parameters(index));
        let flow = &mut self.code.cursor.func.dfg;
        let fixed = [flow.value_type(self.code.first_window), I32];
        [(); 2].map(|()| {
            let block = flow.make_block();
            for of_type in
                fixed.into_iter().chain(parameters.iter().map(|it| if it.1 { F64 } else { word }))
            {
                flow.append_block_param(block, of_type);
            }
            block
        })
    }

    /// Starts at the block that the [`Control`] names, with its parameters from the window.
    fn enter(&mut self) {
        let (control, [without, with]) =
            (self.code.control, [(); 2].map(|()| self.code.new_block()));
        self.code.ins().brif(control, with, &[], without, &[]);
        self.code.insert_cold(without);
        self.code.halt(Halt::FallBack(BlockIndex::ENTRY));
        self.code.cursor.insert_block(with);
        let fuel = self.code.control_field(I32, offset_of!(Control, fuel));
        let index = self.code.control_field(I16, offset_of!(Control, block));
        let index = self.code.ins().uextend(I32, index);
        let loaders: Vec<_> =
            self.starts.iter().map(|_| self.code.cursor.func.dfg.make_block()).collect();
        let function = &mut *self.code.cursor.func;
        let calls: Vec<_> = loaders.iter().map(|&it| function.dfg.block_call(it, &[])).collect();
        let table = function.create_jump_table(JumpTableData::new(calls[0], &calls));
        self.code.ins().br_table(index, table);
        for (index, loader) in (0..).map(BlockIndex).zip(loaders) {
            self.code.insert_cold(loader);
            let (arguments, [start, _]) =
                (self.arguments(index, fuel, &[]), self.starts[index.index()]);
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
        (self.code.window, self.fuel) = (values[0], Some(values[1]));
        for ((slot, _), &value) in self.parameters(index).into_iter().zip(&values[2..]) {
            self.code.set(slot, value);
        }
    }

    /// Emits a block's actions, and then the ways out that they share.
    fn block(&mut self, index: BlockIndex) -> Option<()> {
        let (window, failed) = (self.code.window, self.code.new_block());
        self.code.fallback = self.code.new_block();
        let mut actions =
            self.typed.actions[self.graph.blocks[index.index()].start.index()..].iter();
        let mut branches = Vec::new();
        loop {
            match actions.next() {
                Some(Action::Compute(node)) => self.code.compute(node)?,
                Some(Action::Test(node, None)) => self.code.test(node, failed)?,
                Some(Action::Test(node, Some(_))) => {
                    branches.push(self.code.new_block());
                    self.code.test(node, *branches.last()?)?;
                }
                Some(Action::Fetch(fetch)) => self.code.fetch(fetch)?,
                Some(action @ Action::Routine(routine, result)) => {
                    self.code.routine(action, routine, *result)?
                }
                Some(&Action::Split(split, _)) => {
                    branches.push(self.code.new_block());
                    self.code.split(split, *branches.last()?)?;
                }
                Some(&Action::Unbox { boxed, result }) => self.code.unbox(boxed, result)?,
                Some(&Action::Allocate(allocation, result)) => {
                    self.code.allocate(allocation, result)?
                }
                Some(&Action::Mark(slot)) => self.code.mark(slot),
                Some(&Action::Cut(slot)) => self.code.cut(slot)?,
                Some(Action::Push(point)) => self.code.push(point)?,
                Some(Action::Pop(point, _)) => {
                    branches.push(self.code.new_block());
                    self.code.pop(point, *branches.last()?);
                }
                Some(Action::Transfer(transfer, moves)) => {
                    self.transfer(index, *transfer, moves)?;
                    self.code.window = window;
                    let Some(branch) = branches.pop() else { break };
                    self.code.cursor.insert_block(branch);
                }
                None => break self.finish()?,
            }
        }
        self.code.cursor.insert_block(failed);
        self.halt(Halt::FAILED);
        self.code.insert_cold(self.code.fallback);
        self.halt_at_top(index, Halt::FallBack(index))
    }

    /// Ends the path that runs past the last action.
    fn finish(&mut self) -> Option<()> {
        self.code.check_floats();
        self.spill_outputs(&self.typed.outputs)?;
        let bits = match self.typed.actions.last()? {
            Action::Compute(last) => self.code.get(last.result).map(|it| self.code.bits_of(it))?,
            _ => self.code.constant(0),
        };
        let bits = self.code.low_half(bits);
        self.code.ins().return_(&[bits]);
        Some(())
    }

    fn spill_outputs(&mut self, outputs: &[Output]) -> Option<()> {
        outputs.iter().try_for_each(|output| self.code.spill(output.slot))
    }

    fn spill_values(&mut self, values: &[LiveValue<W>]) -> Option<()> {
        slots(values).try_for_each(|(slot, _)| self.code.spill(slot))
    }

    fn halt_at_top(&mut self, index: BlockIndex, why: Halt) -> Option<()> {
        self.spill_values(&self.graph.blocks[index.index()].state.values)?;
        self.halt(why);
        Some(())
    }

    /// Returns, and tells the [`Control`] how far the window has moved, and what fuel is left.
    fn halt(&mut self, why: Halt) {
        if let Some(fuel) = self.fuel {
            let Emitter { first_window, window, control, .. } = self.code;
            let (pointer, at) =
                (self.code.cursor.func.dfg.value_type(window), offset_of!(Control, place));
            let (bytes, shift) =
                (self.code.ins().isub(window, first_window), self.code.word.bytes().ilog2());
            let words = self.code.ins().sshr_imm_u(bytes, i64::from(shift));
            let place = self.code.control_field(pointer, at);
            let place = self.code.ins().iadd(place, words);
            self.code.ins().store(MemFlagsData::trusted(), place, control, at as i32);
            let at = offset_of!(Control, fuel);
            self.code.ins().store(MemFlagsData::trusted(), fuel, control, at as i32);
        }
        self.code.halt(why);
    }

    fn transfer(&mut self, from: BlockIndex, transfer: Transfer, moves: &[Move]) -> Option<()> {
        self.code.check_floats();
        let values: Vec<_> =
            moves.iter().map(|it| Some((it.to, self.code.get(it.from)?))).collect::<Option<_>>()?;
        let (graph, cost) = (self.graph, self.graph.blocks[from.index()].cost);
        match transfer {
            Transfer::Goto(block) => self.jump(block, cost, &values)?,
            Transfer::Call(index) => {
                let site = &graph.sites[index.index()];
                let (saved, arguments) = values.split_at(site.after.values.len());
                saved.iter().for_each(|&(slot, value)| self.code.store(slot, value));
                self.move_window(self.code.offset(site.shift));
                let link = self.code.constant(index.0.into());
                self.code.store(Slot::LINK, link);
                let arguments: Vec<_> =
                    arguments.iter().map(|it| (Slot(it.0.0 - site.shift), it.1)).collect();
                self.jump(site.callee, cost, &arguments)?;
            }
            Transfer::Return(outcome) => self.come_back(from, outcome, &values)?,
            Transfer::Exit(index) => {
                let exit = &graph.exits[index.index()];
                self.spill_outputs(&exit.outputs)?;
                self.spill_values(exit.state.as_ref().map_or(&[], |state| &state.values))?;
                self.halt(Halt::Exit(index));
            }
            Transfer::FallBack => {
                let fallback = self.code.fallback;
                self.code.ins().jump(fallback, &[]);
            }
        }
        Some(())
    }

    fn move_window(&mut self, bytes: i32) {
        let window = self.code.window;
        self.code.window = self.code.ins().iadd_imm_s(window, i64::from(bytes));
    }

    /// Spends fuel, and goes to a block or pauses there.
    fn jump(&mut self, block: BlockIndex, cost: u8, given: &[(Slot, Value)]) -> Option<()> {
        let (fuel, [start, pause]) = (self.fuel?, self.starts[block.index()]);
        let fuel = self.code.ins().iadd_imm_s(fuel, -i64::from(cost));
        let arguments = self.arguments(block, fuel, given);
        let has_fuel = self.code.ins().icmp_imm_s(IntCC::SignedGreaterThan, fuel, 0);
        self.code.ins().brif(has_fuel, start, &arguments, pause, &arguments);
        Some(())
    }

    /// Looks for the window's link among the calls that this block may return to.
    fn come_back(
        &mut self,
        from: BlockIndex,
        outcome: OutcomeIndex,
        results: &[(Slot, Value)],
    ) -> Option<()> {
        let (block, window) = (&self.graph.blocks[from.index()], self.code.window);
        let link = self.code.load(Slot::LINK, false);
        let link = self.code.ins().ireduce(I8, link);
        // A later call is further from the entry, and so is made more often.
        for index in block.callers.iter().rev() {
            let site = &self.graph.sites[index.index()];
            let Some(continuation) = site.continuations[outcome.index()] else { continue };
            let is_another = self.code.ins().icmp_imm_u(IntCC::NotEqual, link, i64::from(index.0));
            let next = self.code.new_block();
            self.code.leave_if(is_another, next);
            self.move_window(-self.code.offset(site.shift));
            let results: Vec<_> =
                results.iter().map(|it| (Slot(it.0.0 + site.shift), it.1)).collect();
            self.jump(continuation, block.cost, &results)?;
            self.code.window = window;
            self.code.cursor.insert_block(next);
        }
        results.iter().for_each(|&(slot, value)| self.code.store(slot, value));
        self.halt(Halt::Returned(outcome));
        Some(())
    }
}
