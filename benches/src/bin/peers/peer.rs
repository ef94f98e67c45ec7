//! The other systems: how to find each, what it can run, and how to start it.

use std::fs;
use std::path::Path;
use std::process::Command;

use wamalu::Number;
use wamalu_benches::Class;
use wamalu_diff::Engine;

use crate::prolog::{self, Difference};
use crate::runner::{Result, Runner, STEPS, Time};
use crate::sets::Work;

/// In kilobytes. GNU Prolog neither collects garbage nor grows its stacks.
const GNU_PROLOG_STACKS: &str = "GLOBALSZ=1200000 LOCALSZ=500000 TRAILSZ=200000";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Peer {
    GnuProlog,
    SwiProlog,
    Scryer,
    Java,
    Python,
    /// SWI-Prolog's `is/2` on a term built at run time.
    SwiPrologTerm,
}

impl Peer {
    pub const ALL: [Self; 6] = [
        Self::GnuProlog,
        Self::SwiProlog,
        Self::Scryer,
        Self::Java,
        Self::Python,
        Self::SwiPrologTerm,
    ];

    /// Those whose faster one the ratios are against.
    pub const RIVALS: [Self; 2] = [Self::GnuProlog, Self::SwiProlog];

    pub fn name(self) -> &'static str {
        match self {
            Self::GnuProlog => "GNU Prolog",
            Self::SwiProlog => "SWI-Prolog",
            Self::Scryer => "Scryer",
            Self::Java => "Java",
            Self::Python => "Python",
            Self::SwiPrologTerm => "SWI-Prolog, term",
        }
    }

    fn command(self) -> Command {
        Command::new(match self {
            Self::GnuProlog => "gplc",
            Self::SwiProlog | Self::SwiPrologTerm => "swipl",
            Self::Scryer => "scryer-prolog",
            Self::Java => "java",
            Self::Python => "python3",
        })
    }

    /// `None` if it is not on the PATH.
    pub fn version(self) -> Option<String> {
        let printed = self.command().arg("--version").output().ok()?;
        let text = String::from_utf8([printed.stdout, printed.stderr].concat()).ok()?;
        text.lines().next().map(str::to_owned)
    }

    pub fn can_run(self, work: Work) -> bool {
        let kernel = match work {
            Work::Kernel(kernel) => kernel,
            Work::Program(program) if !program.runs_on_gnu_prolog() => {
                return self == Self::SwiProlog;
            }
            Work::Goal(_) | Work::Program(_) => return Self::RIVALS.contains(&self),
        };
        match self {
            Self::GnuProlog | Self::SwiPrologTerm => {
                matches!(kernel.class, Class::Small | Class::Float)
            }
            Self::SwiProlog => kernel.class != Class::Decimal,
            Self::Scryer => !matches!(kernel.class, Class::Decimal | Class::Rational),
            Self::Java => kernel.class == Class::Decimal,
            Self::Python => kernel.name == "interest",
        }
    }

    /// Writes what it needs into `folder`.
    pub fn runner(self, work: Work, folder: &Path) -> Result<Box<dyn Runner>> {
        let (name, source) = match self {
            Self::Java => ("Decimals.java", include_str!("../../../peers/Decimals.java").into()),
            Self::Python => ("interest.py", include_str!("../../../peers/interest.py").into()),
            _ => ("work.pl", prolog::source(work)),
        };
        let file = folder.join(name);
        fs::write(&file, source)?;
        let mut command = self.command();
        let words = match self {
            Self::Java | Self::Python => {
                command.arg(file).arg(STEPS.to_string()).arg(work.name());
                return Ok(Box::new(SelfTimed { command, best: f64::INFINITY }));
            }
            Self::GnuProlog => {
                let executable = folder.join("work");
                printed_by(command.arg("--no-top-level").arg("-o").arg(&executable).arg(file))?;
                format!("env {GNU_PROLOG_STACKS} '{}'", executable.display())
            }
            Self::SwiProlog | Self::SwiPrologTerm => format!("swipl -O -q '{}'", file.display()),
            Self::Scryer => format!("scryer-prolog '{}'", file.display()),
        };
        // The work is in place already, so the engine's file holds only the goal, and is its input.
        let engine = Engine::new(&format!(r#"sh -c 'exec "$@" < "$0"' {{}} {words}"#))?;
        Ok(Box::new(match (work, self) {
            (Work::Program(_), _) => Difference::of_program(engine),
            (_, Self::SwiPrologTerm) => Difference::of_kernel(engine, "term")?,
            _ => Difference::of_kernel(engine, "compiled")?,
        }))
    }
}

fn printed_by(command: &mut Command) -> Result<String> {
    match command.output()? {
        finished if finished.status.success() => Ok(String::from_utf8(finished.stdout)?),
        finished => Err(format!("{command:?} gave {finished:?}").into()),
    }
}

/// A program that times its own two loops, after it has warmed up.
struct SelfTimed {
    command: Command,
    best: f64,
}

impl Runner for SelfTimed {
    fn take_turn(&mut self) -> Result<Option<Number>> {
        let printed = printed_by(&mut self.command)?;
        let [checksum, with_goal, without_goal] =
            printed.split_whitespace().collect::<Vec<_>>()[..]
        else {
            return Err(format!("{:?} printed {printed}", self.command).into());
        };
        self.best = self.best.min(with_goal.parse::<f64>()? - without_goal.parse::<f64>()?);
        Ok(Some(checksum.parse()?))
    }

    fn time(&self) -> Time {
        Time::Nanoseconds(self.best)
    }
}
