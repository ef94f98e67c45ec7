//! Gives a rule's variables their registers, and encodes its head and steps.

use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};

use super::{Rule, Step};
use crate::arithmetic::{self, ArithmeticGoal, Unit};
use crate::code::{Code, Home, Instruction, Key, Register};
use crate::term::{Address, Cell, Functor, Heap};

/// How a term is encoded at one of its occurrences.
enum Operand {
    FirstUse(Home),
    LaterUse(Home),
    Constant(Cell),
    Structure(Functor),
}

struct Emitter<'a> {
    heap: &'a mut Heap,
    instructions: Vec<Instruction>,
    homes: HashMap<Address, Home>,
    used: HashSet<Address>,
    register_count: usize,
}

pub(super) fn rule(unit: &mut Unit, heap: &mut Heap, code: &mut Code, rule: &Rule, steps: &[Step]) {
    let homes = permanent_homes(heap, rule.head, steps);
    let (slots, key) = (homes.len(), Key::of(heap, heap.arguments(rule.head)));
    // Temporaries start above all arguments, so loading one argument never spoils another.
    let arities = steps.iter().filter_map(called).map(Functor::arity);
    let register_count = arities.fold(rule.predicate.arity(), usize::max);
    let (instructions, used) = Default::default();
    let mut emitter = Emitter { heap, instructions, homes, used, register_count };
    emitter.head(rule.head);
    steps.iter().for_each(|step| emitter.step(unit, step));

    let Emitter { mut instructions, register_count, .. } = emitter;
    let ending = match steps.last().and_then(called) {
        Some(predicate) => {
            instructions.pop();
            Instruction::Execute(predicate)
        }
        None => Instruction::Proceed,
    };
    if instructions.iter().any(|instruction| matches!(instruction, Instruction::Call(_))) {
        instructions.insert(0, Instruction::Allocate { slots });
        instructions.push(Instruction::Deallocate);
    }
    instructions.push(ending);
    code.require_registers(register_count);
    code.add_clause(rule.predicate, key, instructions);
}

fn called(step: &Step) -> Option<Functor> {
    if let Step::Call(predicate, _) = step { Some(*predicate) } else { None }
}

/// A call may overwrite every X register, so a variable used on both sides of one is permanent.
/// Arithmetic is no call.
fn permanent_homes(heap: &Heap, head: Cell, steps: &[Step]) -> HashMap<Address, Home> {
    let mut calls_before: HashMap<_, _> = heap.variables(head).map(|it| (it, 0)).collect();
    let (mut homes, mut calls) = (HashMap::new(), 0);
    for step in steps {
        let variables = match step {
            Step::Call(_, goal) => heap.variables(*goal).collect(),
            Step::Arithmetic { variables, .. } => variables.clone(),
            Step::GetLevel(level) | Step::Cut(level) => vec![*level],
        };
        for variable in variables {
            if *calls_before.entry(variable).or_insert(calls) < calls {
                let next = Home::Permanent(homes.len());
                homes.entry(variable).or_insert(next);
            }
        }
        calls += usize::from(called(step).is_some());
    }
    homes
}

impl Emitter<'_> {
    fn head(&mut self, head: Cell) {
        for (register, argument) in self.arguments(head) {
            match self.operand(argument) {
                Operand::FirstUse(home) => self.emit(Instruction::GetVariable(home, register)),
                Operand::LaterUse(home) => self.emit(Instruction::GetValue(home, register)),
                Operand::Constant(cell) => self.emit(Instruction::GetConstant(cell, register)),
                Operand::Structure(functor) => {
                    self.structure(Instruction::GetStructure(functor, register), argument);
                }
            }
        }
    }

    fn step(&mut self, unit: &mut Unit, step: &Step) {
        let instruction = match *step {
            Step::Call(predicate, goal) => {
                self.put_arguments(goal);
                Instruction::Call(predicate)
            }
            Step::GetLevel(level) => {
                self.used.insert(level);
                Instruction::GetLevel(self.home(level))
            }
            Step::Cut(level) => Instruction::Cut(self.home(level)),
            Step::Arithmetic { ref goals, ref variables } => {
                return self.arithmetic(unit, goals, variables);
            }
        };
        self.emit(instruction);
    }

    fn put_arguments(&mut self, goal: Cell) {
        for (register, argument) in self.arguments(goal) {
            match self.operand(argument) {
                Operand::FirstUse(home) => self.emit(Instruction::PutVariable(home, register)),
                Operand::LaterUse(home) => self.emit(Instruction::PutValue(home, register)),
                Operand::Constant(cell) => self.emit(Instruction::PutConstant(cell, register)),
                Operand::Structure(functor) => {
                    self.structure(Instruction::PutStructure(functor, register), argument);
                }
            }
        }
    }

    /// Works from the outside in, even in a body: `get_structure` builds when it meets a variable.
    fn structure(&mut self, opening: Instruction, term: Cell) {
        let mut pending = VecDeque::from([(opening, term)]);
        while let Some((opening, term)) = pending.pop_front() {
            self.emit(opening);
            for (_, argument) in self.arguments(term) {
                let instruction = match self.operand(argument) {
                    Operand::FirstUse(home) => Instruction::UnifyVariable(home),
                    Operand::LaterUse(home) => Instruction::UnifyValue(home),
                    Operand::Constant(cell) => Instruction::UnifyConstant(cell),
                    Operand::Structure(functor) => {
                        let register = self.new_register();
                        pending.push_back((Instruction::GetStructure(functor, register), argument));
                        Instruction::UnifyVariable(Home::Temporary(register))
                    }
                };
                self.emit(instruction);
            }
        }
    }

    /// The program sees only X registers, so permanent variables pass through spare ones.
    fn arithmetic(&mut self, unit: &mut Unit, goals: &[ArithmeticGoal], variables: &[Address]) {
        let (mut registers, mut stores) = (BTreeMap::new(), Vec::new());
        for &variable in variables {
            registers.entry(variable).or_insert_with(|| {
                let (home, is_new) = (self.home(variable), self.used.insert(variable));
                let register = match home {
                    Home::Temporary(register) => register,
                    Home::Permanent(_) => self.new_register(),
                };
                if is_new {
                    self.emit(Instruction::PutConstant(Cell::Vacant, register));
                }
                match home {
                    Home::Temporary(_) => {}
                    _ if is_new => stores.push(Instruction::GetVariable(home, register)),
                    _ => self.emit(Instruction::PutValue(home, register)),
                }
                register
            });
        }
        let program = arithmetic::compile(unit, self.heap, goals, |term| match term {
            Cell::Variable(variable) => registers[&variable].0 as u32,
            _ => unreachable!("only a variable needs a register"),
        });
        self.emit(Instruction::Arithmetic(program));
        self.instructions.extend(stores);
    }

    fn arguments(&self, term: Cell) -> Vec<(Register, Cell)> {
        (0..).map(Register).zip(self.heap.arguments(term).iter().copied()).collect()
    }

    fn operand(&mut self, term: Cell) -> Operand {
        match term {
            Cell::Variable(it) if self.used.insert(it) => Operand::FirstUse(self.home(it)),
            Cell::Variable(it) => Operand::LaterUse(self.home(it)),
            Cell::Structure(address) => Operand::Structure(self.heap.functor_at(address)),
            constant => Operand::Constant(constant),
        }
    }

    fn home(&mut self, variable: Address) -> Home {
        self.homes.get(&variable).copied().unwrap_or_else(|| {
            let home = Home::Temporary(self.new_register());
            self.homes.insert(variable, home);
            home
        })
    }

    fn new_register(&mut self) -> Register {
        self.register_count += 1;
        Register(self.register_count - 1)
    }

    fn emit(&mut self, instruction: Instruction) {
        self.instructions.push(instruction);
    }
}
