//! The flags under which the unit is closest to an engine, and those flags as options.

use std::fmt::{self, Display};

use wamalu::Flags;

use crate::goals::{Answer, Goal, Profile, Reference};
use crate::report::agree;

/// These change only how numbers print, or what the sample cannot show.
const UNFITTED: [&str; 3] = ["float_format", "rational_format", "decimal_precision"];

/// Starts from the closest dialect, and changes one flag at a time for as long as that helps.
pub fn fit(sample: &[(Goal, Answer)], profile: &Profile) -> Flags {
    let agreements = |flags: &Flags| -> Vec<bool> {
        let reference = &mut Reference::under(flags, profile);
        let agrees = |(goal, theirs): &(Goal, Answer)| {
            reference.answer(goal).is_some_and(|ours| agree(goal, &ours, theirs, reference))
        };
        sample.iter().map(agrees).collect()
    };
    let count = |agreements: &[bool]| agreements.iter().filter(|&&it| it).count();
    let scored = dialects().map(|(_, flags)| (flags, agreements(&flags)));
    let Some((mut flags, mut agreed)) = scored.rev().max_by_key(|it| count(&it.1)) else {
        return Flags::DEFAULT;
    };
    loop {
        let before = flags;
        for flag in before.iter().filter(|it| it.writable && !UNFITTED.contains(&it.name)) {
            for choice in flag.choices {
                let mut changed = flags;
                if changed.set(flag.name, choice).is_err() || changed == flags {
                    continue;
                }
                let now = agreements(&changed);
                if count(&now) > count(&agreed) {
                    (flags, agreed) = (changed, now);
                }
            }
        }
        if flags == before {
            return flags;
        }
    }
}

fn dialects() -> impl DoubleEndedIterator<Item = (&'static str, Flags)> {
    Flags::DIALECTS.iter().filter_map(|&name| Some((name, Flags::dialect(name)?)))
}

/// Flags as the fewest options of the `wamalu` command that give them.
pub struct Options {
    dialect: &'static str,
    changes: Vec<(&'static str, &'static str)>,
}

impl Options {
    pub fn of(flags: &Flags) -> Self {
        let from = |(dialect, start): (_, Flags)| {
            let changed = flags.iter().zip(start.iter()).filter(|(it, start)| it != start);
            Self { dialect, changes: changed.map(|(it, _)| (it.name, it.value)).collect() }
        };
        let shortest = dialects().map(from).min_by_key(|it| it.changes.len());
        shortest.unwrap_or(Self { dialect: "default", changes: Vec::new() })
    }

    /// The reverse of displaying them.
    pub fn read(text: &str) -> Result<Flags, String> {
        let (mut flags, mut words) = (Flags::DEFAULT, text.split_whitespace());
        while let Some(option) = words.next() {
            let value = if option == "--iso" { "iso" } else { words.next().unwrap_or_default() };
            match (option, value.split_once('=')) {
                ("--iso" | "--dialect", _) => {
                    flags = Flags::dialect(value)
                        .ok_or_else(|| format!("`{value}` is not a dialect"))?;
                }
                ("--flag", Some((name, value))) => {
                    flags.set(name, value).map_err(|it| it.to_string())?
                }
                _ => {
                    return Err(
                        "the options are --iso, --dialect NAME and --flag NAME=VALUE".into()
                    );
                }
            }
        }
        Ok(flags)
    }
}

impl Display for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "--dialect {}", self.dialect)?;
        self.changes.iter().try_for_each(|(name, value)| write!(f, " --flag {name}={value}"))
    }
}
