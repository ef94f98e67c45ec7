//! `wamalu diff` and `wamalu bench`, on commands that are no engines and on real ones.

#![cfg(unix)]

#[path = "support/command.rs"]
mod command;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{fs, thread};

use command::{start, wamalu};

fn scratch(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("engines-{name}"));
    _ = fs::remove_file(&path);
    path
}

#[test]
fn a_command_that_is_no_engine_is_status_2_with_its_output() {
    for (engine, said) in [
        ("no-such-prolog", "cannot start `no-such-prolog`"),
        ("swipl 'open", "leaves a quote open"),
        ("true", "exit status 0, and printed nothing"),
        ("sh -c 'echo rubbish; echo and more >&2; exit 3'", "| rubbish\n  | and more"),
        ("cat", "gave no answer"),
        ("yes", "endless output"),
    ] {
        for command in [&["diff"][..], &["bench", "X is 1"]] {
            let run = wamalu(&[command, &["--engine", engine]].concat(), "");
            assert!(
                run.status == 2 && run.output.is_empty() && run.errors.contains(said),
                "{run:?}"
            );
        }
    }
}

#[test]
fn a_bad_file_of_known_differences_is_status_2_with_its_line() {
    let file = scratch("bad");
    for (text, said) in [
        (None, "cannot read"),
        (Some("# fine\nwrong value | mod"), "line 2: expected `symptom | functions | operands`"),
        (Some("worng value | mod | any"), "`worng value` is not a symptom"),
        (Some("crashes | modulo | any"), "`modulo` is not a function"),
        (Some("crashes | mod | big"), "should be one of: any, small_integers"),
        (Some("options: --flag round_ties=up"), "line 1: domain_error(flag_value,round_ties+up)"),
    ] {
        text.inspect(|text| fs::write(&file, text).unwrap());
        let run = wamalu(&["diff", "--engine", "true", "--known", file.to_str().unwrap()], "");
        assert!(run.status == 2 && run.errors.contains(said), "{run:?}");
    }
}

#[test]
fn a_signal_leaves_no_process_and_no_file() {
    for (signal, command) in [("-INT", &["diff"][..]), ("-TERM", &["bench", "X is 1"])] {
        let note = scratch(signal);
        let engine =
            format!("sh -c 'sleep 60 & echo $! $0 > \"$1\"; wait' {{}} '{}'", note.display());
        let mut child = start(&[command, &["--engine", &engine]].concat());
        let read = || fs::read_to_string(&note).ok().filter(|it| it.ends_with('\n'));
        let written = eventually(read);
        let (sleeper, file) = written.trim().split_once(' ').unwrap();
        assert!(Path::new(file).is_file());

        assert!(
            Command::new("kill")
                .args([signal, &child.id().to_string()])
                .status()
                .unwrap()
                .success()
        );
        assert_eq!(child.wait().unwrap().code(), None);
        assert!(!Path::new(file).parent().unwrap().exists());
        eventually(|| {
            let state = Command::new("ps").args(["-o", "stat=", "-p", sleeper]).output().unwrap();
            matches!(state.stdout.trim_ascii().first(), None | Some(b'Z')).then_some(())
        });
    }
}

fn eventually<T>(look: impl Fn() -> Option<T>) -> T {
    let pause = |_: &u32| thread::sleep(Duration::from_millis(20));
    (0..1000).inspect(pause).find_map(|_| look()).expect("it should happen within 20 seconds")
}

#[test]
fn bench_times_any_goal() {
    let run = wamalu(&["bench", "--let", "N=40", "between(1, N, X), X * X > N"], "");
    assert!(
        run.output.starts_with("result: X = 7\ntime: ") && run.output.ends_with(" per call\n"),
        "{run:?}"
    );
    let run = wamalu(&["bench", "X is 1 // 0"], "");
    assert_eq!((run.status, &*run.output), (1, "error: evaluation_error(zero_divisor)\n"));
}

#[test]
#[ignore = "needs SWI-Prolog and GNU Prolog"]
fn bench_has_a_row_for_each_engine_and_says_where_answers_differ() {
    let file = scratch("fact.pl");
    fs::write(&file, "fact(0, 1) :- !.\nfact(N, F) :- M is N - 1, fact(M, G), F is N * G.")
        .unwrap();
    for (goal, result) in [("fact(N, F)", "F = 15511210043330985984000000"), ("S * N + I", "")] {
        let options = ["--load", file.to_str().unwrap(), "--let", "N=25", "--steps", "30"];
        let engines = ["--engine", "swipl", "--engine", "gprolog"];
        let run = wamalu(&[&["bench", goal][..], &options, &engines].concat(), "");
        let [first, _, ours, swi, gnu] = run.output.lines().collect::<Vec<_>>()[..] else {
            panic!("{run:?}")
        };
        assert!(first.ends_with(result) && ours.ends_with("1.00×"), "{run:?}");
        assert!(swi.starts_with("swipl") && swi.ends_with('×'), "{run:?}");
        assert!(gnu.starts_with("gprolog") && gnu.contains("×  the answer differs"), "{run:?}");
    }
}

#[test]
#[ignore = "needs GNU Prolog"]
fn diff_finds_the_faults_of_gnu_prolog_and_passes_over_them_once_known() {
    let file = scratch("known");
    let diff = |option| {
        wamalu(&["diff", "--engine=gprolog", "--goals=4000", option, file.to_str().unwrap()], "")
    };
    let first = diff("--save");
    assert!(first.status == 1 && first.output.lines().count() < 30, "{first:?}");
    for said in
        ["-2^60 to 2^60-1", "round_ties=to_even", "where Y < 0", "wraps at 61 bits", "floor"]
    {
        assert!(first.output.contains(said), "{said}: {}", first.output);
    }
    let second = diff("--known");
    assert!(second.status == 0 && second.output.contains("No new differences"), "{second:?}");
}
