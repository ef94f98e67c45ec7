//! Answers the lines of a file or of the prompt: a goal on each, unless one runs over several.

use std::{io, mem};

use wamalu::text::Tree;

use crate::continuation::{self, Continuation, Verdict};
use crate::report::{Origin, Printer, Problem};
use crate::session::Session;

pub struct Script<'a> {
    pub session: &'a mut Session,
    pub printer: &'a mut Printer,
    /// That of the first line which has not been answered.
    pub origin: Origin<'a>,
    goal: Continuation,
}

impl<'a> Script<'a> {
    pub fn new(session: &'a mut Session, printer: &'a mut Printer, origin: Origin<'a>) -> Self {
        Self { session, printer, origin, goal: Continuation::default() }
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
        match self.goal.push(line, self.session) {
            Verdict::Unfinished => Ok(()),
            Verdict::Whole(tree) => {
                let (text, origin) = self.take_goal();
                self.session.answer(&text, Ok(tree), origin, self.printer)
            }
            Verdict::Broken => self.take_apart(),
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
        let Continuation { text, lines, .. } = mem::take(&mut self.goal);
        if Tree::is_blank(&text) {
            self.origin.line += lines;
            return Ok(());
        }
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 && index + continuation::SHORT >= lines {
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
