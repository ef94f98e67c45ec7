//! An instruction that runs a clause's whole expression in the unit, and then skips Scryer's own
//! instructions for it, which are one for each operator.

use std::cell::OnceCell;

use super::{glue::view, machine_errors::MachineStub, machine_state::MachineState};
use crate::instructions::Instruction::{self, Add, Mul, RDiv, Sub};
use crate::{arithmetic::*, atom_table::Atom, parser::ast::RegType};

#[derive(Clone, Debug, Default)]
pub struct Formula {
    source: wamalu::Postfix<RegType>,
    operators: usize,
    /// The machine's slot for the value.
    target: usize,
    /// Made by the first run, to keep loading fast.
    code: OnceCell<wamalu::Expression>,
}

impl Formula {
    /// Notes an operator, after what is new on the compiler's stack. Scryer refuses an unknown one.
    pub(crate) fn apply(&mut self, name: Atom, arity: usize, stack: &[ArithmeticTerm]) {
        let Some(evaluable) = wamalu::Evaluable::built_in(&name.as_str(), arity) else { return };
        for operand in stack.iter().skip(self.source.depth()) {
            match operand {
                ArithmeticTerm::Reg(register) => self.source.push_input(*register),
                ArithmeticTerm::Number(x) => self.source.push_constant(view(x).try_into().unwrap()),
                ArithmeticTerm::Interm(_) => unreachable!("its operator was noted"),
            }
        }
        self.source.apply(evaluable);
        self.operators += 1;
    }

    pub(crate) fn finish(self, (own, result): &ArithCont) -> Option<Instruction> {
        let Some(ArithmeticTerm::Interm(slot)) = result else { return None };
        // Scryer does these sooner than it could hand over the operands and take the result.
        let is_light = |it| matches!((it, own.len()), (&Add(..) | &Sub(..), _) | (&Mul(..), 1));
        let is_left = own.iter().all(is_light) || own.iter().any(|it| matches!(it, RDiv(..)));
        // An instruction of another sort must not be skipped.
        let is_taken = !is_left && own.len() == self.operators;
        is_taken.then(|| Instruction::Formula(Box::new(Self { target: slot - 1, ..self })))
    }

    #[inline(never)]
    pub(super) fn run(&self, machine: &mut MachineState) -> Result<(), MachineStub> {
        let mut cells = smallvec::SmallVec::<[_; 8]>::new();
        self.source.inputs().iter().for_each(|&it| cells.push(machine[it]));
        if let Some(value) = machine.ask_unit(|unit, machine| {
            let code = self.code.get_or_init(|| unit.compile_postfix(&self.source).unwrap());
            unit.run_expression(code, machine, &cells)
        }) {
            machine.interms[self.target] = value?;
            machine.p += self.operators;
        }
        machine.p += 1;
        Ok(())
    }
}
