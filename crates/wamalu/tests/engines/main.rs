//! Random goals in a dialect, against the engine that it follows: value, kind, error term and
//! printed form. `GOALS` and `SEED` in the environment change the run; `.ci/engines` makes a long one.
//!
//! Every subexpression is a goal too, so a disagreement is pinned to one operation, on operands that
//! both sides agree about. It must then be one of the engine's [faults], and our answer the right one.

mod dispute;
mod engine;
mod faults;
mod goals;
mod judge;
mod value;

use std::env;

use dispute::{Dispute, Operand};
use engine::Engine;
use goals::{Generator, Goal};
use value::Value;
use wamalu::text::{Answer, Query, Tree};
use wamalu::{ErrorKind, Limits, Unit};

const BATCH: usize = 20_000;

/// A goal that needs more is not put to the engine, which would run out of room at another size.
const MAX_BITS: u64 = 1 << 13;

fn setting(name: &str, default: usize) -> usize {
    env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn our_line(unit: &mut Unit, goal: &Goal) -> Option<String> {
    let tree = Tree::parse_with(&goal.text, unit.flags(), unit.limits()).unwrap();
    let mut bindings = vec![None; tree.variables().len()];
    let answer = Query::new(tree).unwrap().compile(unit).run(unit, &mut bindings);
    Some(match answer {
        Ok(Answer::Value(value)) => value.display(unit.flags()).to_string(),
        Ok(answer) => (answer == Answer::True).to_string(),
        Err(error) if error.kind() == ErrorKind::Memory => return None,
        Err(error) => error.display(unit.flags()).to_string(),
    })
}

fn compare_with(engine: &Engine) {
    let mut unit = Unit::new(engine.flags);
    unit.set_limits(Limits::DEFAULT.with_max_bits(MAX_BITS));
    let mut generator = Generator::new(setting("SEED", 1983) as u64, &unit);
    let (mut agreed, mut explained, mut unexplained) =
        (0, vec![0; engine.faults.len()], Vec::new());
    while agreed + unexplained.len() < setting("GOALS", BATCH) {
        let goals = generator.batch(BATCH);
        let ours: Vec<_> = goals.iter().map(|goal| our_line(&mut unit, goal)).collect();
        let mut is_fair = Vec::new();
        for (goal, line) in goals.iter().zip(&ours) {
            is_fair.push(line.is_some() && goal.operands.iter().all(|&it| is_fair[it]));
        }
        let fair = || (0..goals.len()).filter(|&index| is_fair[index]);
        let theirs = engine.answer(&fair().map(|index| &goals[index]).collect::<Vec<_>>());
        let (ours, mut is_settled) =
            (|index: usize| ours[index].as_deref().unwrap(), vec![false; goals.len()]);
        let mut disputes = Vec::new();
        for (index, theirs) in fair().zip(&theirs) {
            let goal @ Goal { operands, .. } = &goals[index];
            if !operands.iter().all(|&operand| is_settled[operand]) {
                continue;
            } else if ours(index) == theirs {
                is_settled[index] = true;
                agreed += usize::from(!operands.is_empty());
                continue;
            }
            let operand = |&it: &usize| Operand {
                text: &goals[it].text,
                line: ours(it),
                value: Value::read(ours(it)),
            };
            let operands = operands.iter().map(operand).collect();
            disputes.push(Dispute { goal, operands, ours: ours(index), theirs });
        }
        for (dispute, verdict) in disputes.iter().zip(judge::explain(engine, &disputes)) {
            match verdict {
                Some(fault) => explained[fault] += 1,
                None => unexplained.push(dispute.to_string()),
            }
        }
    }
    println!("{agreed} goals agree with {}, not counting literals", engine.command);
    for ((reason, _), count) in engine.faults.iter().zip(&explained) {
        println!("{count:7} differ: {reason}");
    }
    assert!(unexplained.is_empty(), "{} differ:\n{}", unexplained.len(), unexplained.join("\n"));
    assert!(explained.iter().sum::<usize>() < agreed / 20);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn the_swi_dialect_answers_as_swipl_does() {
    compare_with(&engine::SWI);
}

#[test]
#[ignore = "needs Scryer Prolog, which is slow to build"]
fn the_scryer_dialect_answers_as_scryer_does() {
    compare_with(&engine::SCRYER);
}
