//! Answers the lines of a file or of the prompt: a goal on each, unless one runs over several.

use std::collections::VecDeque;
use std::io;

use wamalu::text::Tree;

use crate::continuation::{self, Continuation, Verdict};
use crate::report::{Answer, Origin, Printer, Problem};
use crate::session::Session;

pub struct Script<'a> {
    name: &'a str,
    is_typed: bool,
    lines_taken: u64,
    unfinished: Option<Continuation>,
    /// Lines, with their numbers, that proved not to continue the one before them.
    returned: VecDeque<(u64, String)>,
}

impl<'a> Script<'a> {
    pub fn from_file(name: &'a str) -> Self {
        Self { name, is_typed: false, lines_taken: 0, unfinished: None, returned: VecDeque::new() }
    }

    pub fn from_prompt() -> Self {
        Self { is_typed: true, ..Self::from_file("prompt") }
    }

    pub fn is_within_a_goal(&self) -> bool {
        self.unfinished.is_some()
    }

    pub fn drop_unfinished_goal(&mut self) {
        self.unfinished = None;
    }

    pub fn take_line(
        &mut self,
        line: &str,
        session: &mut Session,
        printer: &mut Printer,
    ) -> io::Result<()> {
        self.lines_taken += 1;
        self.advance(self.lines_taken, line, session, printer)?;
        self.take_returned(session, printer)
    }

    /// Stands for a line that could not be taken.
    pub fn refuse_line(
        &mut self,
        problem: Problem,
        session: &mut Session,
        printer: &mut Printer,
    ) -> io::Result<()> {
        self.finish(session, printer)?;
        self.lines_taken += 1;
        printer.answer(Err::<Answer, _>(problem), "", Origin::Line(self.name, self.lines_taken))
    }

    /// Answers the lines that still wait for more.
    pub fn finish(&mut self, session: &mut Session, printer: &mut Printer) -> io::Result<()> {
        while let Some(goal) = self.unfinished.take() {
            self.take_apart(&goal, session, printer)?;
            self.take_returned(session, printer)?;
        }
        Ok(())
    }

    fn take_returned(&mut self, session: &mut Session, printer: &mut Printer) -> io::Result<()> {
        while let Some((number, line)) = self.returned.pop_front() {
            self.advance(number, &line, session, printer)?;
        }
        Ok(())
    }

    fn advance(
        &mut self,
        number: u64,
        line: &str,
        session: &mut Session,
        printer: &mut Printer,
    ) -> io::Result<()> {
        if let Some(mut goal) = self.unfinished.take() {
            match goal.push(line, session) {
                Verdict::Unfinished => self.unfinished = Some(goal),
                Verdict::Whole => self.answer(goal.first_line, &goal.text, session, printer)?,
                Verdict::Broken => self.take_apart(&goal, session, printer)?,
            }
            return Ok(());
        }
        match session.read(line) {
            Err(_) if Tree::is_blank(line) => Ok(()),
            Err(error) if let Some(goal) = Continuation::new(line, number, &error) => {
                self.unfinished = Some(goal);
                Ok(())
            }
            read => {
                let answer = session.answer(line, read, self.is_typed);
                printer.answer(answer, line, Origin::Line(self.name, number))
            }
        }
    }

    /// Answers the first line by itself, and lets the others start goals of their own. Only the last
    /// few may start long ones, which keeps the work linear.
    fn take_apart(
        &mut self,
        goal: &Continuation,
        session: &mut Session,
        printer: &mut Printer,
    ) -> io::Result<()> {
        let lines: Vec<_> = (goal.first_line..).zip(goal.text.split('\n')).collect();
        let (alone, rest) = lines.split_at(lines.len().saturating_sub(continuation::SHORT).max(1));
        for &(number, line) in rest.iter().rev() {
            self.returned.push_front((number, line.to_owned()));
        }
        alone.iter().try_for_each(|&(number, line)| self.answer(number, line, session, printer))
    }

    fn answer(
        &self,
        number: u64,
        text: &str,
        session: &mut Session,
        printer: &mut Printer,
    ) -> io::Result<()> {
        if Tree::is_blank(text) {
            return Ok(());
        }
        let answer = session.answer(text, session.read(text), self.is_typed);
        printer.answer(answer, text, Origin::Line(self.name, number))
    }
}
