//! The work of `wamalu bench` as a program for another engine.

use std::time::Duration;

use wamalu::Number;
use wamalu_diff::timing::{Lap, Load};
use wamalu_diff::{Answer, Engine, EngineError, Goal};

/// How long an engine may take to load the program, and to do the work as well.
const TIME_TO_START: Duration = Duration::from_secs(15);
const TIME_TO_WORK: Duration = Duration::from_secs(300);

/// All but the directive that starts it.
pub struct Program(String);

/// A variable of the goal, with any value that `--let` gives it.
pub type Variable<'a> = (&'a str, Option<Number>);

impl Program {
    /// The inputs are arguments, so that no compiler folds them.
    pub fn of_goal(files: &str, goal: &str, variables: &[Variable<'_>]) -> Self {
        let (names, values) = inputs(variables);
        let shown =
            variables.iter().filter(|(name, value)| value.is_none() && !name.starts_with('_'));
        let bindings: Vec<_> = shown.map(|(name, _)| format!("'{name}' = {name}")).collect();
        let (bindings, goal) = (bindings.join(", "), bare(goal));
        Self(format!(
            "{files}{}\
             w_goal(W_Bindings) :- {values}, w_work({names}, W_Bindings).\n\
             w_work({names}, [{bindings}]) :- {goal}.\n",
            include_str!("rounds.pl"),
        ))
    }

    pub fn of_recurrence(
        expression: &str,
        variables: &[Variable<'_>],
        init: &Number,
        steps: i64,
    ) -> Self {
        let others: Vec<_> =
            variables.iter().filter(|it| !["S", "I"].contains(&it.0)).cloned().collect();
        let (names, values) = inputs(&others);
        let (expression, init) = (bare(expression), Goal::from(init.clone()));
        Self(format!(
            "{}{}\
             w_steps(I, W_End, S, {names}, W_Last) :-\n\
             W_Next is {expression}, W_I is I - 1, w_steps(W_I, W_End, W_Next, {names}, W_Last).\n\
             w_goal(['S' = S]) :- {values}, I is {init}, w_recurrence({steps}, I, {names}, S).\n",
            include_str!("rounds.pl"),
            include_str!("recurrence.pl"),
        ))
    }

    pub fn run(&self, engine: &Engine, load: Load) -> Result<Lap, EngineError> {
        let (rounds, limit) = match load {
            Load::Work(rounds) => (rounds, TIME_TO_WORK),
            Load::Idle(_) => (0, TIME_TO_START),
        };
        let run =
            engine.run(&format!("{}:- initialization(w_main({rounds})).\n", self.0), limit)?;
        let mut lines = run.lines.iter().rev();
        match lines.find_map(|it| it.strip_prefix("<<answer ")?.strip_suffix(" >>")) {
            Some(answer) => Ok(Lap::new(run.time, answer)),
            None => Err(EngineError::Mute {
                command: engine.command().into(),
                transcript: run.transcript,
            }),
        }
    }
}

/// The inputs as one term, and the goals that give them their values.
fn inputs(variables: &[Variable<'_>]) -> (String, String) {
    let given = || variables.iter().filter_map(|(name, value)| Some((*name, value.clone()?)));
    let names: Vec<_> = given().map(|it| it.0).collect();
    let goals: String =
        given().map(|(name, value)| format!("{name} is {}, ", Goal::from(value))).collect();
    let term = match names[..] {
        [] => "none".to_owned(),
        [name] => name.to_owned(),
        _ => format!("w({})", names.join(", ")),
    };
    (term, goals + "true")
}

/// The goal as it can stand within a clause.
fn bare(goal: &str) -> String {
    let goal = goal.trim().trim_start_matches("?-");
    format!("({}\n)", goal.strip_suffix('.').unwrap_or(goal))
}

/// Whether two lines of bindings give the same values, however each writes them.
pub fn is_same(ours: &str, theirs: &str) -> bool {
    let values =
        |line: &str| -> Vec<_> { line.split([',', '=', '[', ']']).map(Answer::read).collect() };
    values(ours) == values(theirs)
}
