//! An instruction that runs a clause's whole expression in the unit, and then skips Scryer's own
//! instructions for it, which are one for each operator.

use std::cell::OnceCell;

use wamalu::{Evaluable, Expression, Host, Register, View};

use super::glue::{Term, Terms, UNIT, view_number};
use super::{machine_errors::MachineStub, machine_state::MachineState};
use crate::arithmetic::{ArithCont, ArithmeticTerm};
use crate::{atom_table::Atom, forms::ArenaFrom, instructions::Instruction};

#[derive(Clone, Debug, Default)]
pub struct Formula {
    /// Operands come before their operation. Here an `Interm` is a place in this list.
    operations: Vec<(Evaluable, Vec<ArithmeticTerm>)>,
    /// The operations that are no other's operand yet.
    roots: Vec<usize>,
    /// The machine's slot for the value.
    target: usize,
    /// With what each register holds. It is made by the first run, to keep loading fast.
    compiled: OnceCell<(Expression, Vec<Term>)>,
}

impl Formula {
    /// Notes an operation on the top of the compiler's stack. Scryer refuses an unknown one.
    pub(crate) fn push(&mut self, name: Atom, arity: usize, stack: &[ArithmeticTerm]) {
        let Some(evaluable) = Evaluable::built_in(&name.as_str(), arity) else { return };
        let mut operands = stack[stack.len() - arity..].to_vec();
        for operand in operands.iter_mut().rev() {
            if let ArithmeticTerm::Interm(place) = operand {
                *place = self.roots.pop().expect("an operation made it");
            }
        }
        self.roots.push(self.operations.len());
        self.operations.push((evaluable, operands));
    }

    pub(crate) fn prefix(self, (mut code, result): ArithCont) -> ArithCont {
        // Scryer does these sooner than it could hand over the operands and take the result.
        let is_left =
            matches!(self.operations[..], [(Evaluable::ADD | Evaluable::SUB | Evaluable::MUL, _)])
                || self.operations.iter().any(|it| it.0.name() == Some("rdiv"));
        // An instruction of another sort must not be skipped.
        let is_pure = code.len() == self.operations.len();
        if let (Some(ArithmeticTerm::Interm(slot)), false, true) = (result, is_left, is_pure) {
            code.push_front(Instruction::Formula(Box::new(Self { target: slot - 1, ..self })));
        }
        (code, result)
    }

    #[inline(never)]
    pub(super) fn run(&self, machine: &mut MachineState) -> Result<(), MachineStub> {
        let (expression, registers) = self.compiled.get_or_init(|| self.compile(machine));
        machine.p += 1;
        let terms = &mut Terms(machine);
        if registers.iter().any(|it| terms.is_rational(it)) {
            return Ok(());
        }
        match UNIT.with_borrow_mut(|unit| unit.run_expression(expression, terms, registers)) {
            Ok(value) => {
                machine.interms[self.target] = machine.import_number(&value);
                machine.p += self.operations.len();
                Ok(())
            }
            Err(error) => machine.import_error(error).map_or(Ok(()), Err),
        }
    }

    fn compile(&self, machine: &mut MachineState) -> (Expression, Vec<Term>) {
        let mut registers = Vec::new();
        let register_of = |_: &&Self, operand: &ArithmeticTerm| {
            let term = match *operand {
                ArithmeticTerm::Reg(register) => Term::Register(register),
                ArithmeticTerm::Number(x) => {
                    Term::Cell(ArenaFrom::arena_from(x, &mut machine.arena))
                }
                ArithmeticTerm::Interm(_) => unreachable!("it views as an evaluable"),
            };
            if !registers.contains(&term) {
                registers.push(term);
            }
            Register(registers.iter().take_while(|&&it| it != term).count() as u32)
        };
        let root = ArithmeticTerm::Interm(self.operations.len() - 1);
        let code =
            UNIT.with_borrow_mut(|unit| unit.compile_expression(&mut &*self, &root, register_of));
        (code.expect("a formula never interrupts"), registers)
    }
}

impl Host for &Formula {
    type Term = ArithmeticTerm;

    fn with_view<R>(&self, term: &ArithmeticTerm, look: impl FnOnce(View<'_>) -> R) -> R {
        match *term {
            ArithmeticTerm::Reg(_) => look(View::Unbound),
            ArithmeticTerm::Number(number) => view_number(number, look),
            ArithmeticTerm::Interm(place) => look(View::Evaluable(self.operations[place].0)),
        }
    }

    fn argument(&self, term: &ArithmeticTerm, index: usize) -> ArithmeticTerm {
        self.operations[term.interm_or(0)].1[index]
    }

    fn unify(&mut self, _: &mut ArithmeticTerm, _: wamalu::Number) -> bool {
        unreachable!("the unit is given expressions, never goals")
    }
}
