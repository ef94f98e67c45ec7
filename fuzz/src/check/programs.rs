//! Raw code is refused, or runs alike on every path. With forged heap words, it only has to end cleanly.

use wamalu::text::{Answer, CompiledQuery};
use wamalu::{ErrorKind, Unit, jit};
use wamalu_vm::inspect::{Path, collect_often};

use crate::model::{Bindings, Outcome, Transcript};
use crate::product::{self, Engine, Identical, Native, RawProgram, Term};

/// The interrupt checks that the general loop may make. It makes one at each call, return and backward jump.
const MOST_CHECKS: usize = 400;

/// For code that may be endless. The other paths do thousands of steps between checks.
const FEW_CHECKS: usize = 4;

/// Tries the instructions both as an expression and as goals.
pub fn program(raw: &RawProgram, native: Native) {
    let mut units = vec![product::unit(&raw.settings)];
    if native == Native::Included {
        units.push(product::native_unit(&raw.settings, jit::When::AtOnce));
    }
    for mut unit in units {
        collect_often(&mut unit);
        // Code keeps its variants, so each unit has its own.
        for code in product::checked(raw) {
            raw.runs.iter().for_each(|inputs| agree(raw, &mut unit, &code, inputs));
        }
    }
}

fn agree(raw: &RawProgram, unit: &mut Unit, code: &CompiledQuery, inputs: &Bindings) {
    let backend = unit.backend();
    let mut run = |path, checks_allowed| transcript(raw, unit, code, path, inputs, checks_allowed);
    let (general, has_ended) = run(Some(Path::General), MOST_CHECKS).expect("it never falls back");
    let checks_allowed = if has_ended && !raw.may_forge { 4 * MOST_CHECKS } else { FEW_CHECKS };
    for path in [Some(Path::Narrow), Some(Path::Wide), None] {
        let Some((other, _)) = run(path, checks_allowed) else { continue };
        let start_alike = || other.calls.iter().zip(&general.calls).all(|(x, y)| x == y);
        assert!(
            raw.may_forge || if has_ended { other == general } else { start_alike() },
            "{path:?} on {backend:?} gives {other}\nand the general loop {general}\n{}{raw:?}",
            code.listing(&[])
        );
    }
}

/// With whether the run came to its own end, or `None` if the path falls back.
fn transcript(
    raw: &RawProgram,
    unit: &mut Unit,
    code: &CompiledQuery,
    path: Option<Path>,
    inputs: &Bindings,
    checks_allowed: usize,
) -> Option<(Transcript<Identical>, bool)> {
    let inputs = product::registers(inputs);
    let mut engine = Engine { checks_allowed: Some(checks_allowed), ..Engine::new(inputs.clone()) };
    engine.lists.extend(raw.list.iter().map(|(register, it)| (*register, Term::of_value(it))));
    let answer = product::run(unit, code, path, &mut engine)?;
    let has_ended = !answer.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interrupted);
    let outcome = answer.map(|answer| match answer {
        Answer::Value(value) => Outcome::Value(Identical(value)),
        Answer::True => engine.success(&inputs),
        Answer::False => Outcome::False,
    });
    Some((engine.transcript(outcome), has_ended))
}
