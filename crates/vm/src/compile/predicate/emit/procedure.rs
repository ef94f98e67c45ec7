//! The clauses of one predicate, in one mode, as a procedure.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::cmp::Reverse;

use wamalu_opcode::{Instruction, Procedure, ProcedureIndex};

use super::assembler::{Assembler, Operand, Target};
use super::call_graph::CallGraph;
use super::choices::Alternative;
use super::writer::ClauseWriter;
use crate::compile::predicate::clause::Clause;
use crate::compile::predicate::prove::{Attempt, ClauseIndex, KEY_CLASSES, Search, class_of};
use crate::compile::predicate::refusal::Refusal;
use crate::compile::predicate::signature::Signature;

pub(super) fn compile_procedure(
    code: &mut Assembler<'_>,
    call_graph: &mut CallGraph,
    procedure: ProcedureIndex,
    signature: &Signature,
    clauses: &[Clause],
) -> Result<Procedure, Refusal> {
    let pattern = &signature.pattern;
    let refusal = |clause, reason| Refusal { predicate: pattern.predicate.clone(), clause, reason };
    code.spend(clauses.len()).map_err(|reason| refusal(None, reason))?;
    code.start_procedure(signature.inputs);
    let index = ClauseIndex::new(code.emitter.rules, pattern, clauses);
    let rivals = call_graph.rivals(pattern, &index);
    let [clause_targets, search_targets] = [clauses.len(), index.searches.len()]
        .map(|count| (0..count).map(|_| code.target()).collect::<Vec<_>>());
    let target = |attempt| match attempt {
        Attempt::Clause(clause) => clause_targets[clause],
        Attempt::Search(search) => search_targets[search],
        Attempt::Fail => Target::FAIL,
    };
    // With each search before its first clause, all jumps to a clause are known when it is placed.
    let mut searches: Vec<_> = index.searches.iter().enumerate().collect();
    searches.sort_by_key(|(_, search)| Reverse(search.run[0]));

    code.jump(target(index.first));
    for (number, clause) in clauses.iter().enumerate() {
        while let Some((it, search)) = searches.pop_if(|it| it.1.run[0] == number) {
            code.place(search_targets[it]);
            emit_search(code, search, target);
        }
        code.place(clause_targets[number]);
        if code.is_reachable() {
            let mut writer = ClauseWriter::new(code, call_graph, signature, clause);
            let next = target(index.next[number]);
            if next != Target::FAIL {
                writer.add_choice(next, Alternative::Rivals(rivals[number].clone()));
            }
            let causes = writer.lower().map_err(|reason| refusal(Some(number), reason))?;
            call_graph.note(procedure, number, causes);
        }
    }
    let (start, locals) = code.finish_procedure().map_err(|reason| refusal(None, reason))?;
    Ok(Procedure {
        name: signature.to_string().into(),
        start,
        inputs: signature.inputs as u32,
        locals,
        results: signature.results.len() as u32,
    })
}

fn emit_search(code: &mut Assembler<'_>, search: &Search<'_>, target: impl Fn(Attempt) -> Target) {
    let has_decimals = search.groups.iter().any(|it| class_of(it.0).is_none());
    for class in KEY_CLASSES.map(Some).into_iter().chain([None]) {
        let groups = search.groups.iter().filter(|it| class_of(it.0) == class);
        let cases: Vec<_> =
            groups.map(|it| (Operand::Constant(it.0.clone()), target(it.1))).collect();
        let other_class = code.target();
        if let Some(class) = class {
            // A decimal is known only by its failing the other checks.
            if cases.is_empty() && !has_decimals {
                continue;
            }
            code.emit(Instruction::Recall(search.input));
            code.branch(other_class, |label| Instruction::Check(class, label));
        }
        if cases.is_empty() {
            code.jump(target(search.otherwise));
        } else {
            code.switch(search.input, &cases);
        }
        code.place(other_class);
    }
}
