//! Answers the lines of a file or of the prompt: a goal on each, unless one runs over several.

use std::{io, mem};

use wamalu::text::{Term, Tree, is_symbol_character, tokens};

use crate::console::input::MAX_LINE_BYTES;
use crate::console::report::{Origin, Printer, Problem};
use crate::session::Session;

/// Up to this many lines, the goal is read again at each, and a broken one is found at once.
const SHORT: usize = 64;

pub struct Script<'a> {
    pub session: &'a mut Session,
    pub printer: &'a mut Printer,
    /// That of the first line which has not been answered.
    pub origin: Origin<'a>,
    goal: OpenGoal,
}

impl<'a> Script<'a> {
    pub fn new(session: &'a mut Session, printer: &'a mut Printer, origin: Origin<'a>) -> Self {
        Self { session, printer, origin, goal: OpenGoal::default() }
    }

    pub fn is_within_a_goal(&self) -> bool {
        self.goal.lines > 0
    }

    /// Forgets the lines gathered so far, and gives their text and where they began.
    pub fn take_goal(&mut self) -> (String, Origin<'a>) {
        let (goal, origin) = (mem::take(&mut self.goal), self.origin);
        self.origin.line += goal.lines;
        (goal.text, origin)
    }

    pub fn take_line(&mut self, line: &str) -> io::Result<()> {
        let goal = &mut self.goal;
        goal.text.extend([if goal.lines > 0 { "\n" } else { "" }, line]);
        goal.lines += 1;
        let starts_afresh = line.trim().is_empty() || line.trim_start().starts_with("?-");
        if goal.text.len() > MAX_LINE_BYTES
            || goal.lines > 1 && starts_afresh && !goal.is_in_comment
        {
            return self.take_apart();
        }
        // Only for speed: to read a long goal again at every line would take quadratic time.
        if goal.lines > SHORT && goal.must_go_on(line) && !goal.lines.is_power_of_two() {
            return Ok(());
        }
        match self.session.read(&goal.text) {
            Ok(tree) if goal.lines == 1 || is_meant(&tree, self.session) => {
                let (text, origin) = self.take_goal();
                self.session.answer(&text, Ok(tree), origin, self.printer)
            }
            Err(error)
                if matches!(error.detail(), "unexpected_end" | "unclosed_comment")
                    && !matches!(tokens(&goal.text).last(), None | Some((_, "."))) =>
            {
                goal.is_in_comment = error.detail() == "unclosed_comment";
                goal.open_brackets = open_brackets(&goal.text);
                Ok(())
            }
            _ => self.take_apart(),
        }
    }

    /// Stands for a line that could not be taken.
    pub fn refuse_line(&mut self, problem: Problem) -> io::Result<()> {
        self.finish()?;
        self.printer.end(Err(problem), "", self.origin)?;
        self.origin.line += 1;
        Ok(())
    }

    /// Answers the lines that still wait for more.
    pub fn finish(&mut self) -> io::Result<()> {
        while self.is_within_a_goal() {
            self.take_apart()?;
        }
        Ok(())
    }

    /// Answers the first line by itself, and lets the others start goals of their own. Only the last
    /// few may start long ones, which keeps the work linear and this recursion shallow.
    fn take_apart(&mut self) -> io::Result<()> {
        let OpenGoal { text, lines, .. } = mem::take(&mut self.goal);
        if Tree::is_blank(&text) {
            self.origin.line += lines;
            return Ok(());
        }
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 && index + SHORT >= lines {
                self.take_line(line)?;
                continue;
            }
            if !Tree::is_blank(line) {
                self.session.answer(line, self.session.read(line), self.origin, self.printer)?;
            }
            self.origin.line += 1;
        }
        Ok(())
    }
}

/// The lines of a goal so far.
#[derive(Default)]
struct OpenGoal {
    text: String,
    lines: usize,
    open_brackets: isize,
    is_in_comment: bool,
}

impl OpenGoal {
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
