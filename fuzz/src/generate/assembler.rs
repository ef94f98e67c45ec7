//! Writes raw code that passes the product's check.

use wamalu_opcode::{
    Class, Comparison, ConstantIndex, Direction, ErrorIndex, Evaluable, HostCall, Instruction,
    Label, Local, Operation, Procedure, ProcedureIndex, Register,
};

use super::heap_words::HeapWords;
use super::{Dice, Palette};

/// The first constants of every program. A procedure mostly counts its first input down by them.
pub(super) const COUNTING_CONSTANTS: [i64; 3] = [0, 1, 25];
const ZERO: Instruction = Instruction::Constant(ConstantIndex(0));
const ONE: Instruction = Instruction::Constant(ConstantIndex(1));
const COUNT: Instruction = Instruction::Constant(ConstantIndex(2));
const COUNTER: Local = Local(0);

pub(super) const CLASSES: [Class; 3] = [Class::Integer, Class::Rational, Class::Float];

pub(super) struct Assembler<'a, 'b> {
    pub(super) dice: &'a mut Dice<'b>,
    pub(super) heap_words: HeapWords,
    palette: Palette,
    procedures: Vec<Procedure>,
    constants: usize,
    pub(super) registers: usize,
    pub(super) code: Vec<Instruction>,
    /// The procedure being written, unless it is the main part.
    pub(super) within: Option<Procedure>,
    /// How many values cannot be popped: the locals, or those up to the last that was unified.
    floor: usize,
    /// How many lie on top of them.
    pub(super) depth: usize,
    /// The instructions whose labels are yet to be placed.
    jumps: Vec<usize>,
    /// The starts of the procedure's statements so far, to which a jump may go back.
    statements: Vec<Label>,
    /// Whether it uses choice points and backward jumps.
    backtracks: bool,
}

/// One that is yet to be given its start.
pub(super) fn procedure(dice: &mut Dice) -> Procedure {
    let inputs = dice.pick(&[0, 1, 1, 2, 2, 2, 3, 3, 4, 14]);
    let locals = inputs + dice.weighted(&[(10, 0), (10, 1), (10, 3), (1, 300)]);
    Procedure {
        name: "raw".into(),
        start: Label::START,
        inputs,
        locals,
        results: dice.pick(&[0, 1, 1, 1, 2, 5]),
    }
}

impl<'a, 'b> Assembler<'a, 'b> {
    pub(super) fn new(
        dice: &'a mut Dice<'b>,
        (palette, heap_words): (Palette, HeapWords),
        procedures: Vec<Procedure>,
        (constants, registers): (usize, usize),
    ) -> Self {
        let backtracks = !dice.one_in(3);
        Self {
            dice,
            heap_words,
            palette,
            procedures,
            constants,
            registers,
            code: Vec::new(),
            within: None,
            floor: 0,
            depth: 0,
            jumps: Vec::new(),
            statements: Vec::new(),
            backtracks,
        }
    }

    pub(super) fn assemble(mut self, longest: usize) -> (Vec<Instruction>, Vec<Procedure>) {
        self.main_part(longest);
        for index in 0..self.procedures.len() {
            self.procedures[index].start = self.here();
            self.procedure(self.procedures[index].clone());
        }
        (self.code, self.procedures)
    }

    fn main_part(&mut self, longest: usize) {
        let has_procedures = !self.procedures.is_empty();
        // An expression leaves one value, and goals leave none that they have not unified.
        let left_over = if has_procedures { 0 } else { self.dice.below(2) };
        if has_procedures {
            self.call();
            (0..self.depth).for_each(|result| self.show(result));
        }
        // Further goals often fail, which hides what the first call gave.
        let length =
            if has_procedures && self.dice.one_in(2) { 0 } else { 1 + self.dice.below(longest) };
        while self.code.len() < length || self.depth > left_over {
            let is_ending = self.code.len() >= length;
            match self.dice.below(8) {
                _ if self.depth == 0 => self.push(),
                0 if !is_ending && has_procedures => _ = self.call(),
                0..=2 if !is_ending => self.push(),
                3 if left_over == 0 => self.goal(),
                _ => self.apply(),
            }
        }
        self.code.extend(has_procedures.then_some(Instruction::Return(0)));
    }

    /// Unifies a value of the frame with a register that is mostly free.
    fn show(&mut self, index: usize) {
        let register = Register((self.registers + index) as u32);
        self.code.extend([Instruction::Recall(Local(index as u32)), Instruction::Unify(register)]);
        (self.floor, self.depth) = (self.floor + self.depth + 1, 0);
    }

    fn goal(&mut self) {
        if self.depth >= 2 && self.dice.one_in(2) {
            return self.test();
        }
        (self.floor, self.depth) = (self.floor + self.depth, 0);
        let first = if self.dice.one_in(6) { 0 } else { self.registers };
        let register = Register((first + self.dice.below(self.registers)) as u32);
        self.code.push(Instruction::Unify(register));
    }

    fn procedure(&mut self, procedure: Procedure) {
        let (results, counts) = (procedure.results, procedure.inputs > 0 && !self.dice.one_in(10));
        (self.floor, self.within) = (procedure.locals as usize, Some(procedure));
        self.statements.clear();
        let count_test = counts.then(|| self.count_down());
        loop {
            (0..self.dice.below(4 + usize::from(self.backtracks)))
                .for_each(|_| self.statement(results));
            self.leave(results);
            if self.jumps.is_empty() {
                break;
            }
            self.place_label();
        }
        if let Some(test) = count_test {
            self.point_here(test);
            self.give(results);
        }
    }

    /// Lowers the counter, and gives the position of the test that fails once it is zero.
    fn count_down(&mut self) -> usize {
        let (counter, greater) =
            (Instruction::Recall(COUNTER), Comparison::from_name(">").unwrap());
        self.code.extend([counter, ZERO, Instruction::Test(greater, Label::FAIL)]);
        let test = self.code.len() - 1;
        self.code.extend([counter, ONE, operation("-", 2), Instruction::Store(COUNTER)]);
        test
    }

    /// It starts and ends with nothing above the locals.
    fn statement(&mut self, results: u32) {
        while !self.jumps.is_empty() && self.dice.one_in(3) {
            self.place_label();
        }
        self.statements.push(self.here());
        match self.dice.below(if self.backtracks { 18 } else { 7 }) {
            0 | 1 => {
                self.values(2);
                self.test();
                self.may_jump();
            }
            2 => {
                // What lies under a call has to outlast it, but rules out a jump.
                let waiting = self.dice.pick(&[0, 0, 1, 2]);
                self.values(waiting);
                self.call();
                if waiting == 0 {
                    self.may_jump();
                }
            }
            3 => {
                self.values(1);
                self.code.push(Instruction::Check(self.dice.pick(&CLASSES), Label::FAIL));
                self.depth = 0;
                self.may_jump();
            }
            7..10 => {
                self.values(results as usize);
                self.code.push(Instruction::Yield(results));
                self.depth = 0;
            }
            10 => {
                let callee = self.dice.below(self.procedures.len());
                self.redo(callee);
                self.may_jump();
            }
            11 | 12 => self.take_all_answers(),
            13 => self.cut(),
            14 | 15 if self.floor > 0 => {
                let (test, top) = (self.count_down(), self.dice.pick(&self.statements));
                self.code.push(Instruction::Jump(top));
                self.point_here(test);
            }
            16 | 17 => self.last_call(results, Instruction::Try),
            _ => self.values(1),
        }
        self.store_all();
    }

    fn take_all_answers(&mut self) {
        let callee = self.call();
        self.may_jump();
        self.store_all();
        let top = self.here();
        self.redo(callee);
        let redo = self.code.len() - 1;
        self.store_all();
        self.code.push(Instruction::Jump(top));
        self.point_here(redo);
    }

    fn redo(&mut self, callee: usize) {
        self.code.push(Instruction::Redo(ProcedureIndex(callee as u16), Label::FAIL));
        self.depth = self.procedures[callee].results as usize;
    }

    /// Of the latest choice point, or to any value at all.
    fn cut(&mut self) {
        if self.dice.one_in(2) {
            self.code.extend([Instruction::Mark, ONE, operation("-", 2)]);
        } else {
            self.values(1);
        }
        self.code.push(Instruction::Cut);
        self.depth = 0;
    }

    fn store_all(&mut self) {
        while self.depth > 0 {
            self.store();
        }
    }

    /// Uses up the top value or two, sparing the counter if it can.
    fn store(&mut self) {
        match (self.floor, self.depth) {
            (0 | 1, 1) => {
                self.code.extend([
                    Instruction::Recall(Local(self.floor as u32)),
                    Instruction::Match(Label::FAIL),
                ]);
                self.depth -= 1;
            }
            (locals, depth) if locals < 2 || depth > 1 && self.dice.one_in(2) => self.apply(),
            (locals, _) => {
                self.code.push(Instruction::Store(Local(1 + self.dice.below(locals - 1) as u32)));
                self.depth -= 1;
            }
        }
    }

    fn last_call(&mut self, results: u32, instruction: fn(ProcedureIndex) -> Instruction) {
        let alike = (0..self.procedures.len()).filter(|&it| self.procedures[it].results == results);
        let callee = self.dice.pick_from(alike);
        self.inputs(callee);
        self.code.push(instruction(ProcedureIndex(callee as u16)));
        self.depth = 0;
    }

    fn leave(&mut self, results: u32) {
        match self.dice.below(24) {
            0..12 => self.last_call(results, Instruction::Execute),
            12..16 => {
                self.code.push(Instruction::Jump(Label::FAIL));
                self.may_jump();
            }
            16 => self.code.push(Instruction::Raise(ErrorIndex(0))),
            17 if self.dice.one_in(2) => {
                self.values(1);
                self.code.push(Instruction::Blame(ErrorIndex(1)));
            }
            _ => self.give(results),
        }
        self.depth = 0;
    }

    fn give(&mut self, results: u32) {
        self.values(results as usize);
        self.code.push(Instruction::Return(results));
        self.depth = 0;
    }

    /// Gives the callee.
    fn call(&mut self) -> usize {
        let (callee, depth) = (self.dice.below(self.procedures.len()), self.depth);
        self.inputs(callee);
        self.code.push(Instruction::Call(ProcedureIndex(callee as u16), Label::FAIL));
        self.depth = depth + self.procedures[callee].results as usize;
        callee
    }

    fn inputs(&mut self, callee: usize) {
        let Some(others) = self.procedures[callee].inputs.checked_sub(1) else { return };
        let has_counter = self.within.as_ref().is_some_and(|it| it.inputs > 0);
        self.code.push(if has_counter { Instruction::Recall(COUNTER) } else { COUNT });
        self.depth += 1;
        self.values(others as usize);
    }

    fn test(&mut self) {
        let test = Instruction::Test(self.dice.pick(&Comparison::ALL), Label::FAIL);
        self.code.push(if self.dice.one_in(6) { Instruction::Match(Label::FAIL) } else { test });
        self.depth -= 2;
    }

    /// Mostly has the last instruction go on somewhere, where it would fail.
    fn may_jump(&mut self) {
        let jump = self.code.len() - 1;
        match self.dice.below(32) {
            27 if self.backtracks && !self.statements.is_empty() => {
                *self.code[jump].label_mut().unwrap() = self.dice.pick(&self.statements);
            }
            28.. => {}
            _ => self.jumps.push(jump),
        }
    }

    fn place_label(&mut self) {
        let jump = self.jumps.swap_remove(self.dice.below(self.jumps.len()));
        self.point_here(jump);
    }

    fn point_here(&mut self, jump: usize) {
        *self.code[jump].label_mut().unwrap() = self.here();
    }

    fn here(&self) -> Label {
        Label(self.code.len() as u32)
    }

    fn values(&mut self, count: usize) {
        for _ in 0..count {
            if self.dice.one_in(30) {
                self.directed_quotient();
                continue;
            }
            self.push();
            let depth = self.depth;
            while self.dice.one_in(3) {
                self.push();
                while self.depth > depth {
                    self.apply();
                }
            }
        }
    }

    fn directed_quotient(&mut self) {
        self.code.push(Instruction::SetMode(self.dice.pick(&Direction::ALL)));
        self.depth += 1;
        self.values(2);
        self.code.extend([operation("/", 2), operation("roundtoward", 2)]);
        self.depth -= 2;
    }

    fn push(&mut self) {
        if self.heap_words != HeapWords::Unused && self.dice.one_in(5) {
            self.look_at_a_list();
        } else {
            self.push_plain();
        }
    }

    pub(super) fn push_plain(&mut self) {
        let frame = self.floor + self.depth;
        let constant = Instruction::Constant(ConstantIndex(self.dice.below(self.constants) as u32));
        self.code.push(match (self.dice.below(16), self.within.is_some()) {
            (15, true) if self.backtracks => Instruction::Mark,
            (0..=4, _) => constant,
            (5..=8, _) | (_, true) if self.floor > 0 => {
                Instruction::Recall(Local(self.dice.below(frame) as u32))
            }
            (_, true) => constant,
            _ => Instruction::Load(Register(self.dice.below(self.registers) as u32)),
        });
        self.depth += 1;
    }

    fn apply(&mut self) {
        let arity = if self.depth < 2 || self.dice.one_in(5) { 1 } else { 2 };
        self.code.push(match arity {
            _ if self.dice.one_in(25) => {
                Instruction::Apply(Operation::Host(HostCall { index: 0, arity }))
            }
            1 => operation(self.palette.unary(self.dice).name(), 1),
            // The others end most loops in an error.
            _ if self.within.is_some() && !self.dice.one_in(4) => {
                operation(self.dice.pick(&["+", "-", "*", "max"]), 2)
            }
            _ => operation(self.palette.binary(self.dice).name(), 2),
        });
        self.depth -= usize::from(arity) - 1;
    }
}

fn operation(name: &str, arity: usize) -> Instruction {
    Instruction::Apply(Operation::of(Evaluable::built_in(name, arity).unwrap()))
}
