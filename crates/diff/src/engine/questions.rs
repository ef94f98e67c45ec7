//! Goals as a Prolog program, and the lines that it prints as answers.

use std::fmt::Write;
use std::time::Duration;

use wamalu::{Comparison, Evaluable, Number};

use super::{Ending, Engine, EngineError, Process};
use crate::goals::{Answer, Goal, Style, read_float, read_number};
use crate::number::{apply, float_of};

/// How a goal reaches an engine's arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Route {
    /// As a term that is built at run time.
    Term,
    /// Compiled in a clause, with its numbers as arguments.
    Variables,
    /// The same, but with its last number in the clause, as in `X + 1`.
    LastConstant,
    /// The same, but with its first number in the clause.
    FirstConstant,
    /// With all its numbers in the clause.
    Constants,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Question {
    pub goal: Goal,
    pub route: Route,
}

/// A clause of `w_goal/3`, and any clause that it calls.
pub struct Entry {
    call: String,
    /// What holds the answer once the call has succeeded.
    result: &'static str,
    clause: Option<String>,
}

impl Entry {
    /// A call that binds `R` to its answer.
    pub fn of_call(call: &str) -> Self {
        Self { call: call.to_owned(), result: "R", clause: None }
    }
}

impl Question {
    pub fn term(goal: Goal) -> Self {
        Self { goal, route: Route::Term }
    }

    /// The goal as it stands in a clause, and the terms that its variables get.
    pub fn in_a_clause(
        &self,
        style: Style,
        write: impl Fn(&Goal) -> String,
    ) -> (String, Vec<String>) {
        let (mut arguments, mut seen) = (Vec::new(), 0);
        let count = self.goal.numbers().count();
        let body = self.goal.text(style, |leaf| {
            seen += usize::from(leaf.number().is_some());
            let is_constant = match (leaf, self.route) {
                (Goal::Number(_), Route::LastConstant) => seen == count,
                (Goal::Number(_), Route::FirstConstant) => seen == 1,
                (Goal::Number(_), route) => route == Route::Constants,
                // A compiler may refuse a whole file for an unknown atom, or an unbound variable.
                _ => leaf.is_a_constant(),
            };
            if is_constant {
                return (style == Style::Canonical).then(|| write(leaf));
            }
            arguments.push(write(leaf));
            Some(variable(arguments.len() - 1))
        });
        (body, arguments)
    }

    /// `unreadable` is an integer that the engine has, but can only compute.
    pub fn entry(&self, number: usize, unreadable: Option<&Number>) -> Entry {
        let difference = |leaf: &Goal| {
            let x = leaf.number().filter(|&it| Some(it) == unreadable)?;
            Some(format!("-({}, 1)", apply(Evaluable::ADD, [x, &1.into()])?))
        };
        let write = |goal: &Goal| goal.text(Style::Canonical, difference);
        let comparison = self.goal.comparison();
        if self.route == Route::Term {
            let (Some(comparison), [x, y]) = (comparison, self.goal.operands()) else {
                return Entry::of_call(&format!("w_term(is, R, {})", write(&self.goal)));
            };
            let call = format!("w_term({}, {}, {})", selector(comparison), write(x), write(y));
            return Entry { call, result: "true", clause: None };
        }
        let (body, arguments) = self.in_a_clause(Style::Canonical, write);
        let parameters: String = (0..arguments.len()).map(|it| variable(it) + ", ").collect();
        let arguments: String = arguments.into_iter().map(|it| it + ", ").collect();
        let clause = match comparison {
            Some(_) => format!("w_{number}({parameters}true) :- {body}.\n"),
            None => format!("w_{number}({parameters}R) :- R is {body}.\n"),
        };
        Entry { call: format!("w_{number}({arguments}R)"), result: "R", clause: Some(clause) }
    }
}

pub fn variable(index: usize) -> String {
    ["X", "Y", "Z"].get(index).map_or_else(|| format!("V{index}"), ToString::to_string)
}

fn selector(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Equal => "equal",
        Comparison::NotEqual => "not_equal",
        Comparison::Less => "less",
        Comparison::Greater => "greater",
        Comparison::LessOrEqual => "at_most",
        Comparison::GreaterOrEqual => "at_least",
    }
}

fn program(entries: &[Entry]) -> String {
    let mut text = include_str!("answer.pl").to_owned();
    text.extend(entries.iter().filter_map(|it| it.clause.as_deref()));
    for (number, Entry { call, result, .. }) in (1..).zip(entries) {
        _ = writeln!(text, "w_goal({number}, {call}, {result}).");
    }
    text + ":- initialization(w_main).\n"
}

/// How long an engine may take.
#[derive(Clone, Copy)]
pub struct TimeLimits {
    pub to_load: Duration,
    pub for_a_goal: Duration,
}

/// What one process answered.
pub struct Replies {
    /// To the first entries, in order.
    pub answers: Vec<Answer>,
    /// `None` if it never got so far.
    pub time_to_load: Option<Duration>,
    /// If it did not answer all.
    pub failure: Option<Failure>,
}

pub struct Failure {
    /// A crash or a hang.
    pub answer: Answer,
    pub transcript: String,
}

pub fn put(engine: &Engine, entries: &[Entry], limits: TimeLimits) -> Result<Replies, EngineError> {
    let mut process = Process::start(engine, &program(entries))?;
    let (mut answers, mut time_to_load) = (Vec::new(), None);
    let ending = loop {
        let limit = if time_to_load.is_some() { limits.for_a_goal } else { limits.to_load };
        let line = match process.next_line(limit)? {
            Ok(line) => line,
            Err(ending) => break ending,
        };
        match read_line(&line) {
            Some((0, "ready", _)) if time_to_load.is_none() => {
                time_to_load = Some(process.restart_clock());
            }
            Some((0, "done", _)) => answers.resize(entries.len(), Answer::Skipped),
            Some((number, kind, text)) if (answers.len() + 1..=entries.len()).contains(&number) => {
                answers.resize(number - 1, Answer::Skipped);
                answers.push(read_answer(kind, text));
                process.restart_clock();
            }
            _ => {}
        }
        if answers.len() == entries.len() {
            return Ok(Replies { answers, time_to_load, failure: None });
        }
    };
    let answer = match ending {
        Ending::Exited(_) => Answer::Crash(ending.to_string()),
        Ending::TimedOut | Ending::Flooded => Answer::Hang,
    };
    let failure = Some(Failure { answer, transcript: process.transcript(&ending) });
    Ok(Replies { answers, time_to_load, failure })
}

/// The number, the kind and the term of `<<12 float 1.5 >>`, whatever else is on its line.
fn read_line(line: &str) -> Option<(usize, &str, &str)> {
    line.match_indices("<<").find_map(|(start, opening)| {
        let mut fields = line[start + opening.len()..].rsplit_once(" >>")?.0.splitn(3, ' ');
        Some((fields.next()?.parse().ok()?, fields.next()?, fields.next()?))
    })
}

/// The kind is the engine's word, since it may print a float as `3`, or an integer as `1e+22`.
fn read_answer(kind: &str, text: &str) -> Answer {
    let number = match (kind, text) {
        ("error", _) => return Answer::error(text),
        (_, "true" | "false") => return Answer::Truth(text == "true"),
        ("float", _) if !text.contains("0f") => read_float(text).map(Number::from_f64),
        ("integer", _) => read_number(text).and_then(|it| match float_of(&it) {
            Some(x) if x.fract() != 0.0 => None,
            _ => apply(Evaluable::INTEGER, [&it]),
        }),
        _ => read_number(text),
    };
    number.map_or_else(|| Answer::Other(text.to_owned()), Answer::Value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_is_found_among_other_text() {
        assert_eq!(read_line("| ?- << <<7 other 1 rdiv 3 >> yes"), Some((7, "other", "1 rdiv 3")));
        assert_eq!(read_line("<<7 integer 123"), None);
        assert_eq!(read_answer("float", "3"), 3.0.into());
        assert_eq!(read_answer("integer", "1e+3"), 1000.into());
        assert_eq!(read_answer("integer", "0.5"), Answer::Other("0.5".into()));
    }
}
