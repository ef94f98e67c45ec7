//! The prompt, with line editing, history and completion.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::{self, Write};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::DefaultHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use super::script::Script;
use super::tables;
use crate::console::interrupt;
use crate::console::report::{Halt, Origin, Printer};
use crate::session::Session;
use crate::solve::flag_goals;

const HELP: &str = "\
Type a goal, and Enter:
  0d5.00 rem 2                          an expression
  X = 7, Y is X div 2, Y > 0            goals, joined by commas
  between(1, 20, X), 20 mod X =:= 0     every answer is shown
  set_prolog_flag(round_ties, toward_positive)
A line that ends in an operator or a comma, or leaves a bracket open, goes on in the next.

  functions, flags     list them; Tab completes their names
  Ctrl-C               stops a goal, or drops what was typed
  halt, quit, Ctrl-D   leave";

/// Besides the names of functions, flags and loaded predicates.
const WORDS: [&str; 7] =
    ["current_prolog_flag", "set_prolog_flag", "flags", "functions", "halt", "help", "quit"];

pub fn converse(session: &mut Session, printer: &mut Printer) -> Result<(), Halt> {
    interrupt::catch().map_err(broken)?;
    let config = Config::builder().auto_add_history(true).completion_type(CompletionType::List);
    let mut editor =
        Editor::<Names, DefaultHistory>::with_config(config.build()).map_err(broken)?;
    writeln!(
        printer.output,
        "Type a goal, such as 0d5.00 rem 2, or `help`. Ctrl-D or `halt` leaves."
    )?;
    editor.set_helper(Some(Names::of(session)));
    let mut script = Script::new(session, printer, Origin::typed("prompt"));
    loop {
        script.printer.output.flush()?;
        match editor.readline(if script.is_within_a_goal() { "|  " } else { "?- " }) {
            Ok(typed) if obey(&typed, &mut script)? => {}
            Ok(_) | Err(ReadlineError::Eof) => return Ok(script.finish()?),
            Err(ReadlineError::Interrupted) => _ = script.take_goal(),
            Err(error) => return Err(broken(error)),
        }
    }
}

fn broken(error: impl Display) -> Halt {
    Halt::Usage(format!("cannot read the terminal: {error}"))
}

/// Whether to stay at the prompt after these lines, of which a paste can bring several.
fn obey(typed: &str, script: &mut Script<'_>) -> io::Result<bool> {
    interrupt::forget();
    for line in typed.split('\n').take_while(|_| !interrupt::is_requested()) {
        match line.trim().trim_end_matches('.').trim_end() {
            "halt" | "quit" | "exit" => return Ok(false),
            "help" | "?" => writeln!(script.printer.output, "{HELP}")?,
            "functions" => tables::functions(&script.session.unit, &mut script.printer.output)?,
            "flags" => tables::flags(&script.session.unit, &mut script.printer.output)?,
            _ => script.take_line(line)?,
        }
    }
    Ok(true)
}

/// What Tab completes.
struct Names(BTreeSet<String>);

impl Names {
    fn of(session: &Session) -> Self {
        let functions = session.unit.evaluables().map(|(name, _)| name);
        let mut names: Vec<_> = functions.chain(session.library.names()).chain(WORDS).collect();
        for flag in flag_goals::all(session.unit.flags()) {
            names.push(flag.name);
            names.extend(flag.choices);
        }
        Self(names.into_iter().map(str::to_owned).collect())
    }
}

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start =
            line[..cursor].trim_end_matches(|it: char| it.is_alphanumeric() || it == '_').len();
        let word = &line[start..cursor];
        let names = self.0.iter().filter(|name| !word.is_empty() && name.starts_with(word));
        Ok((start, names.cloned().collect()))
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}
impl Validator for Names {}
impl Helper for Names {}
