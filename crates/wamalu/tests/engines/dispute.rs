//! One operation on which the unit and an engine disagree, though they agree on its operands.

use std::fmt;

use crate::goals::{self, Goal};
use crate::value::Value;

/// The line for a goal that ended the process.
pub const CRASH: &str = "crash";

#[derive(Clone)]
pub struct Dispute<'a> {
    pub goal: &'a Goal,
    pub operands: Vec<Operand<'a>>,
    pub ours: &'a str,
    pub theirs: &'a str,
}

#[derive(Clone)]
pub struct Operand<'a> {
    /// As it was written.
    pub text: &'a str,
    /// What both sides answer to that.
    pub line: &'a str,
    pub value: Option<Value>,
}

impl Operand<'_> {
    pub fn is_integer(&self) -> bool {
        self.value.as_ref().and_then(Value::integer).is_some()
    }
}

impl Dispute<'_> {
    /// Whether the operation has one of these names.
    pub fn is(&self, names: &str) -> bool {
        names.split(' ').any(|name| name == self.goal.name)
    }

    pub fn value(&self, index: usize) -> Option<&Value> {
        self.operands.get(index)?.value.as_ref()
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.operands.iter().filter_map(|it| it.value.as_ref())
    }

    /// The same goal, with other text for the operands that `replace` gives some for.
    pub fn rewritten(&self, replace: impl Fn(usize, &Operand) -> Option<String>) -> Option<String> {
        let text = |(index, it): (_, &Operand)| replace(index, it).unwrap_or(it.text.to_owned());
        let texts: Vec<_> = self.operands.iter().enumerate().map(text).collect();
        let is_changed = texts.iter().zip(&self.operands).any(|(text, it)| text != it.text);
        is_changed.then(|| goals::text_of(&self.goal.name, &texts))
    }
}

impl fmt::Display for Dispute<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { goal: Goal { name, text, .. }, ours, theirs, .. } = self;
        let operands: Vec<_> = self.operands.iter().map(|it| it.line).collect();
        write!(f, "{name}({})\tours {ours}\ttheirs {theirs}, from {text}", operands.join(", "))
    }
}
