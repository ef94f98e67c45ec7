//! The generators reach what they are meant to, so that a quiet fuzzer means something.

use wamalu::text::CompiledQuery;
use wamalu_fuzz::check;
use wamalu_fuzz::generate::{Dice, OracleCase, Palette, RoutesCase};
use wamalu_fuzz::model::{
    Case, Clause, Expression, Flag, Goal, Kind, Library, ListLibrary, Mapper, NO_DIRECTION,
    NumberType, Outcome, Precision, PredicateCase, Query, Settings, Subgoal, Term, Value, Wrapper,
};
use wamalu_fuzz::oracle::{self, Overflow, Profile, Solution};
use wamalu_fuzz::product::{self, Compiler, Engine, RawProgram, Request, Runner};
use wamalu_opcode::{Instruction, ListTest};
use wamalu_vm::inspect::Path;

const SAMPLES: u64 = 2000;

fn samples<T>(new: impl Fn(&mut Dice) -> T) -> Vec<T> {
    some_samples(SAMPLES, new)
}

fn some_samples<T>(count: u64, new: impl Fn(&mut Dice) -> T) -> Vec<T> {
    (0..count).map(|seed| new(&mut Dice::seeded(seed))).collect()
}

#[track_caller]
fn at_least<T>(percent: usize, samples: &[T], what: &str, holds: impl Fn(&T) -> bool) {
    let found = 100 * samples.iter().filter(|sample| holds(sample)).count() / samples.len();
    println!("{found}% {what}");
    assert!(found >= percent, "only {found}% {what}");
}

fn operations(case: &Case) -> usize {
    let mut count = 0;
    case.query.clone().visit(|node| {
        count += usize::from(matches!(node, Expression::Unary(..) | Expression::Binary(..)));
    });
    count
}

fn answers_on(path: Path, case: &Case) -> bool {
    let replies = product::replies(case, product::Native::LeftOut).next().unwrap();
    replies.iter().any(|reply| reply.route == "bytecode" && reply.path == Some(path))
}

#[test]
fn oracle_cases_are_within_reach_and_mostly_have_values() {
    let answers = samples(|dice| {
        let OracleCase(case) = OracleCase::new(dice);
        oracle::answer(&case.query, &case.runs[0], &case.settings).map(|it| it.outcome)
    });
    let is_error = |answer: &Option<_>| matches!(answer, Some(Outcome::Error(_)));
    at_least(97, &answers, "are within reach", Option::is_some);
    at_least(70, &answers, "raise no error", |answer| !is_error(answer));
    at_least(4, &answers, "raise an error", is_error);
}

#[test]
fn oracle_cases_draw_every_function_and_flag() {
    let cases = samples(|dice| OracleCase::new(dice).0);
    let text: String = cases.iter().map(|case| format!("{case:?}")).collect();
    let names = wamalu::Evaluable::BUILT_IN.iter().map(|it| it.name().unwrap().to_owned());
    let flags = Flag::all().map(Flag::name_and_value).map(|(name, it)| format!("{name}={it}"));
    let modes = ["=to_positive", "=to_negative", "=to_zero", ", to_nearest)", NO_DIRECTION];
    for word in names
        .chain(flags)
        .chain(modes.map(Into::into))
        .chain(["1.0Inf", "1.5NaN", "-0.0 ", "1r3"].map(Into::into))
    {
        assert!(text.contains(&word), "no case has {word}");
    }
}

#[test]
fn huge_integers_lie_on_each_side_of_each_threshold() {
    let limbs = |seed| match Palette::Huge.value(&mut Dice::seeded(seed)) {
        integer @ Value::Integer(_) => integer.bits().div_ceil(64),
        _ => 0,
    };
    let lengths: Vec<_> = (0..10 * SAMPLES).map(limbs).collect();
    for threshold in [3, 20, 40, 48, 64, 80, 160, 300, 950, 3600] {
        for length in threshold - 1..=threshold + 1 {
            assert!(lengths.contains(&length), "none has {length} limbs");
        }
    }
}

#[test]
fn some_cases_run_under_a_dialect() {
    let is_swi = |settings: &Settings| settings.dialect == Some("swi");
    at_least(8, &samples(|dice| RoutesCase::new(dice).0.settings), "of goals are SWI's", is_swi);
    at_least(8, &samples(|dice| PredicateCase::new(dice).settings), "of clauses are", is_swi);
}

#[test]
fn routes_cases_run_long_on_the_fast_paths() {
    let cases = samples(|dice| RoutesCase::new(dice).0);
    at_least(27, &cases, "run 3 operations or more on the narrow path", |case| {
        operations(case) >= 3 && answers_on(Path::Narrow, case)
    });
    at_least(7, &cases, "run 10 operations or more on the narrow path", |case| {
        operations(case) >= 10 && answers_on(Path::Narrow, case)
    });
    at_least(5, &cases, "need the wide path", |case| {
        answers_on(Path::Wide, case) && !answers_on(Path::Narrow, case)
    });
}

#[test]
fn both_goal_targets_reach_lone_operators_and_the_hosts_function() {
    for cases in [samples(|dice| OracleCase::new(dice).0), samples(|dice| RoutesCase::new(dice).0)]
    {
        at_least(2, &cases, "compare two operands in three mixes of integer and float", |case| {
            let Query::Goals(goals) = &case.query else { return false };
            matches!(goals[..], [Goal::Compare(..)]) && operations(case) == 0 && mixes(case) >= 3
        });
        at_least(3, &cases, "apply one operator in three such mixes", |case| {
            operations(case) == 1 && mixes(case) >= 3
        });
        at_least(3, &cases, "call the host among other operations", |case| {
            let answer = oracle::answer(&case.query, &case.runs[0], &case.settings);
            operations(case) >= 2 && answer.is_some_and(|it| !it.calls.is_empty())
        });
    }
}

/// In how many ways the first two inputs are integers and floats.
fn mixes(case: &Case) -> usize {
    let kinds = [Kind::Integer, Kind::Float(Precision::Double)].map(Some);
    let occurs = |mix: &[_; 2]| {
        let kind = |it: &Option<Value>| it.as_ref().map(Value::kind);
        case.runs.iter().any(|run| run.iter().take(2).map(kind).eq(*mix))
    };
    kinds.iter().flat_map(|&x| kinds.map(|y| [x, y])).filter(occurs).count()
}

#[test]
fn routes_cases_reach_the_end_of_the_short_inputs() {
    let cases = samples(|dice| RoutesCase::new(dice).0);
    for (percent, edge) in [(12, (1_u64 << 32) - 1), (5, 1 << 32)] {
        at_least(percent, &cases, &format!("take {edge}"), |case| {
            case.runs.iter().any(|run| run.contains(&Some(Value::integer(edge))))
        });
    }
}

#[test]
fn raw_programs_are_both_accepted_and_refused() {
    let programs = samples(|dice| {
        let raw = RawProgram::new(dice);
        (product::checked(&raw).pop(), raw)
    });
    at_least(70, &programs, "are accepted", |(code, _)| code.is_some());
    at_least(10, &programs, "are refused", |(code, _)| code.is_none());
    at_least(12, &programs, "make 20 calls and returns", |(code, raw)| {
        code.as_ref().is_some_and(|code| outlasts(20, code, raw))
    });
    for may_forge in [false, true] {
        let what = format!("are accepted and split lists, with may_forge {may_forge}");
        at_least(4, &programs, &what, |(code, raw)| {
            let is_split =
                |it: &Instruction| matches!(it, Instruction::ListTest(ListTest::Split, _));
            code.is_some() && raw.may_forge == may_forge && raw.instructions.iter().any(is_split)
        });
    }
    at_least(10, &programs, "are accepted, and make and resume choice points", |(code, raw)| {
        let has = |wanted: fn(&Instruction) -> bool| raw.instructions.iter().any(wanted);
        code.is_some()
            && has(|it| matches!(it, Instruction::Yield(_) | Instruction::Try(_)))
            && has(|it| matches!(it, Instruction::Redo(..)))
    });
}

fn outlasts(checks_allowed: usize, code: &CompiledQuery, raw: &RawProgram) -> bool {
    let inputs = product::registers(&raw.runs[0]);
    let mut engine = Engine { checks_allowed: Some(checks_allowed), ..Engine::new(inputs) };
    product::run(&mut product::unit(&raw.settings), code, Some(Path::General), &mut engine);
    engine.checks_allowed == Some(0)
}

#[test]
fn predicates_are_seldom_refused() {
    // Fewer, because compiling is slow when unoptimised.
    let cases = some_samples(300, |dice| {
        let case = PredicateCase::new(dice);
        let (mut compiler, goal) = (Compiler::new(&case), &case.goals[0]);
        let is_within = oracle::is_within_the_border(&case, goal);
        (is_within, compiler.generator(goal).is_ok(), compiler.predicate(goal).is_some())
    });
    at_least(80, &cases, "must be accepted", |(is_within, ..)| *is_within);
    at_least(90, &cases, "are accepted", |(_, is_accepted, _)| *is_accepted);
    at_least(1, &cases, "are refused", |(_, is_accepted, _)| !is_accepted);
    at_least(25, &cases, "are taken for one answer", |(.., has_one)| *has_one);
    at_least(25, &cases, "are taken only for several", |(_, is_accepted, has_one)| {
        *is_accepted && !has_one
    });
}

/// The check excuses each of these that is refused as too large.
#[test]
fn wide_predicates_are_mostly_accepted() {
    let wide = seeded_predicates().filter(|it| it.goals[0].arguments.len() >= check::WIDE_ARITY);
    let cases: Vec<_> = wide.filter(is_within_the_border).take(12).collect();
    at_least(80, &cases, "are accepted", |it| Compiler::new(it).generator(&it.goals[0]).is_ok());
}

#[test]
fn the_native_routes_of_predicates_make_native_code() {
    // Few and short, because Cranelift is slow when unoptimised.
    let short = seeded_predicates().filter(|it| it.source().len() < 300);
    let cases: Vec<_> = short.filter(is_within_the_border).take(12).collect();
    at_least(70, &cases, "have native code at once", |it| makes_native_code(it, Some(0)));
    at_least(30, &cases, "are promoted", |it| makes_native_code(it, Some(3)));
    at_least(100, &cases, "have none as bytecode", |it| !makes_native_code(it, None));
    let promotions = samples(|dice| PredicateCase::new(dice).runs_before_promotion);
    at_least(3, &promotions, "ask for it at once", |it| *it == Some(0));
    at_least(3, &promotions, "ask for it later", |it| *it > Some(0));
}

fn seeded_predicates() -> impl Iterator<Item = PredicateCase> {
    (0..SAMPLES).map(|seed| PredicateCase::new(&mut Dice::seeded(seed)))
}

fn is_within_the_border(case: &PredicateCase) -> bool {
    oracle::is_within_the_border(case, &case.goals[0])
}

/// Whether the first goal's generator has native code after a few calls by each route.
fn makes_native_code(case: &PredicateCase, runs_before_promotion: Option<u32>) -> bool {
    let goal = &case.goals[0];
    let Ok(generator) = Compiler::new(case).generator(goal) else { return false };
    let request = Request { checks_allowed: 1000, rejects: false };
    for mut runner in Runner::all(&PredicateCase { runs_before_promotion, ..case.clone() }) {
        for _ in 0..4 {
            runner.next_answer(&mut generator.start(), goal, request);
        }
    }
    generator.has_native_code()
}

#[test]
fn predicates_use_every_construct_and_all_the_library() {
    let cases = samples(PredicateCase::new);
    let text: String = cases.iter().map(PredicateCase::source).collect();
    let words = (Library::all().map(Library::name).chain(Wrapper::all().map(Wrapper::name)))
        .chain(NumberType::all().map(NumberType::name))
        .chain([", inf,", ", infinite,", "*->", "forall", "(count", "(sum", "(max", "(min"])
        .chain(["\np1(-0.0,", "\np1(0.0,"]);
    for word in words {
        assert!(text.contains(word), "no case has {word}");
    }
    at_least(3, &cases, "define a predicate of the library", |case| {
        let is_library = |name| Library::from_name(name).is_some();
        case.has_library && case.clauses.iter().any(|it| is_library(it.head.name))
    });
    at_least(1, &cases, "take a dozen arguments", |it| it.goals[0].arguments.len() >= 12);
}

#[test]
fn tables_are_long_and_have_keys_of_every_sort() {
    let is_table = |case: &PredicateCase| case.clauses[0].head.name == "p1";
    let tables: Vec<_> = seeded_predicates().filter(is_table).collect();
    let has_cell = |case: &PredicateCase, wanted: &dyn Fn(&Term) -> bool| {
        rows(case).flat_map(|row| &row.head.arguments).any(wanted)
    };
    let has_key = |case: &PredicateCase, wanted: &dyn Fn(&Value) -> bool| {
        has_cell(case, &|it| matches!(it, Term::Number(key) if wanted(key)))
    };
    let is_variable = |it: &Term| matches!(it, Term::Variable(_));
    at_least(20, &tables, "have two dozen rows", |it| rows(it).count() >= 24);
    at_least(2, &tables, "have a hundred", |it| rows(it).count() >= 100);
    at_least(30, &tables, "hold only numbers", |it| !has_cell(it, &is_variable));
    at_least(15, &tables, "have a fact with a variable", |it| {
        rows(it).any(|row| row.body.is_empty() && row.head.arguments.iter().any(is_variable))
    });
    at_least(15, &tables, "have a rule that starts with its key", |it| {
        rows(it).any(|row| matches!(row.body.first(), Some(Subgoal::Unify(..))))
    });
    at_least(15, &tables, "have a large integer", |it| has_key(it, &|key| key.bits() >= 64));
    for kind in [Kind::Float(Precision::Double), Kind::Decimal, Kind::Rational] {
        let what = format!("have a {kind:?}");
        at_least(8, &tables, &what, |it| has_key(it, &|key| key.kind() == kind));
    }
    at_least(7, &tables, "have several answers for a key past the first column", |case| {
        let goal = case.goals.last().unwrap();
        is_variable(&goal.arguments[0])
            && !goal.arguments.iter().all(is_variable)
            && oracle::solve(case, goal).responses.len() > 2
    });
}

fn rows(table: &PredicateCase) -> impl Iterator<Item = &Clause> {
    table.clauses.iter().filter(|it| it.head.name == table.clauses[0].head.name)
}

#[test]
fn some_programs_are_large() {
    let cases = some_samples(4 * SAMPLES, PredicateCase::new);
    let has = |wanted: fn(&PredicateCase) -> bool| cases.iter().any(wanted);
    assert!(has(|it| it.clauses[0].head.name == "p0" && rows(it).count() > 64));
    assert!(has(|it| it.goals[0].arguments.len() > 128));
    assert!(has(|it| it.clauses.iter().any(|it| it.head.name == "p12")));
}

#[test]
fn predicates_run_long_and_backtrack() {
    let solutions = samples(|dice| {
        let case = PredicateCase::new(dice);
        oracle::solve(&case, &case.goals[0])
    });
    let outcomes =
        |it: &Solution| it.responses.iter().map(|it| it.transcript.outcome.clone()).collect();
    let outcomes: Vec<Vec<_>> = solutions.iter().map(outcomes).collect();
    at_least(90, &outcomes, "give a response", |it| !it.is_empty());
    at_least(15, &outcomes, "give one answer", |it| matches!(it[..], [_, Outcome::False]));
    at_least(15, &outcomes, "give several", |it| it.len() > 2);
    at_least(4, &outcomes, "give twenty", |it| it.len() > 20);
    at_least(5, &outcomes, "fail", |it| matches!(it[..], [Outcome::False]));
    at_least(5, &outcomes, "raise an error", |it| matches!(it[..], [Outcome::Error(_)]));
    at_least(1, &outcomes, "raise one after an answer", |it| {
        matches!(it[..], [_, .., Outcome::Error(_)])
    });
    at_least(1, &outcomes, "give a decimal or a rational after backtracking", |it| {
        it.iter().skip(1).any(|outcome| {
            matches!(outcome, Outcome::True(it) if it.iter().any(|it| it.1.kind() >= Kind::Decimal))
        })
    });
    at_least(1, &solutions, "call the host after an answer", |it| {
        it.responses.iter().skip(1).any(|it| !it.transcript.calls.is_empty())
    });

    let profiles: Vec<Profile> = solutions.into_iter().map(|it| it.profile).collect();
    at_least(12, &profiles, "make 50 calls", |it| it.calls >= 50);
    at_least(1, &profiles, "make 300 calls", |it| it.calls >= 300);
    assert!(profiles.iter().any(|it| it.calls >= 2000), "none outlasts the fuel of typed code");
    at_least(5, &profiles, "nest calls 20 deep", |it| it.depth >= 20);
    at_least(4, &profiles, "pass 64 bits and come back", |it| {
        it.past_64_bits == Overflow::CameBack
    });
    at_least(2, &profiles, "pass 128 bits and come back", |it| {
        it.past_128_bits == Overflow::CameBack
    });
    at_least(1, &profiles, "overflow in a deep recursion", |it| {
        it.depth >= 20 && it.past_64_bits >= Overflow::Overflowed
    });
    at_least(3, &profiles, "change kind in mid-run", |it| it.changes_kind);
    at_least(2, &profiles, "count across 64 bits", |it| it.counted_across.contains(&64));
    at_least(1, &profiles, "count across 128 bits", |it| it.counted_across.contains(&128));
    at_least(1, &profiles, "have a fold change kind", |it| it.fold_changes_kind);
    at_least(1, &profiles, "have a fold outgrow a word", |it| it.fold_outgrows_a_word);
}

fn case_on_lists(dice: &mut Dice) -> PredicateCase {
    let costs = &mut dice.fork();
    PredicateCase::on_lists(dice, costs)
}

#[test]
fn lists_are_seldom_refused() {
    let cases = some_samples(150, case_on_lists);
    let accepted: Vec<_> =
        cases.iter().map(|it| Compiler::new(it).generator(&it.goals[0]).is_ok()).collect();
    at_least(75, &accepted, "are accepted", |&it| it);
    at_least(3, &accepted, "are refused", |it| !it);
}

#[test]
fn programs_on_lists_call_all_the_library_and_give_lists() {
    let cases = some_samples(500, case_on_lists);
    let text: String = cases.iter().map(PredicateCase::source).collect();
    let names = ListLibrary::all().map(ListLibrary::name).chain(Mapper::all().map(Mapper::name));
    for name in names.chain(["findall"]) {
        assert!(text.contains(&format!(" {name}(")), "no case calls {name}");
    }
    let answers = |case: &PredicateCase| {
        let responses = oracle::solve(case, &case.goals[0]).responses.into_iter();
        responses.map(|it| it.transcript.outcome).filter(Outcome::is_true).map(|it| it.to_string())
    };
    let answers: Vec<Vec<_>> = cases.iter().map(|it| answers(it).collect()).collect();
    let has = |wanted: fn(&str) -> bool| move |it: &Vec<String>| it.iter().any(|it| wanted(it));
    at_least(30, &answers, "have an answer", |it| !it.is_empty());
    at_least(5, &answers, "have several", |it| it.len() > 1);
    at_least(12, &answers, "give a list", has(|it| it.contains('[')));
    at_least(2, &answers, "give a list of lists", has(|it| it.contains("[[")));
    at_least(
        2,
        &answers,
        "give a list with a large number",
        has(|it| {
            it.contains('[') && it.split(|it: char| !it.is_ascii_digit()).any(|it| it.len() > 19)
        }),
    );
}
