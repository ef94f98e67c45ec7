//! Answers to standard output, and explanations to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};
use std::mem;
use std::ops::Range;

use wamalu::text::{NodeId, ReadError, Tree, is_symbol_character, quote};
use wamalu::{Culprit, Error, ErrorKind, Unit};

use super::input::MAX_LINE_BYTES;

/// How many characters of a long text to show on each side of the place at fault.
const CONTEXT: usize = 60;

/// What ends the command before its work is done.
pub enum Halt {
    /// Bad usage or an unreadable file, in plain words.
    Usage(String),
    Output(io::Error),
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

pub fn unreadable(name: &str, error: &io::Error) -> Halt {
    Halt::Usage(format!("cannot read {name}: {error}"))
}

/// An error in one goal.
pub struct Problem {
    /// The ISO formal term.
    pub formal: String,
    pub explanation: String,
    pub span: Range<usize>,
    /// If the unit raised it.
    pub kind: Option<ErrorKind>,
}

/// How a goal ended: with any warning about its answers, or with an error.
pub type Ending = Result<Option<String>, Problem>;

/// Where a goal came from.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    /// A file, the prompt, or a place among the goals on the command line.
    pub name: &'a str,
    pub line: usize,
    /// Whether it is from the prompt or the command line, where people seldom write comments.
    pub is_typed: bool,
}

impl<'a> Origin<'a> {
    pub fn typed(name: &'a str) -> Self {
        Self { name, line: 1, is_typed: true }
    }

    pub fn file(name: &'a str) -> Self {
        Self { name, line: 1, is_typed: false }
    }
}

impl Problem {
    pub fn new(formal: impl Display, explanation: impl Display, span: Range<usize>) -> Self {
        Self { formal: formal.to_string(), explanation: explanation.to_string(), span, kind: None }
    }

    pub fn line_too_long() -> Self {
        let explanation = format!("the line is longer than {} MiB", MAX_LINE_BYTES >> 20);
        Self::new("resource_error(line_length)", explanation, 0..0)
    }

    pub fn not_arithmetic(
        name: &str,
        arity: usize,
        explanation: impl Display,
        span: Range<usize>,
    ) -> Self {
        Self::new(
            format!("domain_error(arithmetic_predicate,{})", indicator(name, arity)),
            explanation,
            span,
        )
    }

    /// An error raised by evaluating `tree`, at `node`.
    pub fn raised<T>(error: &Error<T>, unit: &Unit, tree: &Tree, node: Option<NodeId>) -> Self {
        let (cause, limits) = (error.kind().explanation(), unit.limits());
        let explanation = match (error.kind(), error.culprit()) {
            (ErrorKind::Memory, _) => format!("{cause} (--max-bits is {})", limits.max_bits()),
            (ErrorKind::Stack, _) => format!("{cause} (--max-stack is {})", limits.max_stack()),
            (ErrorKind::Interrupted, _) => "the goal was stopped".to_owned(),
            (ErrorKind::NotADirection, _) => cause.to_owned(),
            (_, Some(Culprit::Functor { name, .. })) if matches!(&**name, "[]" | "[|]") => {
                "a list is no operand of arithmetic".to_owned()
            }
            (_, Some(Culprit::Functor { name, arity })) => not_a_function(unit, name, *arity),
            (_, Some(Culprit::Number(number))) => {
                format!("{cause}, but is {}", shortened(number.display(unit.flags())))
            }
            _ => cause.to_owned(),
        };
        let span = tree.span(node.unwrap_or(tree.root()));
        let formal = match (error.kind().detail(), error.culprit()) {
            (Some(detail), Some(Culprit::Functor { name, arity })) => {
                format!("{}({detail},{})", error.kind().functor(), indicator(name, *arity))
            }
            _ => error.display(unit.flags()).to_string(),
        };
        Self { kind: Some(error.kind()), ..Self::new(formal, explanation, span) }
    }

    /// An error of the unit's kind that the command has met itself.
    pub fn of_kind(kind: ErrorKind, span: Range<usize>) -> Self {
        Self::new(Error::<()>::new(kind), kind.explanation(), span)
    }

    /// The position and the cause, then the text with a pointer into it.
    pub fn explain(&self, text: &str, first_line: usize) -> String {
        let (before, rest) = text.split_at_checked(self.span.start).unwrap_or((text, ""));
        let line = first_line + before.matches('\n').count();
        let before = before.rsplit('\n').next().unwrap_or(before);
        let rest = rest.split('\n').next().unwrap_or(rest);
        let column = before.chars().count();
        let heading = format!("line {line}, column {}: {}", column + 1, self.explanation);
        if text.is_empty() {
            return heading;
        }
        let skipped = column.saturating_sub(CONTEXT);
        let lead = if skipped > 0 { "..." } else { "" };
        let shown: String = before.chars().skip(skipped).collect();
        let excerpt = format!("{lead}{shown}{}", shortened(rest)).replace(char::is_control, " ");
        let indent = " ".repeat(lead.len() + column - skipped);
        let width = rest.get(..self.span.len()).unwrap_or(rest).chars().count().clamp(1, CONTEXT);
        format!("{heading}\n    {excerpt}\n    {indent}{}", "^".repeat(width))
    }
}

impl From<ReadError> for Problem {
    fn from(error: ReadError) -> Self {
        Self::new(&error, error.explanation(), error.span())
    }
}

fn not_a_function(unit: &Unit, name: &str, arity: usize) -> String {
    if matches!((name, arity), (".", 2) | ("[]", 0)) {
        return "a list or a string has a value only if it has exactly one element".to_owned();
    }
    let functor = |arity| format!("{}/{arity}", shortened(quote(name)));
    let others = unit.evaluables().filter(|it| it.0 == name).map(|it| functor(it.1.arity()));
    let cause = format!("{} is not an arithmetic function", functor(arity));
    match &others.collect::<Vec<_>>()[..] {
        [] => format!("{cause} (`wamalu functions` lists them)"),
        [other] => format!("{cause}, though {other} is"),
        others => format!("{cause}, though {} are", others.join(" and ")),
    }
}

/// `Name/Arity`, as text that reads back.
pub fn indicator(name: &str, arity: usize) -> String {
    let atom = quote(name).to_string();
    if atom.ends_with(is_symbol_character) {
        format!("({atom})/{arity}")
    } else {
        format!("{atom}/{arity}")
    }
}

pub fn shortened(text: impl Display) -> String {
    let text = text.to_string();
    match text.char_indices().nth(CONTEXT) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

/// There is nowhere left to report a failure of this.
pub fn to_standard_error(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Prints a line for each goal.
pub struct Printer {
    pub output: BufWriter<StdoutLock<'static>>,
    pub saw_an_error: bool,
    line_has_an_answer: bool,
}

impl Printer {
    pub fn new() -> Self {
        let output = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        Self { output, saw_an_error: false, line_has_an_answer: false }
    }

    /// Adds an answer to the goal's line.
    pub fn answer(&mut self, answer: impl Display) -> io::Result<()> {
        let separator = if mem::replace(&mut self.line_has_an_answer, true) { " ; " } else { "" };
        write!(self.output, "{separator}{answer}")
    }

    /// Ends the line of the goal in `text`.
    pub fn end(&mut self, ending: Ending, text: &str, origin: Origin<'_>) -> io::Result<()> {
        self.saw_an_error |= ending.is_err();
        match &ending {
            Ok(_) if self.line_has_an_answer => {}
            Ok(_) => self.answer("false")?,
            Err(problem) => self.answer(format_args!("error: {}", problem.formal))?,
        }
        self.line_has_an_answer = false;
        writeln!(self.output)?;
        let Some(remark) = ending.transpose() else { return Ok(()) };
        let Origin { name, line, .. } = origin;
        // Keeps the two streams in order where they share a terminal.
        self.output.flush()?;
        to_standard_error(&match remark {
            Ok(warning) => format!("{name}, line {line}: warning: {warning}\n"),
            Err(problem) => format!("{name}, {}\n", problem.explain(text, line)),
        });
        Ok(())
    }

    /// Prints what a command made of the one goal that it was given.
    pub fn result(&mut self, result: Result<String, Problem>, goal: &str) -> io::Result<()> {
        result.iter().try_for_each(|text| self.answer(text.trim_end()))?;
        self.end(result.map(|_| None), goal, Origin::typed("goal 1"))
    }
}
