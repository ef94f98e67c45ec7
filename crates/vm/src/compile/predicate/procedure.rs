//! The clauses of one predicate, in one mode, as a procedure.

use alloc::borrow::Cow;
use alloc::string::ToString;
use alloc::vec::Vec;
use core::cmp::Reverse;

use wamalu_opcode::{Instruction, Procedure, ProcedureIndex};

use super::assembler::{Assembler, Operand, Target};
use super::choices::Alternative;
use super::clause::Clause;
use super::exclusion::{clause_shuts_out, cuts_after_its_guards, heads_differ};
use super::index::{Attempt, ClauseIndex, KEY_CLASSES, Search, class_of};
use super::linkage::Linkage;
use super::lower::lower;
use super::refusal::{Reason, Refusal};
use super::signature::{CallPattern, Signature};

/// With more later clauses than this, a clause leaves a choice point without looking at their keys.
const MAX_KEYS_TESTED: usize = 64;

pub(super) fn compile_procedure(
    code: &mut Assembler<'_>,
    linkage: &mut Linkage,
    procedure: ProcedureIndex,
    signature: &Signature,
    clauses: &[Cow<'_, Clause>],
) -> Result<Procedure, Refusal> {
    let pattern = &signature.pattern;
    let refusal = |clause, reason| Refusal { predicate: pattern.predicate.clone(), clause, reason };
    code.spend(clauses.len()).map_err(|reason| refusal(None, reason))?;
    code.start_procedure(signature.inputs);
    let index = ClauseIndex::new(code.emitter.rules, pattern, clauses);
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
        let mut emit = || {
            while let Some((it, search)) = searches.pop_if(|it| it.1.run[0] == number) {
                code.place(search_targets[it]);
                emit_search(code, search, target)?;
            }
            code.place(clause_targets[number]);
            if code.is_reachable() {
                let later = later_clauses(code, pattern, clauses, &index, number)?;
                let causes =
                    lower(code, linkage, signature, clause, target(index.next[number]), later)?;
                linkage.note(procedure, number, causes);
            }
            Ok(())
        };
        emit().map_err(|reason| refusal(Some(number), reason))?;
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

fn emit_search(
    code: &mut Assembler<'_>,
    search: &Search<'_>,
    target: impl Fn(Attempt) -> Target,
) -> Result<(), Reason> {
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
            code.switch(search.input, &cases)?;
        }
        code.place(other_class);
    }
    Ok(())
}

/// What the later clauses may still have to offer once this one has succeeded.
fn later_clauses(
    code: &mut Assembler<'_>,
    pattern: &CallPattern,
    clauses: &[Cow<'_, Clause>],
    index: &ClauseIndex<'_>,
    number: usize,
) -> Result<Alternative, Reason> {
    let (clause, reason) = (&*clauses[number], |later| Reason::MayHaveTwoAnswers { later });
    // The cut does as much as a proof.
    if cuts_after_its_guards(clause) {
        return Ok(Alternative::Always(reason(number + 1)));
    }
    let (mut shut_out_from, mut keys) = (0, Vec::new());
    // The first clause that is not shut out, and an input that only it needs to be a certain number.
    let mut rival = None;
    for (count, later) in index.after(number).enumerate() {
        code.spend(usize::from(count % 16 == 15))?;
        let other = &*clauses[later];
        if heads_differ(pattern, clause, other) {
            continue;
        }
        if let Some(position) = clause_shuts_out(code, pattern, clause, other)? {
            shut_out_from = shut_out_from.max(position);
            continue;
        }
        let key_at = |argument: usize| {
            other.head[argument].number().filter(|_| clause.head[argument].number().is_none())
        };
        let (first, input) = *rival
            .get_or_insert_with(|| (later, pattern.inputs().find(|it| key_at(it.0).is_some())));
        match input.and_then(|it| key_at(it.0)) {
            Some(key) if keys.len() < MAX_KEYS_TESTED => keys.push(key.clone()),
            _ => return Ok(Alternative::Always(reason(first))),
        }
    }
    Ok(match rival {
        Some((first, Some((_, input)))) => Alternative::IfKey(input, keys, reason(first)),
        _ => Alternative::ShutOutFrom(shut_out_from),
    })
}
