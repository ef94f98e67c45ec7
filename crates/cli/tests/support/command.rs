//! Runs the `wamalu` command.

use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::thread;

#[allow(dead_code, reason = "some of the test crates that include this run in one mode")]
pub const MODES: &[&str] = &[
    "bytecode",
    "term",
    #[cfg(feature = "jit")]
    "jit",
];

#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: i32,
    pub output: String,
    pub errors: String,
}

pub fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_wamalu"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

pub fn wamalu(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = start(arguments);
    let (mut pipe, input) = (child.stdin.take().unwrap(), input.as_ref());
    let finished = thread::scope(|scope| {
        scope.spawn(move || pipe.write_all(input));
        child.wait_with_output().unwrap()
    });
    let [output, errors] =
        [finished.stdout, finished.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: finished.status.code().unwrap(), output, errors }
}
