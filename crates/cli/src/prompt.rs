//! The prompt, with line editing and history.

use std::io::Write;

use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};
use wamalu::text::Tree;

use crate::report::{Halt, Origin, Printer};
use crate::session::Session;

pub fn converse(session: &mut Session, printer: &mut Printer) -> Result<(), Halt> {
    let broken = |error| Halt::Usage(format!("cannot read the terminal: {error}"));
    let config = Config::builder().auto_add_history(true).build();
    let mut editor = DefaultEditor::with_config(config).map_err(broken)?;
    writeln!(printer, "Type a goal, such as 0d5.00 rem 2. Ctrl-D or `halt.` leaves.")?;
    for number in 1.. {
        printer.flush()?;
        let typed = match editor.readline("?- ") {
            Ok(typed) if matches!(typed.trim(), "halt" | "halt.") => break,
            Ok(typed) => typed,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(broken(error)),
        };
        // A paste can bring several lines at once.
        for goal in typed.lines().filter(|line| !Tree::is_blank(line)) {
            printer.answer(session.answer_typed(goal), goal, Origin::Line("prompt", number))?;
        }
    }
    Ok(())
}
