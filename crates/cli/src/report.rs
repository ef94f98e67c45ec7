//! Answers to standard output, and explanations to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};
use std::ops::Range;

use wamalu::text::{NodeId, ReadError, Tree, quote};
use wamalu::{Culprit, Error, ErrorKind, Evaluable};

use crate::input::MAX_LINE_BYTES;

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
}

/// Where a goal came from.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    /// Its place among the goals on the command line.
    Argument(usize),
    /// A file's name and a line number.
    Line(&'a str, u64),
}

impl Problem {
    pub fn new(formal: impl Display, explanation: impl Display, span: Range<usize>) -> Self {
        Self { formal: formal.to_string(), explanation: explanation.to_string(), span }
    }

    pub fn line_too_long() -> Self {
        let explanation = format!("the line is longer than {} MiB", MAX_LINE_BYTES >> 20);
        Self::new("resource_error(line_length)", explanation, 0..0)
    }

    pub fn expression_expected(text: &str) -> Self {
        Self::new(
            "syntax_error(expression_expected)",
            "this must be an expression, not a goal",
            0..text.len(),
        )
    }

    pub fn not_arithmetic(
        name: &str,
        arity: usize,
        explanation: impl Display,
        span: Range<usize>,
    ) -> Self {
        Self::new(
            format!("domain_error(arithmetic_predicate,{}/{arity})", quote(name)),
            explanation,
            span,
        )
    }

    /// An error raised by evaluating `tree`, at `node`.
    pub fn raised<T>(error: &Error<T>, tree: &Tree, node: Option<NodeId>) -> Self {
        let cause = error.kind().explanation();
        let explanation = match (error.kind(), error.culprit()) {
            (ErrorKind::Instantiation, _) => format!("{cause}; give it one with `is` or --let"),
            (ErrorKind::Memory, _) => format!("{cause}; see --max-bits"),
            (_, Some(functor @ Culprit::Functor { name, arity })) => {
                let hint = function_hint(name, *arity);
                format!("{} is not an arithmetic function; {hint}", shortened(functor))
            }
            (_, Some(culprit)) => format!("{cause}, but is {}", shortened(culprit)),
            (_, None) => cause.to_owned(),
        };
        Self::new(error, explanation, tree.span(node.unwrap_or(tree.root())))
    }

    /// The position and the cause, then the text with a pointer into it.
    pub fn explain(&self, text: &str, first_line: u64) -> String {
        let (before, rest) = text.split_at_checked(self.span.start).unwrap_or((text, ""));
        let line = first_line + before.matches('\n').count() as u64;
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

fn function_hint(name: &str, arity: usize) -> String {
    const DECIMAL_COMMA: &str = "a decimal comma is written as a point: 1.5, not 1,5";
    match (0..=2).find(|&arity| Evaluable::built_in(name, arity).is_some()) {
        Some(known) if (1..arity).contains(&known) => {
            format!("{name}/{known} is, and {DECIMAL_COMMA}")
        }
        Some(known) => format!("{name}/{known} is"),
        None if name == "," => DECIMAL_COMMA.to_owned(),
        None => "`wamalu functions` lists them".to_owned(),
    }
}

/// The line for a goal that succeeded. A variable that starts with `_` is not shown.
pub fn success<'a>(bindings: impl IntoIterator<Item = (&'a str, impl Display)>) -> String {
    let shown = bindings.into_iter().filter(|(name, _)| !name.starts_with('_'));
    let shown: Vec<_> = shown.map(|(name, value)| format!("{name} = {value}")).collect();
    if shown.is_empty() { "true".to_owned() } else { shown.join(", ") }
}

fn shortened(text: impl Display) -> String {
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

/// Standard output, buffered, and whether any goal has raised an error.
pub struct Printer {
    output: BufWriter<StdoutLock<'static>>,
    saw_an_error: bool,
}

impl Printer {
    pub fn new() -> Self {
        Self { output: BufWriter::with_capacity(1 << 16, io::stdout().lock()), saw_an_error: false }
    }

    pub fn saw_an_error(&self) -> bool {
        self.saw_an_error
    }

    /// Prints the answer to the goal in `text`.
    pub fn answer(
        &mut self,
        answer: Result<String, Problem>,
        text: &str,
        origin: Origin<'_>,
    ) -> io::Result<()> {
        let problem = match answer {
            Ok(line) => return writeln!(self.output, "{line}"),
            Err(problem) => problem,
        };
        self.saw_an_error = true;
        writeln!(self.output, "error: {}", problem.formal)?;
        // Keeps the two streams in order where they share a terminal.
        self.output.flush()?;
        to_standard_error(&match origin {
            Origin::Argument(number) => format!("goal {number}, {}\n", problem.explain(text, 1)),
            Origin::Line(name, line) => format!("{name}, {}\n", problem.explain(text, line)),
        });
        Ok(())
    }
}

impl Write for Printer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.output.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
