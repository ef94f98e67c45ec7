//! Lists: the border with a host, the heap and its limits. The command's tests run the worked cases.

#[path = "support/counting.rs"]
mod counting;
#[path = "support/units.rs"]
mod units;

use counting::measure;
use units::{on_a_stack_of, units};
use wamalu::{
    Database, ErrorKind, Flags, Generator, Host, LibraryPredicate, Limits, List, ListItem,
    ListPart, Mode, Number, Outcome, Pending, Reason, Unit, ValueMode, View, lists, text,
};
use wamalu_vm::inspect;

const CLAUSES: &str = include_str!("lists/lists.pl");

#[derive(Clone, Debug, PartialEq)]
enum Term {
    Number(Number),
    Empty,
    Cell(usize),
    Unbound,
    Atom,
}

#[derive(Default)]
struct Cells {
    cells: Vec<[Term; 2]>,
    /// It interrupts when these run out.
    checks_left: Option<usize>,
}

fn integer(value: i64) -> Term {
    Term::Number(value.into())
}

impl Cells {
    fn cons(&mut self, head: Term, tail: Term) -> Term {
        self.cells.push([head, tail]);
        Term::Cell(self.cells.len() - 1)
    }

    fn list(&mut self, elements: impl DoubleEndedIterator<Item = Term>) -> Term {
        elements.rfold(Term::Empty, |tail, head| self.cons(head, tail))
    }

    fn show(&self, term: &Term) -> String {
        match term {
            Term::Number(number) => number.to_string(),
            &Term::Cell(it) => {
                format!("{}:{}", self.show(&self.cells[it][0]), self.show(&self.cells[it][1]))
            }
            other => format!("{other:?}"),
        }
    }
}

impl Host for Cells {
    type Term = Term;

    fn view<'a>(&'a self, term: &'a Term) -> View<'a> {
        match term {
            Term::Number(number) => View::Number(number),
            Term::Unbound => View::Unbound,
            _ => View::Other,
        }
    }

    fn argument(&self, term: &Term, _: usize) -> Term {
        term.clone()
    }

    fn unify(&mut self, term: &mut Term, value: Number) -> bool {
        *term = Term::Number(value);
        true
    }

    fn as_list(&self, term: &Term) -> Option<List<Term>> {
        let &Term::Cell(index) = term else { return (*term == Term::Empty).then_some(List::Empty) };
        let [head, tail] = self.cells[index].clone();
        Some(List::Cell { head, tail })
    }

    fn unify_list(&mut self, term: &mut Term, items: &[ListItem]) -> bool {
        let list = ListItem::build(items, |part| match part {
            ListPart::Number(number) => Term::Number(number.clone()),
            ListPart::Empty => Term::Empty,
            ListPart::Cell { head, tail } => self.cons(head, tail),
        });
        *term = list.unwrap();
        true
    }

    fn is_same(&self, left: &Term, right: &Term) -> bool {
        left == right
    }

    fn is_interrupted(&mut self) -> bool {
        self.checks_left = self.checks_left.map(|it| it.saturating_sub(1));
        self.checks_left == Some(0)
    }
}

fn compile(unit: &mut Unit, more: &str, name: &str, arguments: &[Term]) -> Generator {
    let mut database = lists::database();
    text::add_clauses(unit, &mut database, &format!("{CLAUSES} {more}")).unwrap();
    let mode = |term: &Term| match term {
        Term::Number(_) => ValueMode::Number,
        Term::Unbound => ValueMode::Out,
        _ => ValueMode::List,
    };
    unit.compile_list_generator(&database, name, &arguments.iter().map(mode).collect::<Vec<_>>())
        .unwrap()
}

/// The last argument of the first answer of `p`, or how the call ends otherwise.
fn call(
    unit: &mut Unit,
    host: &mut Cells,
    clauses: &str,
    inputs: &[Term],
) -> Result<Term, Result<Outcome, ErrorKind>> {
    let mut arguments = [inputs, &[Term::Unbound]].concat();
    let mut pending = compile(unit, clauses, "p", &arguments).start();
    match unit.next_answer(&mut pending, host, &mut arguments) {
        Ok(Outcome::True) => Ok(arguments.pop().unwrap()),
        other => Err(other.map_err(|it| it.kind())),
    }
}

#[test]
fn a_database_that_does_not_ask_for_lists_refuses_them_as_it_did() {
    let (unit, database) = (&mut Unit::default(), &mut Database::with_library());
    text::add_clauses(unit, database, "p([]). q(N) :- numlist(1, N, _).").unwrap();
    let mut reason =
        |name| unit.compile_generator(database, name, &[Mode::In]).unwrap_err().reason().clone();
    assert_eq!(reason("p"), Reason::NotANumber);
    assert_eq!(reason("q"), Reason::Calls { name: "numlist".into(), arity: 3 });
}

#[test]
fn each_predicate_of_the_library_that_takes_no_goal_has_clauses() {
    let (unit, database) = (&mut Unit::default(), lists::database());
    for predicate in LibraryPredicate::LISTS
        .iter()
        .filter(|it| !it.to_string().contains("goal") && !it.to_string().contains("closure"))
    {
        let compiled = unit.compile_list_generator(
            &database,
            predicate.name(),
            &vec![ValueMode::List; predicate.arity()],
        );
        assert!(compiled.is_ok(), "{predicate}: {compiled:?}");
    }
}

#[test]
fn a_programs_own_definition_changes_no_other_predicate_of_the_library() {
    let clauses = "length(_, 0). reverse(_, []). between(_, _, 0). p(N, [L, R, S]) :- numlist(1, N, Xs), length(Xs, L), reverse(Xs, R), findall(X, permutation(X, Xs), [_, S|_]).";
    let host = &mut Cells::default();
    let answer = call(&mut Unit::default(), host, clauses, &[integer(2)]).unwrap();
    assert_eq!(host.show(&answer), "0:Empty:2:1:Empty:Empty");
}

#[test]
fn a_list_that_is_partial_or_cyclic_or_holds_anything_else_is_unfit() {
    let (unit, host) = (&mut Unit::default(), &mut Cells::default());
    let shared = host.list((0..3).map(integer));
    let mut unfit: Vec<_> = [Term::Unbound, Term::Atom, Term::Number(Number::from_f64(f64::NAN))]
        .into_iter()
        .flat_map(|it| [host.cons(it.clone(), Term::Empty), host.cons(integer(1), it)])
        .collect();
    for place in [0, 1] {
        let last = host.cells.len();
        let list = host.list([shared.clone(), shared.clone(), integer(1)].into_iter());
        host.cells[last][place] = list.clone();
        unfit.push(host.cons(shared.clone(), list));
    }
    let length = "p(L, N) :- length(L, N).";
    for list in unfit {
        assert_eq!(call(unit, host, length, &[list]), Err(Ok(Outcome::Unfit)));
    }
    let repeated = host.list((0..100).map(|_| shared.clone()));
    assert_eq!(call(unit, host, length, &[repeated]), Ok(integer(100)));
}

fn assert_long_and_deep_lists_need_no_stack<const SIZE: i64>() {
    for unit in &mut units() {
        let host = &mut Cells::default();
        let long = host.list((0..10 * SIZE).rev().map(integer));
        let sum = "p(L, S) :- without(2, L, Odd), reverse(Odd, R), total(R, S).";
        assert_eq!(call(unit, host, sum, &[long]), Ok(integer(25 * SIZE * SIZE)));
        let deep = (0..SIZE).fold(Term::Empty, |inner, _| host.cons(inner, Term::Empty));
        let copy = "nest(0, L, L) :- !. nest(N, A, L) :- M is N - 1, nest(M, [A], L).
            p(N, Given, Sorted) :- nest(N, [], Made), Made == Given, sort([[Made], Given, Made], Sorted).";
        let before = host.cells.len() as i64;
        call(unit, host, copy, &[integer(SIZE), deep]).unwrap();
        assert_eq!(host.cells.len() as i64 - before, 2 * SIZE + 3);
    }
}

#[test]
fn long_and_deep_lists_need_no_stack() {
    on_a_stack_of(256 << 10, assert_long_and_deep_lists_need_no_stack::<10_000>);
}

#[test]
#[ignore = "slow unless optimised"]
fn ten_million_elements_and_a_million_levels_need_no_stack_when_optimised() {
    on_a_stack_of(256 << 10, assert_long_and_deep_lists_need_no_stack::<1_000_000>);
}

/// Each round makes a thousand cells.
fn assert_constant_memory(rounds: i64) {
    let loops = [
        "p(N, S) :- q(N, 0, S). q(0, S, S) :- !.
         q(N, A, S) :- numlist(1, 1000, Xs), last(Xs, X), B is A + X, M is N - 1, q(M, B, S).",
        "p(N, S) :- aggregate_all(sum(X), (between(1, N, _), numlist(1, 1000, Xs), last(Xs, X)), S).",
    ];
    for (clauses, unit) in
        loops.into_iter().flat_map(|it| units().into_iter().map(move |unit| (it, unit)))
    {
        let (mut unit, mut arguments) = (unit, [integer(rounds), Term::Unbound]);
        let generator = compile(&mut unit, clauses, "p", &arguments);
        let mut run = |arguments: &mut [Term]| {
            unit.next_answer(&mut generator.start(), &mut Cells::default(), arguments)
        };
        // The first run makes the code.
        run(&mut [integer(40), Term::Unbound]).unwrap();
        let usage = measure(|| run(&mut arguments).unwrap()).1;
        assert_eq!(arguments[1], integer(1000 * rounds));
        assert!(usage.peak_bytes < 1 << 20, "{} bytes", usage.peak_bytes);
    }
}

#[test]
fn a_loop_that_drops_its_lists_takes_constant_memory() {
    assert_constant_memory(300);
}

#[test]
#[ignore = "slow unless optimised"]
fn a_billion_cells_take_constant_memory_when_optimised() {
    assert_constant_memory(1_000_000);
}

#[test]
fn cells_and_their_digits_count_toward_the_limit_while_they_live() {
    let (unit, host) = (&mut Unit::default(), &mut Cells::default());
    unit.set_limits(Limits::DEFAULT.with_max_stack(1 << 18));
    let full = Err(Err(ErrorKind::Stack));
    let count = "p(N, C) :- numlist(1, N, Xs), length(Xs, C).";
    assert_eq!(call(unit, host, count, &[integer(15_000)]), Ok(integer(15_000)));
    assert_eq!(call(unit, host, count, &[integer(20_000)]), full);
    let large = "p(N, C) :- findall(X, (between(1, N, I), X is I << 80000), Xs), length(Xs, C).";
    assert_eq!(call(unit, host, large, &[integer(10)]), Ok(integer(10)));
    assert_eq!(call(unit, host, large, &[integer(40)]), full);
    let later = "down(0, 0) :- !. down(N, S) :- M is N - 1, down(M, T), S is T + 1.
        made(N) :- numlist(1, N, Xs), length(Xs, N). p(N, S) :- made(N), down(10000, S).";
    assert_eq!(call(unit, host, later, &[integer(15_000)]), Ok(integer(10_000)));
    // Shared parts are written out each time.
    let doubled =
        "d(0, L, L) :- !. d(N, A, L) :- M is N - 1, d(M, [A, A], L). p(N, L) :- d(N, [], L).";
    assert_eq!(call(unit, host, doubled, &[integer(60)]), full);
    let given = host.list((0..20_000).map(integer));
    assert_eq!(call(unit, host, "p(L, C) :- length(L, C).", &[given]), full);
}

#[test]
fn a_comparison_of_lists_that_share_their_parts_can_be_interrupted() {
    let clauses = "d(0, L, L) :- !. d(N, A, L) :- M is N - 1, d(M, [A, A], L).
        p(N, 1) :- d(N, [], X), d(N, [], Y), X == Y.";
    let host = &mut Cells { checks_left: Some(20), ..Cells::default() };
    assert_eq!(
        call(&mut Unit::default(), host, clauses, &[integer(60)]),
        Err(Err(ErrorKind::Interrupted))
    );
}

#[test]
fn pending_calls_keep_their_lists_through_collections() {
    let clauses =
        "p(N, [L, R]) :- findall(X, (between(1, N, I), ( X is I << 70 ; X is I / 2 )), Xs),
        append(L, R, Xs), churn(30, 0, _).";
    let answers = |unit: &mut Unit, calls: usize| {
        let (generator, host) =
            (compile(unit, clauses, "p", &[integer(4), Term::Unbound]), &mut Cells::default());
        let mut pending: Vec<Pending> = (0..calls).map(|_| generator.start()).collect();
        let mut next = |call: &mut Pending| {
            let mut arguments = [integer(4), Term::Unbound];
            unit.next_answer(call, host, &mut arguments).unwrap();
            host.show(&arguments[1])
        };
        (0..10).map(|_| pending.iter_mut().map(&mut next).collect::<Vec<_>>()).collect::<Vec<_>>()
    };
    let expected = answers(&mut Unit::new(Flags::SWI), 1);
    assert!(
        expected[8][0].ends_with(":2:Empty:Empty:Empty") && expected[9][0] == "Unbound",
        "{expected:?}"
    );
    for unit in &mut units() {
        *unit.flags_mut() = Flags::SWI;
        inspect::collect_often(unit);
        for (round, expected) in answers(unit, 3).iter().zip(&expected) {
            assert!(round.iter().all(|it| *it == expected[0]), "{round:?}");
        }
    }
}

#[test]
fn heads_of_lists_shut_each_other_out() {
    let (unit, mut database) = (&mut Unit::default(), lists::database());
    let more = "up(N) :- numlist(1, N, L), ascending(L), total(L, _).
        same(X, Y, 0) :- X = Y. same(X, Y, 1) :- X < Y. risky(N) :- numlist(1, N, L), same(L, L, _).";
    text::add_clauses(unit, &mut database, &format!("{CLAUSES} {more}")).unwrap();
    let mut verdict = |name| {
        unit.compile_predicate(&database, name, &[Mode::In]).err().map(|it| it.reason().clone())
    };
    assert_eq!(verdict("up"), None);
    // On backtracking Prolog would compare the lists, which is an error.
    assert_eq!(verdict("risky"), Some(Reason::MayHaveTwoAnswers { later: 1 }));
}

#[test]
fn a_table_is_searched_by_an_element_of_a_list() {
    let facts: String = (0..3000).map(|it| format!("t({}, {it}). ", 7 * it)).collect();
    let clauses = format!("{facts} p(Ks, S) :- maplist(t, Ks, Vs), sum_list(Vs, S).");
    let host = &mut Cells { checks_left: Some(100), ..Cells::default() };
    let keys = host.list((0..3000).map(|it| integer(7 * it)));
    assert_eq!(call(&mut Unit::default(), host, &clauses, &[keys]), Ok(integer(2999 * 1500)));
}

#[test]
fn a_programs_own_helpers_do_not_meet_the_librarys() {
    let (clauses, host) =
        ("'$reverse'(_, _, 0). p(L) :- findall(X, between(1, 2, X), L).", &mut Cells::default());
    let answer = call(&mut Unit::default(), host, clauses, &[]).unwrap();
    assert_eq!(host.show(&answer), "1:2:Empty");
}

#[test]
fn digits_that_an_answer_repeats_count_each_time() {
    let unit = &mut Unit::default();
    unit.set_limits(Limits::DEFAULT.with_max_stack(1 << 20));
    let clauses = "p(N, L) :- X is 1 << 80000, findall(X, between(1, 1, _), One), rep(N, One, L).
        rep(0, _, []) :- !. rep(N, X, [X|T]) :- M is N - 1, rep(M, X, T).";
    assert!(call(unit, &mut Cells::default(), clauses, &[integer(20)]).is_ok());
    assert_eq!(
        call(unit, &mut Cells::default(), clauses, &[integer(200)]),
        Err(Err(ErrorKind::Stack))
    );
}
