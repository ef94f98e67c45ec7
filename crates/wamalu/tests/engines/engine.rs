//! Puts goals to a real engine.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use wamalu::{Comparison, Flags};

use crate::dispute::CRASH;
use crate::faults::{self, Fault};
use crate::goals::Goal;

pub struct Engine {
    pub command: &'static str,
    options: &'static [&'static str],
    pub flags: Flags,
    pub faults: &'static [Fault],
}

pub const SWI: Engine = Engine {
    command: "swipl",
    options: &["-f", "none", "-q", "-t", "halt"],
    flags: Flags::SWI,
    faults: faults::OF_SWI,
};

pub const SCRYER: Engine = Engine {
    command: "scryer-prolog",
    options: &["-f"],
    flags: Flags::SCRYER,
    faults: faults::OF_SCRYER,
};

impl Engine {
    /// A line for each goal.
    pub fn answer(&self, goals: &[&Goal]) -> Vec<String> {
        let clause = |goal: &&Goal| match Comparison::from_name(&goal.name) {
            Some(_) => format!("test({}).\n", goal.text),
            None => format!("value({}).\n", goal.text),
        };
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(self.command);
        fs::create_dir_all(&folder).unwrap();
        let mut lines = Vec::new();
        while lines.len() < goals.len() {
            fs::write(
                folder.join("goals.pl"),
                goals[lines.len()..].iter().map(clause).collect::<String>(),
            )
            .unwrap();
            let output = Command::new("sh")
                // A batch takes a few seconds, so this ends only a goal that never would.
                .args(["-c", "ulimit -t 30 && exec \"$@\"", "sh", self.command])
                .args(self.options)
                .args([
                    "-g",
                    "main",
                    concat!(env!("CARGO_MANIFEST_DIR"), "/tests/engines/answer.pl"),
                ])
                .current_dir(&folder)
                .stdin(Stdio::null())
                .output()
                .unwrap();
            let printed = String::from_utf8(output.stdout).unwrap();
            assert!(
                printed.starts_with("ready\n"),
                "{printed}{}",
                String::from_utf8_lossy(&output.stderr)
            );
            lines.extend(printed.lines().skip(1).map(str::to_owned));
            lines.extend((lines.len() < goals.len()).then(|| CRASH.to_owned()));
        }
        assert_eq!(lines.len(), goals.len());
        lines
    }
}
