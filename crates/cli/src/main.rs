//! The `wamalu` command.

#![forbid(unsafe_code)]

mod arguments;
mod bench;
mod continuation;
mod flag_goals;
mod functions;
mod hints;
mod input;
mod interrupt;
mod library;
mod listing;
mod plan;
mod prompt;
mod remainders;
mod report;
mod script;
mod session;
mod solutions;
mod solver;
mod source;
mod tables;
mod terms;
mod unify;
mod write;

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use crate::arguments::{Arguments, Command};
use crate::input::{Line, Lines};
use crate::report::{Halt, Origin, Printer, Problem, unreadable};
use crate::script::Script;
use crate::session::Session;

fn main() -> ExitCode {
    let mut printer = Printer::new();
    let ending = execute(Arguments::from_environment(), &mut printer);
    let message = match ending.and(printer.flush().map_err(Halt::from)) {
        Err(Halt::Usage(message)) => message,
        Err(Halt::Output(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
            format!("cannot write the output: {error}")
        }
        _ => return ExitCode::from(u8::from(printer.saw_an_error())),
    };
    report::to_standard_error(&format!("wamalu: {message}\n"));
    ExitCode::from(2)
}

fn execute(arguments: Arguments, printer: &mut Printer) -> Result<(), Halt> {
    let session = &mut Session::new(&arguments.options)?;
    match arguments.command {
        Some(Command::Eval { goals }) => {
            for (index, goal) in goals.iter().enumerate() {
                let answer = session.answer(goal, session.read(goal), true);
                printer.answer(answer, goal, Origin::Argument(index + 1))?;
            }
        }
        Some(Command::Run { file: Some(path) }) if path != Path::new("-") => {
            let name = path.display().to_string();
            let file = File::open(&path).map_err(|error| unreadable(&name, &error))?;
            run(session, printer, file, &name)?;
        }
        None if io::stdin().is_terminal() => prompt::converse(session, printer)?,
        None | Some(Command::Run { .. }) => {
            run(session, printer, io::stdin().lock(), "standard input")?
        }
        Some(Command::Disasm { goal }) => {
            printer.answer(session.listing(&goal), &goal, Origin::Argument(1))?
        }
        Some(Command::Bench { expression, init, steps }) => {
            let init = session.value_of_option("--init", &init)?;
            let timing = bench::recurrence(session, &expression, init, steps);
            printer.answer(timing, &expression, Origin::Argument(1))?;
        }
        Some(Command::Functions) => tables::functions(&session.unit, printer)?,
        Some(Command::Flags) => tables::flags(&session.unit, printer)?,
    }
    Ok(())
}

/// Answers each line of `source` as it arrives.
fn run(
    session: &mut Session,
    printer: &mut Printer,
    source: impl Read,
    name: &str,
) -> Result<(), Halt> {
    let mut lines = Lines::new(source).map_err(|error| unreadable(name, &error))?;
    let mut script = Script::from_file(name);
    loop {
        // Whoever feeds a pipe may be waiting for these answers before it sends more.
        if lines.may_wait() {
            printer.flush()?;
        }
        match lines.next_line().map_err(|error| unreadable(name, &error))? {
            Some(Line::Text(text)) => script.take_line(&text, session, printer)?,
            Some(Line::TooLong) => {
                script.refuse_line(Problem::line_too_long(), session, printer)?
            }
            None => return Ok(script.finish(session, printer)?),
        }
    }
}
