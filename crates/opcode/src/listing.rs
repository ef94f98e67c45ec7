//! Code as text for a person to read.

use std::fmt::{self, Display};

use crate::{Code, Instruction, Operation, Register};

impl<C: Display, E: Display> Code<C, E> {
    /// One line for each instruction. A register shows as its entry in `names`, if it has one.
    pub fn listing(&self, names: &[&str]) -> impl Display {
        let name = |register: Register| match names.get(register.index()) {
            Some(name) => (*name).to_owned(),
            None => format!("r{}", register.0),
        };
        fmt::from_fn(move |f| {
            let mut outputs = Vec::new();
            for (at, &instruction) in self.instructions().iter().enumerate() {
                let (mnemonic, operand) = match instruction {
                    Instruction::Constant(index) => ("CONST", self.constant(index).to_string()),
                    Instruction::Load(register) => ("LOAD", name(register)),
                    Instruction::Recall(index) => ("RECALL", name(outputs[index.0 as usize])),
                    Instruction::Apply(Operation::Host(call)) => {
                        ("CALL", format!("#{}/{}", { call.index }, call.arity))
                    }
                    Instruction::Apply(other) => (other.evaluable().mnemonic(), String::new()),
                    Instruction::Test(comparison) => (comparison.mnemonic(), String::new()),
                    Instruction::Unify(register) => {
                        outputs.push(register);
                        ("UNIFY", name(register))
                    }
                    Instruction::Match => ("MATCH", String::new()),
                    Instruction::Fail => ("FAIL", String::new()),
                    Instruction::Raise => {
                        ("RAISE", self.error().map(E::to_string).unwrap_or_default())
                    }
                };
                writeln!(f, "{}", format!("{at:>4}  {mnemonic:<7} {operand}").trim_end())?;
            }
            Ok(())
        })
    }
}
