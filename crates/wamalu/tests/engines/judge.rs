//! Decides which of an engine's faults, if any, explains each dispute.

use crate::dispute::Dispute;
use crate::engine::Engine;
use crate::faults::Right;
use crate::goals::Goal;
use crate::value::Value;

/// For each dispute, the index of a fault whose right answer is ours.
pub fn explain(engine: &Engine, disputes: &[Dispute]) -> Vec<Option<usize>> {
    let mut verdicts: Vec<_> = disputes.iter().map(|it| explain_unaided(engine, it)).collect();
    let (mut questions, mut askers) = (Vec::new(), Vec::new());
    for (index, dispute) in disputes.iter().enumerate().filter(|it| verdicts[it.0].is_none()) {
        for (fault, (_, right)) in engine.faults.iter().enumerate() {
            if let Some(Right::AnswerTo(text)) = right(dispute) {
                questions.push(Goal { name: dispute.goal.name.clone(), operands: vec![], text });
                askers.push((index, fault));
            }
        }
    }
    let answers = engine.answer(&questions.iter().collect::<Vec<_>>());
    for ((index, fault), theirs) in askers.into_iter().zip(&answers) {
        // The engine's second answer may show a second fault.
        let again = Dispute { theirs, ..disputes[index].clone() };
        if again.theirs == again.ours || explain_unaided(engine, &again).is_some() {
            verdicts[index].get_or_insert(fault);
        }
    }
    verdicts
}

/// The same without asking the engine.
fn explain_unaided(engine: &Engine, dispute: &Dispute) -> Option<usize> {
    let mut rights = engine.faults.iter().map(|(_, right)| right(dispute));
    rights.position(|right| right.is_some_and(|right| is_ours(&right, dispute)))
}

fn is_ours(right: &Right, dispute: &Dispute) -> bool {
    match (right, Value::read(dispute.ours)) {
        (Right::Value(right), Some(ours)) => *right == ours,
        (Right::Near(right), Some(Value::Float(ours))) => {
            right.to_bits().abs_diff(ours.to_bits()) <= 4
        }
        (Right::Line(right), _) => right == dispute.ours,
        _ => false,
    }
}
