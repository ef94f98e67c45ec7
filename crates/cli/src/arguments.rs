//! The command line.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Args, Parser, Subcommand, ValueEnum};
use wamalu::{Flags, Limits, Unit};

use crate::terms::functions::Functions;

const EXAMPLES: &str = "\
Examples:
  wamalu eval '0d5.00 rem 2' '(-5) div 2'
  wamalu eval --iso 'round(-3.5)'
  wamalu eval --let X=7 'Q is X div 2, R is X mod 2'
  wamalu eval --flag float_remainder=exact '1.0 rem 0.1'
  wamalu eval --dialect swi '4 / 2'
  wamalu eval --load collatz.pl 'steps(27, 0, S)'
  wamalu eval 'between(1, 20, X), 20 mod X =:= 0'
  echo '2 ^ 100' | wamalu run
  wamalu disasm 'X div Y'
  wamalu disasm --load collatz.pl 'steps(+, +, -)'
  wamalu bench 'S * 48271 mod 2147483647' --init=1 --steps 1000000
  wamalu bench --load collatz.pl 'steps(27, 0, S)' --engine swipl
  wamalu diff --engine gprolog

Exit status: 0; 1 if a goal raised an error, or diff found a new difference; 2 for bad usage, an
unreadable file, or an engine that does not answer.";

/// Prolog arithmetic on unbounded integers, floats and exact decimals.
///
/// A goal is an expression, a comparison, `X is E`, `X = T`, a call such as `between(1, 9, X)`, or
/// several joined as in Prolog. With no command, wamalu does `eval` on any goals; or else gives a
/// prompt on a terminal, and does `run` on a pipe.
#[derive(Parser)]
#[command(name = "wamalu", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print one line for each goal
    #[command(after_help = EXAMPLES)]
    Eval {
        /// A goal, which may start with a minus sign
        #[arg(value_name = "GOAL", required = true, value_parser = prolog_text())]
        goals: Vec<String>,
    },
    /// Answer the goals of a file, one on each line
    #[command(after_help = EXAMPLES)]
    Run {
        /// The file [default: standard input]
        file: Option<PathBuf>,
    },
    /// List the bytecode of a goal, or of a predicate in a mode such as `fact(+, -)`
    #[command(after_help = EXAMPLES)]
    Disasm {
        /// The goal
        #[arg(value_parser = prolog_text())]
        goal: String,
    },
    /// Time a goal, or a recurrence: for I from N down to 1, S becomes EXPR
    #[command(after_help = EXAMPLES)]
    Bench(Bench),
    /// Find where another Prolog engine's arithmetic differs, and list the causes
    #[command(after_help = EXAMPLES)]
    Diff(Diff),
    /// List what can be evaluated
    Functions,
    /// List the flags with their values
    Flags,
}

#[derive(Args)]
pub struct Bench {
    /// A goal, or an expression in S and I
    #[arg(value_name = "GOAL|EXPR", value_parser = prolog_text())]
    pub goal: String,
    /// The first S
    #[arg(long, value_name = "V", default_value = "0", value_parser = prolog_text())]
    pub init: String,
    /// How many times to evaluate an expression
    #[arg(long, value_name = "N", default_value_t = 1_000_000, value_parser = clap::value_parser!(i64).range(0..))]
    pub steps: i64,
    /// Time this engine too; it gets a Prolog file in place of {}, or as its last argument
    #[arg(long = "engine", value_name = "COMMAND")]
    pub engines: Vec<String>,
}

#[derive(Args)]
pub struct Diff {
    /// The engine; it gets a Prolog file in place of {}, or as its last argument
    #[arg(long, value_name = "COMMAND")]
    pub engine: String,
    /// Chooses the random goals
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// How many goals to compare [default: tens of thousands, or what half a minute allows]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    pub goals: Option<u32>,
    /// A goal that takes longer counts as a hang
    #[arg(long, value_name = "SECONDS", default_value = "1", value_parser = seconds)]
    pub timeout: Duration,
    /// Write the causes to a file, for --known
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
    /// Pass over the causes in this file, under the flags that it names
    #[arg(long, value_name = "FILE")]
    pub known: Option<PathBuf>,
    /// Show a goal for each function that a cause touches
    #[arg(long)]
    pub verbose: bool,
}

#[derive(Args)]
pub struct Options {
    /// Start from ISO Prolog's flags
    #[arg(long, global = true)]
    pub iso: bool,
    /// Start from this Prolog's flags, functions, operators and way of writing numbers
    #[arg(long, value_name = "NAME", global = true, conflicts_with = "iso", value_parser = dialect())]
    pub dialect: Option<Flags>,
    /// Set a flag; `wamalu flags` lists them
    #[arg(long = "flag", value_name = "NAME=VALUE", global = true, value_parser = assignment)]
    pub flags: Vec<(String, String)>,
    /// Give a variable a value, as a run-time input that is never folded
    #[arg(long = "let", value_name = "NAME=EXPR", global = true, value_parser = assignment)]
    pub inputs: Vec<(String, String)>,
    /// Read a Prolog file, so that goals can call its arithmetic predicates
    #[arg(long = "load", value_name = "FILE", global = true)]
    pub files: Vec<PathBuf>,
    /// How to run goals
    #[arg(long, global = true, default_value = "bytecode")]
    pub mode: Mode,
    /// The most bits in an integer or a decimal's coefficient
    #[arg(
        long,
        value_name = "N",
        global = true,
        default_value_t = Limits::DEFAULT.max_bits(),
        value_parser = bits,
    )]
    pub max_bits: u64,
    /// The most memory for a predicate's unfinished calls and choice points; K, M or G may follow
    #[arg(
        long,
        value_name = "BYTES",
        global = true,
        default_value_t = Limits::DEFAULT.max_stack(),
        value_parser = bytes,
    )]
    pub max_stack: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Mode {
    /// Compile, then interpret
    Bytecode,
    /// Walk the term without compiling
    Term,
    /// Compile to native code, in a build with the `jit` feature
    Jit,
}

/// Hides a goal's leading minus sign from clap. No real argument can hold this character.
const SHIELD: &str = "\0";

impl Arguments {
    pub fn from_environment() -> Self {
        let error = match Self::read(env::args_os()) {
            Ok(arguments) => return arguments,
            Err(error) => error,
        };
        if matches!(error.kind(), ErrorKind::InvalidSubcommand | ErrorKind::UnknownArgument)
            && let words = ["wamalu", "eval"].map(OsString::from).into_iter()
            && let Ok(arguments) = Self::read(words.chain(env::args_os().skip(1)))
            && let Some(Command::Eval { goals }) = &arguments.command
            && let Some(first) = goals.first()
        {
            if Path::new(first).is_file() {
                let advice = format!(
                    "{first} is a file: `wamalu run {first}` answers its goals, and \
                     `wamalu --load {first}` reads its clauses\n"
                );
                clap::Error::raw(error.kind(), advice).exit();
            }
            if !looks_like_a_command(first) {
                return arguments;
            }
        }
        error.exit()
    }

    fn read(words: impl Iterator<Item = OsString>) -> Result<Self, clap::Error> {
        let mut takes_goals = false;
        Self::try_parse_from(words.map(|argument| {
            let is_goal = takes_goals && !looks_like_an_option(argument.as_encoded_bytes());
            takes_goals |= matches!(argument.to_str(), Some("eval" | "disasm" | "bench"));
            if is_goal && argument.as_encoded_bytes().starts_with(b"-") {
                OsString::from_iter([SHIELD.into(), argument])
            } else {
                argument
            }
        }))
    }
}

/// A word that has no value is more likely a command, perhaps misspelt, than a goal.
fn looks_like_a_command(word: &str) -> bool {
    let mut unit = Unit::default();
    Functions::declare(&mut unit);
    word.bytes().all(|it| it.is_ascii_lowercase()) && unit.evaluable(word, 0).is_none()
}

fn looks_like_an_option(argument: &[u8]) -> bool {
    matches!(argument, b"--" | b"-h" | [b'-', b'-', b'a'..=b'z', ..])
}

fn prolog_text() -> impl TypedValueParser<Value = String> {
    OsStringValueParser::new().map(|argument| {
        crate::console::input::decode(argument.as_encoded_bytes())
            .trim_start_matches(SHIELD)
            .to_owned()
    })
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("it needs a name, `=` and a value")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

fn dialect() -> impl TypedValueParser<Value = Flags> {
    PossibleValuesParser::new(Flags::DIALECTS)
        .try_map(|name| Flags::dialect(&name).ok_or("unknown"))
}

/// A number past the ceiling stands for the ceiling.
fn bits(text: &str) -> Result<u64, String> {
    let bits = text.parse().ok().filter(|&bits| bits > 0);
    bits.ok_or_else(|| format!("the limit is a whole number from 1 to {}", Limits::CEILING))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok());
    time.filter(|it| !it.is_zero()).ok_or("it needs a number of seconds above 0, such as 0.5")
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    let (digits, suffix) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let shift = match suffix.to_ascii_uppercase().as_str() {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(10),
        "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        _ => None,
    };
    let size = shift.and_then(|shift| digits.parse::<u64>().ok()?.checked_mul(1 << shift));
    size.ok_or("it needs a whole number of bytes, such as 65536, 512K, 64M or 2G")
}
