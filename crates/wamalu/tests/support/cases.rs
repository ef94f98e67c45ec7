//! Reads the case files: goal, tab, expected line. An `# options:` line gives the command-line
//! options for the cases below it, which run in order on one unit.

#![allow(dead_code, reason = "several test crates include this, and each uses a part")]

use std::fs;
use std::path::Path;

use wamalu::{Flags, Limits, Number, Unit};

pub struct Group {
    pub options: Vec<String>,
    pub cases: Vec<Case>,
}

pub struct Case {
    pub goal: String,
    pub expected: String,
}

/// The lines that this target's maths library gives instead. glibc for 32-bit x86 works in 80 bits,
/// and gets right a last bit that the others miss.
const OWN_LINES: &[(&str, &str)] = if cfg!(all(target_arch = "x86", target_env = "gnu", unix)) {
    &[("acosh(1.7e308)", "710.4199840737882"), ("asinh(-1.7e308)", "-710.4199840737882")]
} else {
    &[]
};

/// Every group of every case file.
pub fn groups() -> Vec<Group> {
    let groups = groups_in("cases");
    assert!(groups.iter().map(|group| group.cases.len()).sum::<usize>() > 4000);
    groups
}

/// Those that have rationals, special floats or dialects.
pub fn groups_of_more_numbers() -> Vec<Group> {
    groups_in("numbers")
}

fn groups_in(folder: &str) -> Vec<Group> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../wamalu/tests").join(folder);
    let mut groups: Vec<Group> = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        for line in fs::read_to_string(entry.unwrap().path()).unwrap().lines() {
            if let Some(options) = line.strip_prefix("# options:") {
                let options = options.split_whitespace().map(str::to_owned).collect();
                groups.push(Group { options, cases: Vec::new() });
            } else if !line.starts_with('#') {
                let (goal, expected) = line.split_once('\t').unwrap();
                let expected = OWN_LINES.iter().find(|it| it.0 == goal).map_or(expected, |it| it.1);
                let case = Case { goal: goal.to_owned(), expected: expected.to_owned() };
                groups.last_mut().unwrap().cases.push(case);
            }
        }
    }
    assert!(!groups.is_empty());
    groups
}

impl Group {
    /// A unit with this group's options.
    pub fn unit(&self) -> Unit {
        let mut unit = Unit::default();
        let mut options = self.options.iter().map(String::as_str);
        while let Some(option) = options.next() {
            match option {
                "--iso" => *unit.flags_mut() = Flags::ISO,
                "--dialect" => *unit.flags_mut() = Flags::dialect(options.next().unwrap()).unwrap(),
                "--flag" => {
                    let (name, value) = options.next().unwrap().split_once('=').unwrap();
                    unit.flags_mut().set(name, value).unwrap();
                }
                "--max-bits" => {
                    let bits = options.next().unwrap().parse().unwrap();
                    unit.set_limits(Limits::DEFAULT.with_max_bits(bits));
                }
                _ => panic!("unknown option {option}"),
            }
        }
        unit
    }
}

impl Case {
    /// Lines must be the same to the letter, but that a float may have other digits of the same
    /// length for the same value.
    #[track_caller]
    pub fn check(&self, line: &str, route: &str) {
        let number = |text: &str| text.parse::<Number>().ok();
        let same_number = || number(line).is_some_and(|it| Some(it) == number(&self.expected));
        let agrees = line == self.expected || line.len() == self.expected.len() && same_number();
        assert!(agrees, "{} by {route}:\n expected {}\n      got {line}", self.goal, self.expected);
    }

    /// The line for a flag goal, answered on these flags, or `None` for any other goal.
    pub fn answer_flag_goal(&self, flags: &mut Flags) -> Option<String> {
        let (predicate, arguments) = self.goal.strip_suffix(')')?.split_once('(')?;
        let (name, value) = arguments.split_once(", ")?;
        Some(match predicate {
            "set_prolog_flag" => {
                flags.set(name, value).map_or_else(|e| format!("error: {e}"), |()| "true".into())
            }
            "current_prolog_flag" if value == "X" => format!("X = {}", flags.get(name)?.value),
            "current_prolog_flag" => (flags.get(name)?.value == value).to_string(),
            _ => return None,
        })
    }
}
