//! Flags and limits.

use wamalu::Flags;

use super::{Dice, Palette};
use crate::model::{Direction, FLOAT_ROUNDING, Flag, Settings};

/// Those that the oracle knows.
pub(super) fn settings(dice: &mut Dice, palette: Palette) -> Settings {
    let mut flags = match dice.below(8) {
        0..=2 => Vec::new(),
        3 => Flag::ISO.to_vec(),
        _ => Flag::all().filter(|_| dice.one_in(3)).collect(),
    };
    if palette == Palette::Specials {
        let has_all = dice.one_in(2);
        flags.retain(|flag| !Flag::IEEE.contains(flag));
        flags.extend(Flag::IEEE.into_iter().filter(|_| has_all || dice.one_in(2)));
    }
    let max_bits = match dice.below(24) {
        0..=20 => palette.roomy_bits(),
        21 => dice.pick(&[63, 64, 65, 127, 128, 129]),
        22 => dice.between(1, 140) as u64,
        _ => dice.between(1, 3000) as u64,
    };
    let float_rounding = match dice.one_in(palette.odds_of_a_direction()) {
        true => dice.pick(&[Direction::Up, Direction::Down, Direction::TowardZero]),
        false => Direction::Nearest,
    };
    Settings { flags, float_rounding, max_bits, ..Settings::DEFAULT }
}

/// Under an engine's dialect, or some of the flags that those are made of, routes can only be
/// checked against each other.
pub(super) fn sometimes_a_dialect(dice: &mut Dice, settings: &mut Settings) {
    match dice.below(16) {
        12..15 => {
            settings.dialect = Some(dice.pick(&["swi", "swi", "scryer"]));
            if !dice.one_in(4) {
                settings.flags.clear();
            }
        }
        15 => {
            // Of `huge_operands`, the oracle knows only some values.
            let is_known = |name| Flag::all().any(|flag| flag.name_and_value().0 == name);
            let is_known =
                |name| name != "huge_operands" && is_known(name) || name == FLOAT_ROUNDING;
            for flag in Flags::DEFAULT.iter().filter(|it| it.writable && !is_known(it.name)) {
                if dice.one_in(2) {
                    settings.dialect_flags.push((flag.name, dice.pick(flag.choices)));
                }
            }
        }
        _ => {}
    }
}
