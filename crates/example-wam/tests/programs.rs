//! Whole programs, against their expected output and against SWI-Prolog.

#[path = "support/engine.rs"]
mod engine;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const PORTABLE: [&str; 6] = [
    "programs/tak.pl",
    "programs/queens.pl",
    "programs/sieve.pl",
    "programs/pi.pl",
    "tests/prolog/control.pl",
    "tests/prolog/writing.pl",
];

/// SWI-Prolog has no decimals.
const DECIMAL: &str = "programs/loan.pl";

fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

fn output(program: &str) -> String {
    let mut engine = engine::loaded(&fs::read_to_string(path(program)).unwrap());
    let output = engine::attempt(&mut engine, "main").unwrap();
    engine.set_hand_over(false);
    assert_eq!(engine::attempt(&mut engine, "main").unwrap(), output, "{program} on the WAM alone");
    output
}

#[test]
fn each_program_prints_what_is_expected() {
    for program in PORTABLE.into_iter().chain([DECIMAL]) {
        let name = Path::new(program).file_name().unwrap();
        let expected = fs::read_to_string(path("tests/expected").join(name).with_extension("txt"));
        assert_eq!(output(program), expected.unwrap().replace("\r\n", "\n"), "{program}");
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn each_portable_program_prints_what_swi_prolog_prints() {
    for program in PORTABLE {
        let swi = Command::new("swipl")
            .args(["-f", "none", "-q", "-g", "main", "-t", "halt"])
            .arg(path(program))
            .stdin(Stdio::null())
            .output()
            .expect("swipl must be on the path");
        assert!(swi.status.success(), "{program}: {}", String::from_utf8_lossy(&swi.stderr));
        assert_eq!(output(program), String::from_utf8_lossy(&swi.stdout), "{program}");
    }
}
