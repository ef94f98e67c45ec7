//! Whether a goal that a line left unfinished goes on in the lines after it.

use wamalu::text::{ReadError, Term, Tree};

use crate::input::MAX_LINE_BYTES;
use crate::session::Session;
use crate::source;

/// Up to this many lines, the goal is read again at each, and a broken one is found at once.
pub const SHORT: usize = 64;

pub enum Verdict {
    Unfinished,
    Whole,
    /// The lines do not make a goal together.
    Broken,
}

/// The lines of a goal so far.
pub struct Continuation {
    pub text: String,
    pub first_line: u64,
    lines: usize,
    open_brackets: isize,
    is_in_comment: bool,
}

impl Continuation {
    /// If `error` says only that the line stops too soon.
    pub fn new(line: &str, number: u64, error: &ReadError) -> Option<Self> {
        stops_too_soon(line, error).then(|| Self {
            text: line.to_owned(),
            first_line: number,
            lines: 1,
            open_brackets: open_brackets(line),
            is_in_comment: error.detail() == "unclosed_comment",
        })
    }

    pub fn push(&mut self, line: &str, session: &Session) -> Verdict {
        self.text.extend(["\n", line]);
        self.lines += 1;
        self.open_brackets += open_brackets(line);
        match line.trim_start() {
            _ if self.text.len() > MAX_LINE_BYTES => Verdict::Broken,
            _ if self.is_in_comment && !line.contains("*/") => Verdict::Unfinished,
            start if !self.is_in_comment && (start.is_empty() || start.starts_with("?-")) => {
                Verdict::Broken
            }
            // Only for speed: to read a long goal again at every line would take quadratic time.
            _ if self.lines > SHORT && !self.lines.is_power_of_two() && self.must_go_on(line) => {
                Verdict::Unfinished
            }
            _ => self.read(session),
        }
    }

    fn must_go_on(&self, line: &str) -> bool {
        let is_open = |last: &str| {
            last != "."
                && (self.open_brackets > 0 || last == "," || last.starts_with(source::is_symbol))
        };
        !self.is_in_comment
            && !line.contains("/*")
            && source::tokens(line).last().is_none_or(is_open)
    }

    fn read(&mut self, session: &Session) -> Verdict {
        match session.read(&self.text) {
            Ok(tree) if session.is_goal(&tree) && !assigns_to_a_formula(&tree) => Verdict::Whole,
            Err(_) if Tree::is_blank(&self.text) => Verdict::Whole,
            Err(error) if stops_too_soon(&self.text, &error) => {
                self.is_in_comment = error.detail() == "unclosed_comment";
                self.open_brackets = open_brackets(&self.text);
                Verdict::Unfinished
            }
            _ => Verdict::Broken,
        }
    }
}

fn stops_too_soon(text: &str, error: &ReadError) -> bool {
    matches!(error.detail(), "unexpected_end" | "unclosed_comment")
        && source::tokens(text).last() != Some(".")
}

fn open_brackets(text: &str) -> isize {
    let change = |token| match token {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    };
    source::tokens(text).map(change).sum()
}

/// `1 +` and `X is 2` read as one term, but nobody means them so.
fn assigns_to_a_formula(tree: &Tree) -> bool {
    tree.nodes().any(|node| {
        matches!(tree.term(node), Term::Compound("is", &[left, _])
            if matches!(tree.term(left), Term::Compound(..)))
    })
}
