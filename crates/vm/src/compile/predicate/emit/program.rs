//! One program from a predicate and all that it calls, each in every mode that is reached.

use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::vec::Vec;

use wamalu_opcode::{Instruction, Label, Local, Procedure, ProcedureIndex, Purpose, Register};
use wamalu_value::Rules;

use super::assembler::Assembler;
use super::call_graph::CallGraph;
use super::procedure::ProcedureWriter;
use crate::compile::emitter::{Bytecode, Emitter};
use crate::compile::predicate::prove::{Plan, Prover};
use crate::compile::predicate::read::Database;
use crate::compile::predicate::refusal::{Reason, Refusal};
use crate::compile::predicate::signature::{CallPattern, Mode, Signature};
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
        let (plans, proofs) = (BTreeMap::new(), NodeBudget::new(rules));
        let mut program = ProgramWriter { database: self, rules, plans, proofs };
        // The first pass takes every call to leave a choice point, and so finds those that cannot.
        let mut call_graph = CallGraph::default();
        program.write(&mut call_graph, &root, modes)?;
        let mut call_graph = call_graph.into_next_pass();
        if let (Answers::AtMostOne, Some(Err(refusal))) =
            (answers, call_graph.verdicts.get(&root.pattern))
        {
            // A library predicate has no clauses to point to.
            let clause = refusal.clause.filter(|_| self.defines(&refusal.predicate));
            return Err(Refusal { clause, ..refusal.clone() });
        }
        program.write(&mut call_graph, &root, modes)
    }
}

struct ProgramWriter<'a> {
    database: &'a Database,
    rules: &'a Rules,
    /// Kept from pass to pass, so that no proof is made twice or comes out differently.
    plans: BTreeMap<CallPattern, Plan>,
    /// What is left for the proofs of those.
    proofs: NodeBudget,
}

impl ProgramWriter<'_> {
    fn write(
        &mut self,
        call_graph: &mut CallGraph,
        root: &Signature,
        modes: &[Mode],
    ) -> Result<Bytecode, Refusal> {
        let predicate = root.pattern.predicate.clone();
        let too_large = Refusal { predicate, clause: None, reason: Reason::TooLarge };

        let entry = call_graph.procedure_for(root.clone()).map_err(|_| too_large.clone())?;
        let mut emitter = Emitter::new(self.rules);
        main(&mut emitter, entry, modes);
        let mut code = Assembler::new(emitter);
        let mut procedures: Vec<Procedure> = Vec::new();
        while let Some(signature) = &call_graph.signatures.get(procedures.len()).cloned() {
            let plan = self.plan(&signature.pattern, &mut code)?;
            let index = ProcedureIndex(procedures.len() as u16);
            procedures.push(
                ProcedureWriter { code: &mut code, call_graph, index, signature }.write(plan)?,
            );
        }
        code.emitter.finish(Purpose::Goals, procedures).map_err(|_| too_large)
    }

    fn plan(&mut self, pattern: &CallPattern, code: &mut Assembler<'_>) -> Result<&Plan, Refusal> {
        let vacancy = match self.plans.entry(pattern.clone()) {
            Entry::Occupied(known) => return Ok(known.into_mut()),
            Entry::Vacant(vacancy) => vacancy,
        };
        let refusal =
            |reason| Refusal { predicate: pattern.predicate.clone(), clause: None, reason };
        let definition = self.database.definition_of(&pattern.predicate, self.rules)?;
        code.spend(definition.len() + definition.numbers() / 4).map_err(refusal)?;
        let plan = Plan::new(&mut Prover::new(self.rules, &mut self.proofs), pattern, &definition);
        Ok(vacancy.insert(plan.map_err(refusal)?))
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
