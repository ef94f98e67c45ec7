//! Decides whether an engine's faults explain each dispute.

use wamalu::text::{NodeId, Term, Tree};
use wamalu::{Flags, Limits};
use wamalu_diff::{Diff, Goal};

use crate::dispute::{Dispute, line_of};
use crate::faults::{Fault, Right};
use crate::value::Value;

/// For each dispute, whether some fault's right answer is ours.
pub fn explain(diff: &Diff, faults: &[Fault], disputes: &[Dispute]) -> Vec<bool> {
    let mut verdicts: Vec<_> = disputes.iter().map(|it| explain_unaided(faults, it)).collect();
    let (mut questions, mut askers) = (Vec::new(), Vec::new());
    for (index, dispute) in disputes.iter().enumerate().filter(|it| !verdicts[it.0]) {
        for (_, right) in faults {
            if let Some(Right::AnswerTo(text)) = right(dispute) {
                let tree = Tree::parse_with(&text, &Flags::SWI, &Limits::DEFAULT).unwrap();
                questions.push(goal_at(&tree, tree.root()));
                askers.push(index);
            }
        }
    }
    for (index, theirs) in askers.into_iter().zip(diff.answer(&questions).unwrap()) {
        // The engine's second answer may show a second fault.
        let again = theirs.map(|it| Dispute { theirs: line_of(&it), ..disputes[index].clone() });
        verdicts[index] |=
            again.is_some_and(|it| it.theirs == it.ours || explain_unaided(faults, &it));
    }
    verdicts
}

fn goal_at(tree: &Tree, node: NodeId) -> Goal {
    match tree.term(node) {
        Term::Number(number) => number.clone().into(),
        Term::Compound(name, operands) => {
            Goal::compound(name, operands.iter().map(|&it| goal_at(tree, it)))
        }
        _ => Goal::Variable,
    }
}

/// The same without asking the engine.
fn explain_unaided(faults: &[Fault], dispute: &Dispute) -> bool {
    faults.iter().filter_map(|(_, right)| right(dispute)).any(|right| is_ours(&right, dispute))
}

fn is_ours(right: &Right, dispute: &Dispute) -> bool {
    match (right, Value::read(&dispute.ours)) {
        (Right::Value(right), Some(ours)) => *right == ours,
        (Right::Near(right), Some(Value::Float(ours))) => {
            right.to_bits().abs_diff(ours.to_bits()) <= 4
        }
        (Right::Roughly(right), Some(Value::Float(ours))) => {
            right.is_finite() && (right - ours).abs() <= 1e-12 * right.abs().max(1.0)
        }
        (Right::Line(right), _) => *right == dispute.ours,
        _ => false,
    }
}
