//! Code memory, as the kernel reports it. One test at a time looks, since it is the whole process's.

#![cfg(target_os = "linux")]

use std::fs;
use std::sync::Mutex;

use wamalu::{Expression, Numbers, Unit, text};
use wamalu_jit::When;

static TURN: Mutex<()> = Mutex::new(());

fn native_program(unit: &mut Unit, n: i64) -> Expression {
    let code = text::compile_expression(unit, &format!("X + {n}"), &["X"]).unwrap();
    assert_eq!(unit.run_expression(&code, &mut Numbers, &[Some(1.into())]), Ok((n + 1).into()));
    assert!(code.has_native_code());
    code
}

/// The KiB of all mappings whose permissions contain these.
fn mapped(permissions: &str) -> u64 {
    let size = |line: &str| {
        let (range, rest) = line.split_once(' ').unwrap();
        let (start, end) = range.split_once('-').unwrap();
        let [start, end] = [start, end].map(|it| u64::from_str_radix(it, 16).unwrap());
        if rest[..4].contains(permissions) { (end - start) / 1024 } else { 0 }
    };
    fs::read_to_string("/proc/self/maps").unwrap().lines().map(size).sum()
}

fn resident() -> u64 {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find(|line| line.starts_with("RssAnon")).unwrap();
    line.split_whitespace().nth(1).unwrap().parse().unwrap()
}

fn compile_and_drop(count: i64) {
    let _turn = TURN.lock().unwrap();
    let unit = &mut Unit::default();
    wamalu_jit::enable(unit, When::AtOnce);
    let executable = mapped("x");

    let kept: Vec<_> = (0..100).map(|n| native_program(unit, n)).collect();
    assert!(mapped("x") > executable);
    assert_eq!(mapped("wx"), 0);
    drop(kept);

    let before = resident();
    (0..count).for_each(|n| drop(native_program(unit, n)));
    let after = resident();
    println!("{count} programs: {before} KiB resident before, {after} KiB after");
    assert_eq!(mapped("x"), executable);
    assert!(after < before + 256);
}

#[test]
fn code_is_never_writable_and_goes_with_its_program() {
    compile_and_drop(1000);
}

#[test]
#[ignore = "slow unless optimised"]
fn a_hundred_thousand_programs_do_not_grow_memory_when_optimised() {
    compile_and_drop(100_000);
}
