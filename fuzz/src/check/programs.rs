//! Raw code is refused, or runs alike on every path.

use std::fmt::Debug;

use wamalu::{Error, ErrorKind, Numbers};
use wamalu_value::Rules;
use wamalu_vm::inspect::{Assembly, Path};

use crate::generate::RawProgram;
use crate::product::{self, Identical};

/// Tries the instructions both as an expression and as goals.
pub fn program(raw: &RawProgram) {
    let unit = &mut product::unit(&raw.settings);
    let rules = Rules { flags: *unit.flags(), limits: *unit.limits() };
    let runs: Vec<_> = raw.runs.iter().map(product::registers).collect();
    for error in [None, Some(Error::new(ErrorKind::Undefined))] {
        let assembly = Assembly {
            instructions: raw.instructions.clone(),
            constants: raw.constants.iter().map(product::number).collect(),
            error,
        };
        if let Ok(code) = assembly.clone().into_expression(rules) {
            let listing = code.listing(&[]).to_string();
            for registers in &runs {
                agree(&listing, |path| {
                    let answer = match path {
                        Some(path) => path.run_expression(unit, &code, &mut Numbers, registers)?,
                        None => unit.run_expression(&code, &mut Numbers, registers),
                    };
                    Some(answer.map(Identical))
                });
            }
        }
        if let Ok(code) = assembly.into_program(rules) {
            let listing = code.listing(&[]).to_string();
            for inputs in &runs {
                agree(&listing, |path| {
                    let mut registers = inputs.clone();
                    let answer = match path {
                        Some(path) => path.run(unit, &code, &mut Numbers, &mut registers)?,
                        None => unit.run(&code, &mut Numbers, &mut registers),
                    };
                    let bindings: Vec<_> =
                        registers.into_iter().map(|it| it.map(Identical)).collect();
                    // Only a run that succeeds promises its bindings.
                    Some(answer.map(|succeeded| succeeded.then_some(bindings)))
                });
            }
        }
    }
}

/// `run` takes `None` for the public entry, and gives `None` if the path steps aside.
fn agree<T: Debug + PartialEq>(listing: &str, mut run: impl FnMut(Option<Path>) -> Option<T>) {
    let general = run(Some(Path::General)).expect("the general loop never steps aside");
    for path in [Some(Path::Narrow), Some(Path::Wide), Some(Path::Medium), None] {
        if let Some(answer) = run(path) {
            assert_eq!(answer, general, "{path:?} differs from the general loop on\n{listing}");
        }
    }
}
