//! One program from a predicate and all that it calls, each in every mode that is reached.

use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::vec::Vec;

use wamalu_opcode::{Instruction, Label, Local, Procedure, ProcedureIndex, Purpose, Register};
use wamalu_value::Rules;

use super::assembler::Assembler;
use super::call_graph::CallGraph;
use super::procedure::compile_procedure;
use crate::compile::emitter::{Bytecode, Emitter};
use crate::compile::predicate::read::Database;
use crate::compile::predicate::refusal::{Reason, Refusal};
use crate::compile::predicate::signature::{Mode, Signature};
use crate::host::NodeBudget;

/// How many answers a host is ready for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Answers {
    AtMostOne,
    Any,
}

impl Database {
    /// The program's registers are the predicate's arguments, and its first procedure is the predicate.
    pub(crate) fn compile(
        &self,
        rules: &Rules,
        name: &str,
        modes: &[Mode],
        answers: Answers,
    ) -> Result<Bytecode, Refusal> {
        let root = Signature::of_modes(name, modes);
        // The first pass takes every call to leave a choice point, and so finds those that cannot.
        let mut call_graph = CallGraph::new(NodeBudget::new(rules));
        self.link(rules, &mut call_graph, &root, modes)?;
        let mut call_graph = call_graph.into_next_pass();
        if let (Answers::AtMostOne, Some(Err(refusal))) =
            (answers, call_graph.verdicts.get(&root.pattern))
        {
            // A library predicate has no clauses to point to.
            let clause = refusal.clause.filter(|_| self.defines(&refusal.predicate));
            return Err(Refusal { clause, ..refusal.clone() });
        }
        self.link(rules, &mut call_graph, &root, modes)
    }

    fn link(
        &self,
        rules: &Rules,
        call_graph: &mut CallGraph,
        root: &Signature,
        modes: &[Mode],
    ) -> Result<Bytecode, Refusal> {
        let predicate = root.pattern.predicate.clone();
        let too_large = Refusal { predicate, clause: None, reason: Reason::TooLarge };

        let entry = call_graph.procedure_for(root.clone()).map_err(|_| too_large.clone())?;
        let mut emitter = Emitter::new(rules);
        main(&mut emitter, entry, modes);
        let mut code = Assembler::new(emitter);
        let mut procedures: Vec<Procedure> = Vec::new();
        let mut definitions = BTreeMap::new();
        while let Some(signature) = call_graph.signatures.get(procedures.len()).cloned() {
            let predicate = &signature.pattern.predicate;
            let clauses = match definitions.entry(predicate.clone()) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(self.clauses_of(predicate, code.emitter.rules)?),
            };
            let index = ProcedureIndex(procedures.len() as u16);
            procedures.push(compile_procedure(&mut code, call_graph, index, &signature, clauses)?);
        }
        code.emitter.finish(Purpose::Goals, procedures).map_err(|_| too_large)
    }
}

fn main(code: &mut Emitter<'_>, entry: ProcedureIndex, modes: &[Mode]) {
    let registers =
        |wanted| (0..).zip(modes).filter(move |it| *it.1 == wanted).map(|it| Register(it.0));
    code.instructions.extend(registers(Mode::In).map(Instruction::Load));
    code.push(Instruction::Call(entry, Label::FAIL));
    for (result, register) in (0..).zip(registers(Mode::Out)) {
        code.instructions
            .extend([Instruction::Recall(Local(result)), Instruction::Unify(register)]);
    }
    code.push(Instruction::Return(0));
}
