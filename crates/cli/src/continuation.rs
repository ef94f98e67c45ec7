//! Gathers the lines of one goal.

use wamalu::text::{Term, Tree, is_symbol_character, tokens};

use crate::input::MAX_LINE_BYTES;
use crate::session::Session;

/// Up to this many lines, the goal is read again at each, and a broken one is found at once.
pub const SHORT: usize = 64;

pub enum Verdict {
    Unfinished,
    Whole(Tree),
    /// The lines do not make a goal together.
    Broken,
}

/// The lines of a goal so far.
#[derive(Default)]
pub struct Continuation {
    pub text: String,
    pub lines: usize,
    open_brackets: isize,
    is_in_comment: bool,
}

impl Continuation {
    pub fn push(&mut self, line: &str, session: &Session) -> Verdict {
        self.text.extend([if self.lines > 0 { "\n" } else { "" }, line]);
        self.lines += 1;
        let starts_afresh = line.trim().is_empty() || line.trim_start().starts_with("?-");
        if self.text.len() > MAX_LINE_BYTES
            || self.lines > 1 && starts_afresh && !self.is_in_comment
        {
            return Verdict::Broken;
        }
        // Only for speed: to read a long goal again at every line would take quadratic time.
        if self.lines > SHORT && self.must_go_on(line) && !self.lines.is_power_of_two() {
            return Verdict::Unfinished;
        }
        match session.read(&self.text) {
            Ok(tree) if self.lines == 1 || is_meant(&tree, session) => Verdict::Whole(tree),
            Err(error)
                if matches!(error.detail(), "unexpected_end" | "unclosed_comment")
                    && !matches!(tokens(&self.text).last(), None | Some((_, "."))) =>
            {
                self.is_in_comment = error.detail() == "unclosed_comment";
                self.open_brackets = open_brackets(&self.text);
                Verdict::Unfinished
            }
            _ => Verdict::Broken,
        }
    }

    fn must_go_on(&mut self, line: &str) -> bool {
        if self.is_in_comment {
            return !line.contains("*/");
        }
        self.open_brackets += open_brackets(line);
        let is_open = |(_, last): (usize, &str)| {
            last != "."
                && (self.open_brackets > 0 || last == "," || last.starts_with(is_symbol_character))
        };
        !line.contains("/*") && tokens(line).last().is_none_or(is_open)
    }
}

fn open_brackets(text: &str) -> isize {
    let change = |(_, token)| match token {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    };
    tokens(text).map(change).sum()
}

/// `1 +` and `X is 2` read as one term, but nobody means them so.
fn is_meant(tree: &Tree, session: &Session) -> bool {
    let assigns_to_a_formula = |node| {
        matches!(tree.term(node), Term::Compound("is", &[left, _])
            if matches!(tree.term(left), Term::Compound(..)))
    };
    session.plan(tree).is_ok() && !tree.nodes().any(assigns_to_a_formula)
}
