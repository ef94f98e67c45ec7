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
use crate::compile::predicate::signature::{CallPattern, Parameter, Signature, ValueMode};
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
        modes: &[ValueMode],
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
    /// Writes it until the sorts of all results are known.
    fn write(
        &mut self,
        call_graph: &mut CallGraph,
        root: &Signature,
        modes: &[ValueMode],
    ) -> Result<Bytecode, Refusal> {
        let mut budget = NodeBudget::new(self.rules);
        loop {
            let sorted = |free| (Parameter::Free(free), call_graph.sort_of(&root.pattern, free));
            let root = Signature { results: (0..root.free).map(sorted).collect(), ..root.clone() };
            let code = self.pass(call_graph, &root, (modes, &mut budget))?;
            if !call_graph.revise_sorts() {
                return Ok(code);
            }
        }
    }

    fn pass(
        &mut self,
        call_graph: &mut CallGraph,
        root: &Signature,
        (modes, budget): (&[ValueMode], &mut NodeBudget),
    ) -> Result<Bytecode, Refusal> {
        let predicate = root.pattern.predicate.clone();
        let too_large = Refusal::new(predicate, None, Reason::TooLarge);

        let entry = call_graph.procedure_for(root.clone()).map_err(|_| too_large.clone())?;
        let mut emitter = Emitter::new(self.rules);
        main(&mut emitter, entry, modes);
        let mut code = Assembler::new(emitter, *budget);
        // A refusal in the library names the predicate of the program's that first led there.
        let (mut procedures, mut culprits) = (Vec::<Procedure>::new(), Vec::new());
        while let Some(signature) = &call_graph.signatures.get(procedures.len()).cloned() {
            let (index, own) =
                (ProcedureIndex(procedures.len() as u16), &signature.pattern.predicate);
            let culprit = culprits
                .get(procedures.len())
                .filter(|_| !self.database.is_written(own))
                .unwrap_or(own)
                .clone();
            let written = self.plan(&signature.pattern, &mut code).and_then(|plan| {
                ProcedureWriter { code: &mut code, call_graph, index, signature }.write(plan)
            });
            procedures.push(written.map_err(|it| it.blaming(&culprit))?);
            culprits.resize(call_graph.signatures.len(), culprit);
        }
        *budget = code.budget;
        code.emitter.finish(Purpose::Goals, procedures).map_err(|_| too_large)
    }

    fn plan(&mut self, pattern: &CallPattern, code: &mut Assembler<'_>) -> Result<&Plan, Refusal> {
        let vacancy = match self.plans.entry(pattern.clone()) {
            Entry::Occupied(known) => return Ok(known.into_mut()),
            Entry::Vacant(vacancy) => vacancy,
        };
        let refusal = |reason| Refusal::new(pattern.predicate.clone(), None, reason);
        let definition = self.database.definition_of(&pattern.predicate, self.rules)?;
        code.spend(definition.len() + definition.numbers() / 4).map_err(refusal)?;
        let plan = Plan::new(&mut Prover::new(self.rules, &mut self.proofs), pattern, &definition);
        Ok(vacancy.insert(plan.map_err(refusal)?))
    }
}

fn main(code: &mut Emitter<'_>, entry: ProcedureIndex, modes: &[ValueMode]) {
    let registers = || (0..).map(Register).zip(modes);
    code.instructions.extend(registers().filter_map(|(register, mode)| match mode {
        ValueMode::Number => Some(Instruction::Load(register)),
        ValueMode::List => Some(Instruction::LoadList(register)),
        ValueMode::Out => None,
    }));
    code.push(Instruction::Call(entry, Label::FAIL));
    for (result, (register, _)) in (0..).zip(registers().filter(|it| *it.1 == ValueMode::Out)) {
        code.instructions
            .extend([Instruction::Recall(Local(result)), Instruction::Unify(register)]);
    }
    code.push(Instruction::Return(0));
}
