//! Code as text for a person to read.

use alloc::borrow::ToOwned;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::string::ToString;
use core::fmt::{self, Display};

use crate::{Code, Instruction, Label, Local, Operation, Register};

impl<C: Display, E: Display, T> Code<C, E, T> {
    /// One line for each instruction, and one above each procedure. A register shows as its entry
    /// in `names`, if it has one.
    pub fn listing(&self, names: &[&str]) -> impl Display {
        let name = |register: Register| match names.get(register.index()) {
            Some(name) => (*name).to_owned(),
            None => format!("r{}", register.0),
        };
        let otherwise = |label| match label {
            Label::FAIL => String::new(),
            Label(at) => format!("else {at}"),
        };
        let call =
            move |index, label| format!("{} {}", self.procedure(index).name, otherwise(label));
        fmt::from_fn(move |f| {
            let depths = self.depths();
            for (procedure, range) in self.0.parts() {
                procedure.map_or(Ok(()), |it| writeln!(f, "{}:", it.name))?;
                // A value that has been unified goes by the name of its register.
                let mut unified = BTreeMap::new();
                for at in range {
                    let local = |local: Local| match unified.get(&local.index()) {
                        Some(&register) => name(register),
                        None => format!("v{}", local.0),
                    };
                    let (mnemonic, operand) = match self.instructions()[at] {
                        Instruction::Constant(index) => ("CONST", self.constant(index).to_string()),
                        Instruction::Load(register) => ("LOAD", name(register)),
                        Instruction::LoadList(register) => ("LIST", name(register)),
                        Instruction::List(it) => (it.mnemonic(), String::new()),
                        Instruction::ListTest(it, label) => (it.mnemonic(), otherwise(label)),
                        Instruction::SetMode(it) => ("MODE", it.name().to_owned()),
                        Instruction::LoadMode(register) => ("MODE", name(register)),
                        Instruction::Recall(place) => ("RECALL", local(place)),
                        Instruction::Store(place) => ("STORE", local(place)),
                        Instruction::Apply(Operation::Host(call)) => {
                            ("CALL", format!("#{}/{}", { call.index }, call.arity))
                        }
                        Instruction::Apply(other) => (other.evaluable().mnemonic(), String::new()),
                        Instruction::Test(test, label) => (test.mnemonic(), otherwise(label)),
                        Instruction::Match(label) => ("MATCH", otherwise(label)),
                        Instruction::Unify(register) => {
                            unified.insert(depths[at] - 1, register);
                            ("UNIFY", name(register))
                        }
                        Instruction::Jump(Label::FAIL) => ("FAIL", String::new()),
                        Instruction::Jump(Label(to)) => ("JUMP", to.to_string()),
                        Instruction::Call(index, label) => ("CALL", call(index, label)),
                        Instruction::Execute(index) => {
                            ("EXECUTE", self.procedure(index).name.to_string())
                        }
                        Instruction::Return(count) => ("RETURN", count.to_string()),
                        Instruction::Raise(index) => ("RAISE", self.error(index).to_string()),
                        Instruction::Check(class, label) => {
                            ("CHECK", format!("{} {}", class.name(), otherwise(label)))
                        }
                        Instruction::Blame(index) => ("BLAME", self.error(index).to_string()),
                        Instruction::Yield(count) => ("YIELD", count.to_string()),
                        Instruction::Try(index) => ("TRY", self.procedure(index).name.to_string()),
                        Instruction::Redo(index, label) => ("REDO", call(index, label)),
                        Instruction::Mark => ("MARK", String::new()),
                        Instruction::Cut => ("CUT", String::new()),
                        Instruction::Find(table, keys) => ("FIND", format!("t{}/{keys}", table.0)),
                        Instruction::Fetch(table, field) => {
                            ("FETCH", format!("t{}.{}", table.0, field.0))
                        }
                    };
                    writeln!(f, "{}", format!("{at:>4}  {mnemonic:<7} {operand}").trim_end())?;
                }
            }
            Ok(())
        })
    }
}
