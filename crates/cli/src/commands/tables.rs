//! `wamalu functions` and `wamalu flags`.

use std::io::{self, Write};

use wamalu::{Comparison, Unit};

use crate::solve::flag_goals;

/// Each functor with its opcode.
pub fn functions(unit: &Unit, output: &mut impl Write) -> io::Result<()> {
    // A name that starts with `$` is for the command's own use.
    let evaluables = unit.evaluables().filter(|(name, _)| !name.starts_with('$'));
    let evaluables = evaluables.map(|(name, it)| (name, it.arity(), it.mnemonic()));
    let comparisons = Comparison::ALL.map(|it| (it.name(), 2, it.mnemonic()));
    for (name, arity, mnemonic) in evaluables.chain(comparisons) {
        writeln!(output, "{:<25} {mnemonic}", format!("{name}/{arity}"))?;
    }
    Ok(())
}

/// Each flag with its value, and what else that could be.
pub fn flags(unit: &Unit, output: &mut impl Write) -> io::Result<()> {
    for flag in flag_goals::all(unit.flags()) {
        let choices =
            if flag.writable { flag_goals::values(&flag, " | ") } else { "read-only".to_owned() };
        writeln!(output, "{:<40} % {choices}", format!("{} = {}", flag.name, flag.value))?;
    }
    Ok(())
}
