//! The command line.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use wamalu::Limits;

const EXAMPLES: &str = "\
Examples:
  wamalu eval '0d5.00 rem 2' '(-5) div 2'
  wamalu eval --iso 'round(-3.5)'
  wamalu eval --let X=7 'Q is X div 2, R is X mod 2'
  wamalu eval --flag float_remainder=exact '1.0 rem 0.1'
  wamalu eval --load collatz.pl 'steps(27, 0, S)'
  echo '2 ^ 100' | wamalu run
  wamalu disasm 'X div Y'
  wamalu bench 'S * 48271 mod 2147483647' --init=1 --steps 1000000

Exit status: 0; 1 if a goal raised an error; 2 for bad usage or an unreadable file.";

/// Prolog arithmetic on unbounded integers, floats and exact decimals.
///
/// A goal is an expression, a comparison, `X is E`, or a conjunction of the last two. With no
/// command, wamalu gives a prompt on a terminal and does `run` on a pipe.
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
    /// List a goal's bytecode, with its unbound variables as inputs
    #[command(after_help = EXAMPLES)]
    Disasm {
        /// The goal
        #[arg(value_parser = prolog_text())]
        goal: String,
    },
    /// Time a recurrence: for I from N down to 1, S becomes EXPR
    #[command(after_help = EXAMPLES)]
    Bench {
        /// An expression in S and I
        #[arg(value_name = "EXPR", value_parser = prolog_text())]
        expression: String,
        /// The first S
        #[arg(long, value_name = "V", default_value = "0", value_parser = prolog_text())]
        init: String,
        /// How many times to evaluate
        #[arg(long, value_name = "N", default_value_t = 1_000_000, value_parser = clap::value_parser!(i64).range(0..))]
        steps: i64,
    },
    /// List what can be evaluated
    Functions,
    /// List the flags with their values
    Flags,
}

#[derive(Args)]
pub struct Options {
    /// Start from ISO Prolog's flags
    #[arg(long, global = true)]
    pub iso: bool,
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
        value_parser = clap::value_parser!(u64).range(1..),
    )]
    pub max_bits: u64,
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
        let mut takes_goals = false;
        Self::parse_from(env::args_os().map(|argument| {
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

fn looks_like_an_option(argument: &[u8]) -> bool {
    matches!(argument, b"--" | b"-h" | [b'-', b'-', b'a'..=b'z', ..])
}

fn prolog_text() -> impl TypedValueParser<Value = String> {
    OsStringValueParser::new().map(|argument| {
        crate::input::decode(argument.as_encoded_bytes()).trim_start_matches(SHIELD).to_owned()
    })
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("it needs a name, `=` and a value")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}
