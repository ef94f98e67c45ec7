//! Runs a goal on a fresh engine.

#![allow(dead_code, reason = "several test crates include this, and each uses a part")]

use example_wam::{Engine, Problem};
use wamalu::Unit;

pub fn loaded(program: &str) -> Engine {
    let mut engine = Engine::new(Unit::default());
    engine.consult(program).unwrap();
    engine
}

pub fn attempt(engine: &mut Engine, goal: &str) -> Result<String, Problem> {
    let mut output = Vec::new();
    engine.solve(goal, &mut output)?;
    Ok(String::from_utf8(output).unwrap())
}

/// What a goal that must succeed writes.
#[track_caller]
pub fn output(program: &str, goal: &str) -> String {
    attempt(&mut loaded(program), goal).unwrap()
}
