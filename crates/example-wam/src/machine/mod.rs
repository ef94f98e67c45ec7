//! The machine's registers, and what each instruction does to them.

mod builtins;
mod control;
mod environments;
mod offers;

use std::io::{self, Write};

use wamalu::hand_over::Call;

use self::control::{ChoicePoint, Level};
use self::environments::Environments;
use crate::Problem;
use crate::arithmetic::{self, Unit};
use crate::code::{Code, Home, Instruction, Label, Register};
use crate::term::{Address, Cell, Functor, Heap, SavedTerm};

/// Why the machine does not go on to the next instruction.
enum Signal {
    Fail,
    Throw(Cell),
    Halt,
    Output(io::Error),
}

/// What the `unify` instructions do with a structure's arguments.
#[derive(Clone, Copy)]
enum Mode {
    /// Match them, starting here (Warren's S).
    Read(Address),
    /// Push them.
    Write,
}

/// The state of one query.
pub struct Machine<'a> {
    code: &'a Code,
    heap: &'a mut Heap,
    unit: &'a mut Unit,
    hands_over: bool,
    output: &'a mut dyn Write,
    registers: Vec<Cell>,
    /// Warren's P.
    next: Label,
    /// Warren's CP.
    continuation: Label,
    /// Warren's B0: the choice points that there were when this predicate was called.
    cut_level: Level,
    mode: Mode,
    environments: Environments,
    choices: Vec<ChoicePoint<'a>>,
    /// The argument registers of every choice point, one after another.
    saved_arguments: Vec<Cell>,
    /// The calls that the unit has taken, and that may have more answers. Each belongs to a choice point.
    pending_calls: Vec<Call>,
    /// The term in flight between `throw/1` and `catch/3`.
    ball: Option<SavedTerm>,
}

fn require(succeeded: bool) -> Result<(), Signal> {
    if succeeded { Ok(()) } else { Err(Signal::Fail) }
}

impl<'a> Machine<'a> {
    pub fn new(
        code: &'a Code,
        heap: &'a mut Heap,
        unit: &'a mut Unit,
        hands_over: bool,
        output: &'a mut dyn Write,
    ) -> Self {
        Self {
            code,
            heap,
            unit,
            hands_over,
            output,
            registers: vec![Cell::Vacant; code.register_count()],
            next: Label::HALT,
            continuation: Label::HALT,
            cut_level: Level(0),
            mode: Mode::Write,
            environments: Environments::new(),
            choices: Vec::new(),
            saved_arguments: Vec::new(),
            pending_calls: Vec::new(),
            ball: None,
        }
    }

    /// Runs a predicate without arguments as far as its first solution.
    pub fn solve(mut self, query: Functor) -> Result<(), Problem> {
        let mut outcome = self.call(query);
        loop {
            outcome = match outcome {
                Ok(()) => self.step(),
                Err(Signal::Fail) if self.choices.is_empty() => return Err(Problem::Failed),
                Err(Signal::Fail) => self.backtrack(),
                Err(Signal::Throw(ball)) => {
                    self.unwind(ball)?;
                    self.backtrack()
                }
                Err(Signal::Halt) => return Ok(()),
                Err(Signal::Output(error)) => return Err(Problem::Output(error)),
            };
        }
    }

    fn step(&mut self) -> Result<(), Signal> {
        let instruction = self.code.at(self.next);
        self.next = self.next.next();
        match *instruction {
            Instruction::GetVariable(home, from) => self.store(home, self.registers[from.0]),
            Instruction::GetValue(home, from) => self.unify_register(from, self.load(home))?,
            Instruction::GetConstant(constant, from) => self.unify_register(from, constant)?,
            Instruction::GetStructure(functor, from) => self.get_structure(functor, from)?,
            Instruction::PutVariable(home, to) => {
                self.registers[to.0] = self.heap.variable();
                self.store(home, self.registers[to.0]);
            }
            Instruction::PutValue(home, to) => self.registers[to.0] = self.load(home),
            Instruction::PutConstant(constant, to) => self.registers[to.0] = constant,
            Instruction::PutStructure(functor, to) => {
                self.registers[to.0] = self.heap.open_structure(functor);
                self.mode = Mode::Write;
            }
            Instruction::UnifyVariable(home) => {
                let argument = self.read_argument().unwrap_or_else(|| self.heap.variable());
                self.store(home, argument);
            }
            Instruction::UnifyValue(home) => self.unify_argument(self.load(home))?,
            Instruction::UnifyConstant(constant) => self.unify_argument(constant)?,
            Instruction::Allocate { slots } => self.allocate(slots),
            Instruction::Deallocate => self.continuation = self.environments.deallocate(),
            Instruction::Call(predicate) => {
                self.continuation = self.next;
                self.call(predicate)?;
            }
            Instruction::Execute(predicate) => self.call(predicate)?,
            Instruction::Proceed => self.next = self.continuation,
            Instruction::GetLevel(home) => self.store(home, self.cut_level.into()),
            Instruction::Cut(home) => self.cut(self.level(self.load(home))?),
            Instruction::Arithmetic(ref program) => {
                let outcome = arithmetic::run(self.unit, self.heap, program, &mut self.registers);
                require(outcome.map_err(Signal::Throw)?)?;
            }
            Instruction::Builtin(builtin) => self.builtin(builtin)?,
            Instruction::EndRerun => self.end_rerun()?,
            Instruction::Halt => return Err(Signal::Halt),
        }
        Ok(())
    }

    fn allocate(&mut self, slots: usize) {
        let protected = self.choices.last().map(|choice| choice.environments);
        self.environments.allocate(slots, self.continuation, protected);
    }

    fn load(&self, home: Home) -> Cell {
        match home {
            Home::Temporary(register) => self.registers[register.0],
            Home::Permanent(slot) => self.environments.load(slot),
        }
    }

    fn store(&mut self, home: Home, term: Cell) {
        match home {
            Home::Temporary(register) => self.registers[register.0] = term,
            Home::Permanent(slot) => self.environments.store(slot, term),
        }
    }

    fn unify_register(&mut self, register: Register, term: Cell) -> Result<(), Signal> {
        require(self.heap.unify_terms(self.registers[register.0], term))
    }

    fn get_structure(&mut self, functor: Functor, register: Register) -> Result<(), Signal> {
        self.mode = match self.heap.resolve(self.registers[register.0]) {
            Cell::Structure(address) if self.heap.functor_at(address) == functor => {
                Mode::Read(address.next())
            }
            Cell::Variable(variable) => {
                let structure = self.heap.open_structure(functor);
                self.heap.bind(variable, structure);
                Mode::Write
            }
            _ => return Err(Signal::Fail),
        };
        Ok(())
    }

    /// The structure's next argument, unless it is being written.
    fn read_argument(&mut self) -> Option<Cell> {
        let Mode::Read(address) = self.mode else { return None };
        self.mode = Mode::Read(address.next());
        Some(self.heap.at(address))
    }

    fn unify_argument(&mut self, term: Cell) -> Result<(), Signal> {
        match self.read_argument() {
            Some(argument) => require(self.heap.unify_terms(argument, term))?,
            None => self.heap.push(term),
        }
        Ok(())
    }
}
