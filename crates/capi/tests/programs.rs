//! Builds and runs the C example and the tests that are written in C.

#[path = "support/c.rs"]
mod c;

use std::path::PathBuf;
use std::process::Command;

use c::Library;
use wamalu::Flags;

const EXAMPLE_OUTPUT: &str = include_str!("../examples/engine.out");

fn example(library: Library) -> PathBuf {
    c::build(&[c::source("examples/engine.c")], library, &[])
}

/// A C test exits at its first false check, and otherwise prints how many it made.
#[track_caller]
fn passes(mut command: Command, least_checks: usize) {
    let output = c::output_of(&mut command);
    let checks: usize = output.strip_suffix(" checks\n").unwrap().parse().unwrap();
    println!("{checks} checks");
    assert!(checks >= least_checks, "only {checks} checks");
}

#[test]
fn the_example_runs_on_the_static_library() {
    assert_eq!(c::output_of(&mut c::plainly(example(Library::Static))), EXAMPLE_OUTPUT);
}

#[test]
fn the_example_runs_on_the_shared_library() {
    assert_eq!(c::output_of(&mut c::plainly(example(Library::Shared))), EXAMPLE_OUTPUT);
}

#[test]
fn misuse_is_a_status() {
    passes(c::plainly(c::build_test("misuse", Library::Shared, &[])), 400);
}

#[test]
fn native_code_runs_just_where_the_library_has_it() {
    let has_jit = format!("-DHAS_JIT={}", u8::from(cfg!(feature = "jit")));
    passes(c::plainly(c::build_test("backends", Library::Shared, &[&has_jit])), 20);
}

#[test]
fn callbacks_are_called_as_promised() {
    passes(c::plainly(c::build_test("callbacks", Library::Shared, &[])), 100);
}

#[test]
fn data_crosses_the_border_and_lasts_as_promised() {
    passes(c::plainly(c::build_test("data", Library::Shared, &[])), 200);
}

#[test]
fn rationals_and_special_floats_reach_only_a_host_that_asks() {
    passes(c::plainly(c::build_test("numbers", Library::Shared, &[])), 80);
}

#[test]
fn whole_predicates_run_or_are_refused() {
    passes(c::plainly(c::build_test("predicates", Library::Shared, &[])), 60);
}

#[test]
fn a_hand_over_takes_calls_with_and_without_callbacks() {
    passes(c::plainly(c::build_test("hand_over", Library::Shared, &[])), 150);
}

/// `generators.c`, built for each back end that the library has.
fn test_generators(command_for: fn(PathBuf) -> Command) {
    for backend in ["INTERPRETER"].into_iter().chain(cfg!(feature = "jit").then_some("NATIVE")) {
        let backend = format!("-DBACKEND=WAMALU_BACKEND_{backend}");
        passes(command_for(c::build_test("generators", Library::Shared, &[&backend])), 90);
    }
}

#[test]
fn generators_give_one_answer_at_a_time() {
    test_generators(c::plainly);
}

fn check_inline_entries(builtins: &str, settings: &[String]) {
    let options = [builtins, "-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"];
    let mut command = c::plainly(c::build_test("inline", Library::Shared, &options));
    command.args(settings);
    passes(command, 100_000);
}

#[test]
fn the_inline_entries_answer_as_the_library_does_in_every_dialect() {
    let dialects: Vec<_> = Flags::DIALECTS.iter().map(|&it| it.to_owned()).collect();
    check_inline_entries("-UWAMALU_NO_BUILTINS", &dialects);
    check_inline_entries("-DWAMALU_NO_BUILTINS", &dialects);
}

#[test]
fn the_inline_entries_answer_as_the_library_does_under_every_flag() {
    let mut settings = vec!["default".to_owned()];
    for flag in Flags::DEFAULT.iter().filter(|flag| flag.writable) {
        let others = flag.choices.iter().filter(|&&value| value != flag.value);
        settings.extend(others.map(|value| format!("{}={value}", flag.name)));
    }
    check_inline_entries("-UWAMALU_NO_BUILTINS", &settings);
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs a linker that has --wrap")]
fn small_numbers_allocate_nothing() {
    let wrap = ["-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc"];
    passes(c::plainly(c::build_test("allocations", Library::Static, &wrap)), 70);
}

#[test]
#[ignore = "needs valgrind"]
fn the_example_is_clean_under_valgrind() {
    for library in [Library::Static, Library::Shared] {
        assert_eq!(c::output_of(&mut c::under_valgrind(example(library))), EXAMPLE_OUTPUT);
    }
}

#[test]
#[ignore = "needs valgrind"]
fn the_c_tests_are_clean_under_valgrind() {
    for name in ["misuse", "callbacks", "data", "numbers", "predicates", "hand_over"] {
        passes(c::under_valgrind(c::build_test(name, Library::Shared, &[])), 60);
    }
}

#[test]
#[ignore = "needs valgrind"]
fn pending_calls_are_clean_under_valgrind() {
    test_generators(c::under_valgrind);
}
