//! Input as people save it and type it.

#[path = "support/command.rs"]
mod command;

use std::io::{BufRead, BufReader, Read, Write};

use command::{start, wamalu};

const CLEAN: &str = "% café\n1 + 2\n\nX is 7 mod -2.\n1 // 0\n0d1.50 * 2\n";

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let clean = wamalu(&["run"], CLEAN);
    assert_eq!(clean.output, "3\nX = -1\nerror: evaluation_error(zero_divisor)\n0d3.00\n");
    assert!(clean.errors.starts_with("standard input, line 5, column 3"));

    let marked = format!("\u{feff}{CLEAN}");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let latin1 = |text: &str| text.chars().map(|character| character as u8).collect();
    let variants: [Vec<u8>; 11] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        latin1(CLEAN),
        latin1(&CLEAN.replace(' ', "\u{a0}")),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.trim_end().into(),
        CLEAN.replace(' ', "\t").into(),
        CLEAN.replace(' ', "\u{a0}").into(),
    ];
    for variant in variants {
        let run = wamalu(&[], &variant);
        assert_eq!(run.output, clean.output, "{variant:?}");
        assert_eq!(run.errors.lines().next(), clean.errors.lines().next());
    }
}

#[test]
fn a_habit_from_elsewhere_gets_its_prolog_spelling() {
    for (goal, advice) in [
        ("5 \u{2212} 2", "typographic minus or dash; write the ASCII `-`"),
        ("1,5", "1.5, not 1,5"),
        ("X is 1,5 + 2", "1.5, not 1,5"),
        ("(1,5) * 2", "1.5, not 1,5"),
        ("sqrt(1,5)", "1.5, not 1,5"),
        (".5", "write 0.5"),
        ("1+.5", "write 0.5"),
        ("1 <= 2", "write `=<`"),
        ("1 == 1", "write `=:=`"),
        ("1 != 2", "write `=\\=`"),
        ("X = 1 + 2", "write `is`"),
        ("5 % 2", "write `mod` or `rem`"),
        ("X is 5 % Y", "write `mod` or `rem`"),
        ("2 × 3", "write `*`"),
        ("2*-3", "write `* -`"),
        ("1 +", "stops where an operand is due"),
        ("max(1, 2", "closed by `)`"),
    ] {
        let run = wamalu(&["eval", goal], "");
        assert!(
            run.status == 1 && run.output.starts_with("error: ") && run.errors.contains(advice),
            "{run:?}"
        );
    }
    assert_eq!(wamalu(&["eval", "5 % five apples", "5. % 2"], "").output, "5\n5\n");
}

#[test]
fn a_byte_of_an_unknown_code_page_is_not_guessed() {
    assert_eq!(
        wamalu(&["run"], b"0'\xe9\n1\n").output,
        "error: syntax_error(illegal_character)\n1\n"
    );
}

#[test]
fn a_line_over_64_mebibytes_is_refused_and_the_next_runs() {
    let run = wamalu(&["run"], " ".repeat(64 << 20) + "1\n2\n");
    assert_eq!((run.status, &*run.output), (1, "error: resource_error(line_length)\n2\n"));
}

#[test]
fn each_answer_comes_before_the_next_goal_is_sent() {
    let mut child = start(&["run"]);
    let mut goals = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (goal, answer) in [("1\n", "1"), ("2 + 2\r\n", "4"), ("3\r\n", "3")] {
        goals.write_all(goal.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    drop(goals);
    assert!(child.wait().unwrap().success());
}

#[test]
fn an_endless_goal_shows_its_answers_as_they_come() {
    let mut child = start(&["eval", "1", "between(1, inf, X), X < 3"]);
    let expected = "1\nX = 1 ; X = 2";
    let mut shown = vec![0; expected.len()];
    let read = child.stdout.take().unwrap().read_exact(&mut shown);
    child.kill().and_then(|()| child.wait()).and(read).unwrap();
    assert_eq!(shown, expected.as_bytes());

    let mut child = start(&["eval", "between(1, inf, X)"]);
    drop(child.stdout.take());
    assert!(child.wait().unwrap().success(), "a closed pipe ends it");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = start(&["run"]);
    drop(child.stdout.take());
    let mut goals = child.stdin.take().unwrap();
    while goals.write_all(b"1 + 1\n").is_ok() {}
    let finished = child.wait_with_output().unwrap();
    assert_eq!((finished.status.code(), &*finished.stderr), (Some(0), &b""[..]));
}
