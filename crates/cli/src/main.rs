//! The `wamalu` command.

#![forbid(unsafe_code)]

// Each module uses only those above it.
mod console;

mod terms;

mod arguments;

mod solve;

mod load;

mod session;

mod commands;

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use crate::arguments::{Arguments, Command};
use crate::commands::script::Script;
use crate::commands::{bench, diff, disasm, prompt, tables};
use crate::console::input::{Line, Lines};
use crate::console::report;
use crate::console::report::{Halt, Origin, Printer, Problem, unreadable};
use crate::session::Session;

fn main() -> ExitCode {
    let mut printer = Printer::new();
    let ending = execute(Arguments::from_environment(), &mut printer);
    let message = match ending.and(printer.output.flush().map_err(Halt::from)) {
        Err(Halt::Usage(message)) => message,
        Err(Halt::Output(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
            format!("cannot write the output: {error}")
        }
        _ => return ExitCode::from(u8::from(printer.saw_an_error)),
    };
    report::to_standard_error(&format!("wamalu: {message}\n"));
    ExitCode::from(2)
}

fn execute(arguments: Arguments, printer: &mut Printer) -> Result<(), Halt> {
    let session = &mut Session::new(&arguments.options)?;
    match arguments.command {
        Some(Command::Eval { goals }) => {
            for (index, goal) in goals.iter().enumerate() {
                let name = format!("goal {}", index + 1);
                session.answer(goal, session.read(goal), Origin::typed(&name), printer)?;
                // The next goal may run until it is interrupted.
                printer.output.flush()?;
            }
        }
        Some(Command::Run { file: Some(path) }) if path != Path::new("-") => {
            let name = path.display().to_string();
            let file = File::open(&path).map_err(|error| unreadable(&name, &error))?;
            run(Script::new(session, printer, Origin::file(&name)), file)?;
        }
        None if io::stdin().is_terminal() => prompt::converse(session, printer)?,
        None | Some(Command::Run { .. }) => {
            run(Script::new(session, printer, Origin::file("standard input")), io::stdin().lock())?
        }
        Some(Command::Disasm { goal }) => {
            let tree = session.read_typed(&goal);
            let listing =
                tree.and_then(|it| disasm::listing(&session.plan(&it)?, session.solver(&it)));
            printer.result(listing, &goal)?;
        }
        Some(Command::Bench(it)) => bench::bench(&it, &arguments.options, session, printer)?,
        Some(Command::Diff(it)) => diff::diff(&it, &arguments.options, session, printer)?,
        Some(Command::Functions) => tables::functions(&session.unit, &mut printer.output)?,
        Some(Command::Flags) => tables::flags(&session.unit, &mut printer.output)?,
    }
    Ok(())
}

/// Answers each line of `source` as it arrives.
fn run(mut script: Script<'_>, source: impl Read) -> Result<(), Halt> {
    let name = script.origin.name;
    let mut lines = Lines::new(source).map_err(|error| unreadable(name, &error))?;
    loop {
        // Whoever feeds a pipe may be waiting for these answers before it sends more.
        if lines.may_wait() {
            script.printer.output.flush()?;
        }
        match lines.next_line().map_err(|error| unreadable(name, &error))? {
            Some(Line::Text(text)) => script.take_line(&text)?,
            Some(Line::TooLong) => script.refuse_line(Problem::line_too_long())?,
            None => return Ok(script.finish()?),
        }
    }
}
