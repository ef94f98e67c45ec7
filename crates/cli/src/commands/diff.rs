//! `wamalu diff`: the causes of another engine's differences from the unit.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use wamalu_diff::{Diff, Known};

use super::engines::Supervisor;
use crate::arguments::{self, Options};
use crate::console::report::{Halt, Printer, to_standard_error, unreadable};
use crate::session::Session;

pub fn diff(
    arguments: &arguments::Diff,
    options: &Options,
    session: &Session,
    printer: &mut Printer,
) -> Result<(), Halt> {
    let supervisor = Supervisor::new()?;
    let mut diff = Diff::new(supervisor.engine(&arguments.engine)?)
        .with_seed(arguments.seed)
        .with_timeout(arguments.timeout)
        .with_known(arguments.known.as_deref().map(read_known).transpose()?.unwrap_or_default());
    if let Some(goals) = arguments.goals {
        diff = diff.with_goals(goals as usize);
    }
    if options.iso || options.dialect.is_some() || !options.flags.is_empty() {
        diff = diff.with_flags(*session.unit.flags());
    }
    let report = supervisor.during(|| {
        let report = diff.run(|progress| show(&format!("{progress}...")));
        show("");
        report
    })?;

    printer.saw_an_error = !report.groups().is_empty();
    let saved = arguments.save.as_ref().map_or(Ok(()), |path| {
        let refused = |error| Halt::Usage(format!("cannot write {}: {error}", path.display()));
        fs::write(path, report.to_known()).map_err(refused)
    });
    if arguments.verbose {
        writeln!(printer.output, "{report:#}")?;
    } else {
        writeln!(printer.output, "{report}")?;
    }
    saved
}

fn read_known(path: &Path) -> Result<Known, Halt> {
    let name = path.display().to_string();
    let text = fs::read_to_string(path).map_err(|error| unreadable(&name, &error))?;
    text.parse().map_err(|error| Halt::Usage(format!("{name}, {error}")))
}

/// Writes over the last line of progress, on a terminal.
fn show(progress: &str) {
    if io::stderr().is_terminal() {
        to_standard_error(&format!("\r\x1b[K{progress}"));
    }
}
