//! The command against SWI-Prolog, on the fuzzer's programs on lists. `WAMALU` names a command that
//! has the `jit` feature, and `SEEDS=FIRST..END` chooses other programs, or more.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use wamalu_fuzz::generate::Dice;
use wamalu_fuzz::model::{Call, PredicateCase, RELAY, Settings, Term};
use wamalu_fuzz::oracle;

/// Prints a goal's answers on one line, as the command does.
const DRIVER: &str = r"
show(Goal, Names) :-
    catch(( call_nth(Goal, Count), separate(Count), bindings(Names), fail ; true ),
          error(Error, _), ( separate(2), format('error: ~q', [Error]) )),
    ( line_position(user_output, 0) -> write(false) ; true ), nl.
separate(Count) :- ( ( Count = 1 ; line_position(user_output, 0) ) -> true ; write(' ; ') ).
bindings([]) :- write(true).
bindings([Name = Value]) :- format('~w = ~q', [Name, Value]).
bindings([First, Next|Rest]) :- bindings([First]), write(', '), bindings([Next|Rest]).
";

/// SWI-Prolog has neither these numbers nor this function. With the others its flags would matter.
const FOREIGN: [&str; 5] = ["0d", "0f", "Inf", "NaN", RELAY];

/// Where the unit gives one of these, a host would run the goal again itself.
const LEFT_TO_THE_HOST: [&str; 2] =
    ["error: type_error(evaluable,", "error: representation_error("];

/// SWI-Prolog's answer to an index of `nth0/3` that is past 64 bits.
const ITS_OWN_LIMIT: &str = "error: representation_error(int64_t)";

const REFUSAL: &str = "error: domain_error(arithmetic_predicate,";

/// With only the goals that come to an end.
fn case(seed: u64) -> Option<PredicateCase> {
    let mut case = PredicateCase::on_lists(&mut Dice::seeded(seed), &mut Dice::seeded(!seed));
    case.settings = Settings { max_bits: 3000, ..Settings::DEFAULT };
    let ends = |goal: &Call| {
        let last = oracle::solve(&case, goal).responses.pop().map(|it| it.transcript.outcome);
        last.is_some_and(|it| !it.is_true() && !it.to_string().contains("_error(memory"))
    };
    case.goals = case.goals.iter().filter(|it| ends(it)).cloned().collect();
    let text = format!("{case:?}");
    (!case.goals.is_empty() && !FOREIGN.iter().any(|it| text.contains(it))).then_some(case)
}

fn lines(command: &mut Command) -> Vec<String> {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect()
}

fn by_swi_prolog(file: &Path, goals: &[Call]) -> Vec<String> {
    let mut command = Command::new("swipl");
    for goal in goals {
        let outputs = goal.arguments.iter().filter(|it| matches!(it, Term::Variable(_)));
        let names: Vec<_> = outputs.map(|it| format!("'{it}' = {it}")).collect();
        command.args(["-g", &format!("show({goal}, [{}])", names.join(", "))]);
    }
    lines(command.args(["-f", "none", "-t", "halt"]).arg(file))
}

fn by_the_command(file: &Path, goals: &[Call], mode: &str) -> Vec<String> {
    let mut command = Command::new(env::var("WAMALU").expect("WAMALU names the command"));
    command.args(["eval", "--dialect", "swi", "--mode", mode, "--load"]).arg(file);
    lines(command.args(goals.iter().map(Call::to_string)))
}

fn is_excused(ours: &str, theirs: &str) -> bool {
    let (before, last) = ours.rsplit_once(" ; ").unwrap_or(("", ours));
    let is_left = LEFT_TO_THE_HOST.iter().any(|it| last.starts_with(it))
        || last.starts_with("error: type_error(list,") && theirs.contains("matching_rule");
    is_left && theirs.starts_with(before)
        || theirs.strip_suffix(ITS_OWN_LIMIT).is_some_and(|before| ours.starts_with(before))
}

#[test]
#[ignore = "needs swipl and the command"]
fn the_command_agrees_with_swi_prolog_on_lists() {
    let range = env::var("SEEDS").unwrap_or("0..1000".into());
    let (first, end) = range.split_once("..").expect("SEEDS is FIRST..END");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let [file, driven] = ["lists.pl", "lists_driven.pl"].map(|it| folder.join(it));
    let (mut same, mut excused, mut refused, mut different) = (0, 0, 0, 0);
    for seed in first.parse().unwrap()..end.parse().unwrap() {
        let Some(case) = case(seed) else { continue };
        fs::write(&file, case.source()).unwrap();
        fs::write(&driven, case.source() + DRIVER).unwrap();
        let expected = by_swi_prolog(&driven, &case.goals);
        for mode in ["bytecode", "jit"] {
            let found = by_the_command(&file, &case.goals, mode);
            assert_eq!([found.len(), expected.len()], [case.goals.len(); 2], "{seed}\n{case:?}");
            for ((goal, ours), theirs) in case.goals.iter().zip(&found).zip(&expected) {
                match ours {
                    _ if ours == theirs => same += 1,
                    _ if ours.starts_with(REFUSAL) => refused += 1,
                    _ if is_excused(ours, theirs) => excused += 1,
                    _ => {
                        different += 1;
                        println!("{}% seed {seed}, {goal}", case.source());
                        println!("% SWI-Prolog: {theirs}\n% {mode}: {ours}\n");
                    }
                }
            }
        }
    }
    println!("{same} lines are the same, {excused} excused, and {refused} refused");
    assert_eq!(different, 0);
    assert!(same > 4 * (excused + refused));
}
