//! Every route against the oracle, or against the term evaluator.

use super::shrink::shrink;
use crate::model::{Bindings, Case};
use crate::oracle;
use crate::product::{self, Native, Reply};

/// A run that is out of the oracle's reach is still checked route against route.
pub fn against_oracle(case: &Case) {
    report(case, |case| {
        case.runs.iter().zip(product::replies(case, Native::LeftOut)).find_map(|(run, replies)| {
            let Some(expected) = oracle::answer(&case.query, run, &case.settings) else {
                return mismatch_with_term(case, run, &replies);
            };
            let (line, transcript) = (expected.to_string(), product::transcript(&expected));
            // Equal numbers print alike, so one line checks the printing of all.
            let misprinted = replies.first().filter(|reply| reply.transcript.to_string() != line);
            let wrong =
                misprinted.or(replies.iter().find(|reply| reply.transcript != transcript))?;
            Some(describe(case, run, ("oracle", &line), wrong))
        })
    });
}

pub fn between_routes(case: &Case, native: Native) {
    report(case, |case| {
        let mut runs = case.runs.iter().zip(product::replies(case, native));
        runs.find_map(|(run, replies)| mismatch_with_term(case, run, &replies))
    });
}

fn mismatch_with_term(case: &Case, run: &Bindings, replies: &[Reply]) -> Option<String> {
    let term = &replies[0];
    let wrong = replies.iter().find(|reply| reply.transcript != term.transcript)?;
    Some(describe(case, run, (term.route, &term.transcript.to_string()), wrong))
}

fn report(case: &Case, failure: impl Fn(&Case) -> Option<String>) {
    if let Some(first) = failure(case) {
        let smallest = shrink(case.clone(), |case| failure(case).is_some());
        panic!("the answers differ\n{}\n", failure(&smallest).unwrap_or(first));
    }
}

/// Lines for a case file.
fn describe(case: &Case, run: &Bindings, (judge, line): (&str, &str), wrong: &Reply) -> String {
    let Reply { route, path, transcript } = wrong;
    let path = path.map_or(String::new(), |path| format!(" on the {path:?} path"));
    [
        format!("# Expected by the {judge}. By {route}{path}: {transcript}"),
        format!("# With its inputs as variables: {}", case.query),
        case.settings.to_string(),
        format!("{}\t{line}", case.query.with_literals(run)),
    ]
    .join("\n")
}
