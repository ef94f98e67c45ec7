//! One operation on which the unit and an engine disagree, though they agree on its operands.

use wamalu::Unit;
use wamalu::text::{self, Query, Tree};
use wamalu_diff::{Answer, Difference};

use crate::value::Value;

/// The lines for a goal that ended the process: by itself, or only after other goals.
pub const CRASH: &str = "crash";
pub const LATE_CRASH: &str = "late crash";

#[derive(Clone)]
pub struct Dispute {
    /// Empty for a literal.
    pub name: String,
    pub text: String,
    pub operands: Vec<Operand>,
    pub ours: String,
    pub theirs: String,
}

#[derive(Clone)]
pub struct Operand {
    /// As it was written.
    pub text: String,
    /// What both sides answer to that.
    pub line: String,
    pub value: Option<Value>,
}

pub fn line_of(answer: &Answer) -> String {
    match answer {
        Answer::Crash(_) | Answer::Hang => CRASH.to_owned(),
        Answer::LateCrash(_) => LATE_CRASH.to_owned(),
        _ => answer.to_string(),
    }
}

impl Operand {
    fn new(text: String, unit: &mut Unit) -> Self {
        let query = Query::new(Tree::parse_with(&text, unit.flags(), unit.limits()).unwrap());
        let line = match query.unwrap().evaluate(unit, &mut []) {
            Ok(text::Answer::Value(value)) => value.to_string(),
            other => other.unwrap_err().to_string(),
        };
        Self { value: Value::read(&line), text, line }
    }

    pub fn is_integer(&self) -> bool {
        self.value.as_ref().and_then(Value::integer).is_some()
    }
}

impl Dispute {
    pub fn new(Difference { goal, expected, actual, .. }: &Difference, unit: &mut Unit) -> Self {
        Self {
            name: goal.name().to_owned(),
            text: format!("{goal:#}"),
            operands: goal
                .operands()
                .iter()
                .map(|it| Operand::new(format!("{it:#}"), unit))
                .collect(),
            ours: line_of(expected),
            theirs: line_of(actual),
        }
    }

    /// Whether the operation has one of these names.
    pub fn is(&self, names: &str) -> bool {
        names.split(' ').any(|name| name == self.name)
    }

    pub fn value(&self, index: usize) -> Option<&Value> {
        self.operands.get(index)?.value.as_ref()
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.operands.iter().filter_map(|it| it.value.as_ref())
    }

    /// The same goal, with other text for the operands that `replace` gives some for.
    pub fn rewritten(&self, replace: impl Fn(usize, &Operand) -> Option<String>) -> Option<String> {
        let text = |(index, it): (_, &Operand)| replace(index, it).unwrap_or(it.text.clone());
        let texts: Vec<_> = self.operands.iter().enumerate().map(text).collect();
        let is_changed = texts.iter().zip(&self.operands).any(|(text, it)| *text != it.text);
        is_changed.then(|| format!("{}({})", text::quote(&self.name), texts.join(", ")))
    }
}
