//! The hand-over's policy: what it asks for, what it drops, and when it gives a predicate back.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use wamalu::hand_over::*;
use wamalu::text::{self, Term, Tree, TreeHost};
use wamalu::{Error, Evaluable, Flags, Host, Mode, Number, Numbers, Reason, Unit, View};

type Arguments = Vec<Option<Number>>;

/// An engine that runs nothing itself. Clones share the program.
#[derive(Clone, Default)]
struct Rig {
    hand_over: HandOver,
    unit: Unit,
    program: Arc<Mutex<BTreeMap<String, Vec<Tree>>>>,
    /// The predicates that it was asked about, and how many clauses it showed in all.
    questions: Vec<String>,
    shown: usize,
    /// Loaded while the next question is being answered.
    edit: Option<&'static str>,
}

impl Host for Rig {
    type Term = Option<Number>;

    fn view<'a>(&'a self, term: &'a Option<Number>) -> View<'a> {
        Numbers.view(term)
    }

    fn argument(&self, _: &Option<Number>, _: usize) -> Option<Number> {
        None
    }

    fn unify(&mut self, term: &mut Option<Number>, value: Number) -> bool {
        Numbers.unify(term, value)
    }

    fn call(&mut self, _: Evaluable, _: &[Number]) -> Result<Number, Error<Option<Number>>> {
        Ok(4.into())
    }
}

impl Engine for Rig {
    fn define(&mut self, name: &str, _: usize, clauses: &mut Clauses<'_>) -> Definition {
        self.questions.push(name.to_owned());
        let Some(trees) = self.program.lock().unwrap().get(name).cloned() else {
            return match name {
                "between" => Definition::Library,
                "differs" => Definition::Declining,
                _ => Definition::Kept,
            };
        };
        let mut show = |tree: &&Tree| {
            let host = &mut TreeHost::new(tree, clauses.unit());
            clauses.add(host, &tree.root(), TreeHost::register_of)
        };
        self.shown += trees.iter().take_while(&mut show).count();
        self.edit.take().into_iter().for_each(|text| self.load(text));
        Definition::Clauses
    }

    fn are_plain(&self, _: &[Option<Number>]) -> bool {
        true
    }
}

impl Rig {
    fn new(text: &str, change: impl FnOnce(&mut Settings)) -> Self {
        let mut settings = Settings::default();
        change(&mut settings);
        let rig = Self { hand_over: HandOver::new(settings), ..Self::default() };
        rig.load(text);
        rig
    }

    /// Replaces the predicates that the text defines. Each has two arguments.
    fn load(&self, text: &str) {
        let mut read = BTreeMap::<_, Vec<_>>::new();
        for tree in text::Clauses::new(text, self.unit.limits()).map(Result::unwrap) {
            let head = match tree.term(tree.root()) {
                Term::Compound(":-", &[head, _]) => tree.term(head),
                fact => fact,
            };
            let Term::Compound(name, _) = head else { panic!("a head has a name") };
            read.entry(name.to_owned()).or_default().push(tree);
        }
        for (name, trees) in read {
            self.program.lock().unwrap().insert(name.clone(), trees);
            self.hand_over.changed(&name, 2);
        }
    }

    fn offer(&mut self, name: &str, input: i64) -> Option<(Call, Arguments)> {
        let (procedure, arguments) =
            (self.hand_over.procedure(name, 2), vec![Some(input.into()), None]);
        let unit = std::mem::take(&mut self.unit);
        let call = procedure.offer(&unit, self, &arguments);
        self.unit = unit;
        Some((call?, arguments))
    }

    fn step(&mut self, (call, arguments): &mut (Call, Arguments)) -> (Step, Option<String>) {
        let mut unit = std::mem::take(&mut self.unit);
        let step = call.next_answer(&mut unit, self, arguments);
        self.unit = unit;
        (step, arguments[1].take().map(|it| it.to_string()))
    }

    /// The first answer, if the unit gives one.
    fn solve(&mut self, name: &str, input: i64) -> Option<String> {
        let mut call = self.offer(name, input)?;
        self.step(&mut call).1
    }

    fn count_taken(&mut self, name: &str, input: i64, offers: usize) -> usize {
        let procedure = self.hand_over.procedure(name, 2);
        (0..offers).filter(|_| procedure.wants_offer() && self.solve(name, input).is_some()).count()
    }

    fn cause(&self, name: &str) -> Cause {
        self.hand_over.procedure(name, 2).status().cause.unwrap()
    }
}

const PROGRAM: &str = "
    inc(X, Y) :- Y is X + 1.
    twice(X, Z) :- inc(X, Y), inc(Y, Z).
    half(X, Y) :- Y is X / 2.
    sum(N, S) :- ( N =:= 0 -> S = 0 ; M is N - 1, sum(M, T), S is T + N ).
    upto(N, X) :- between(1, N, X).
    doomed(N, S) :- ( N =:= 0 -> S is 1 // N ; M is N - 1, doomed(M, S) ).";

fn rig() -> Rig {
    Rig::new(PROGRAM, |_| {})
}

#[test]
fn clauses_are_copied_once_and_only_when_a_call_reaches_them() {
    let mut rig = rig();
    assert_eq!(rig.solve("twice", 1).unwrap(), "3");
    assert_eq!(rig.solve("inc", 1).unwrap(), "2");
    assert_eq!(rig.questions, ["twice", "inc"]);
}

#[test]
fn a_change_drops_only_what_depends_on_it() {
    let mut rig = rig();
    _ = (rig.solve("twice", 1), rig.solve("sum", 1));
    rig.load("inc(X, Y) :- Y is X + 10.");
    let has_code = |name| rig.hand_over.procedure(name, 2).status().backend.is_some();
    assert_eq!(["twice", "sum"].map(has_code), [false, true]);
    assert_eq!(rig.solve("twice", 1).unwrap(), "21");
    assert_eq!(rig.questions, ["twice", "inc", "sum", "inc"]);
}

#[test]
fn a_change_while_clauses_are_being_copied_is_not_lost() {
    let mut rig = Rig { edit: Some("twice(_, 0)."), ..rig() };
    assert_eq!(rig.solve("twice", 1).unwrap(), "0");
}

#[test]
fn a_refusal_lasts_until_its_culprit_changes() {
    let mut rig = Rig::new("outer(X, Y) :- inner(X, Y).", |_| {});
    assert_eq!(rig.count_taken("outer", 1, 100_000), 0);
    assert!(matches!(rig.cause("outer"), Cause::Refused(it) if *it.reason() == Reason::Withheld));
    assert_eq!(rig.hand_over.procedure("outer", 2).status().declined, 1);
    rig.load("inner(X, X).");
    assert_eq!(rig.solve("outer", 1).unwrap(), "1");
}

#[test]
fn a_clause_of_another_predicate_is_never_taken_for_all_there_is() {
    let mut rig = rig();
    let stray = rig.program.lock().unwrap()["half"].clone();
    rig.program.lock().unwrap().get_mut("inc").unwrap().extend(stray);
    assert_eq!(rig.solve("inc", 1), None);
}

#[test]
fn code_is_kept_by_flags_and_limits() {
    let mut rig = rig();
    for (flags, half) in [(Flags::DEFAULT, "2.0"), (Flags::SWI, "2"), (Flags::DEFAULT, "2.0")] {
        *rig.unit.flags_mut() = flags;
        assert_eq!(rig.solve("half", 4).unwrap(), half);
    }
    assert_eq!(rig.solve("inc", 255).unwrap(), "256");
    rig.unit.set_limits(rig.unit.limits().with_max_bits(8));
    assert_eq!(rig.solve("inc", 255), None);
}

#[test]
fn a_copy_that_was_made_under_low_limits_serves_under_higher_ones() {
    let mut rig = Rig::new("wide(X, Y) :- Y is X + 100000 + 1 + 1 + 1 + 1.", |_| {});
    rig.unit.set_limits(rig.unit.limits().with_max_bits(8).with_max_nodes(4));
    assert_eq!(rig.solve("wide", 1), None);
    rig.unit.set_limits(Default::default());
    assert_eq!(rig.solve("wide", 1).unwrap(), "100005");
}

#[test]
fn a_database_serves_until_its_predicates_change() {
    let (mut rig, mut database) = (rig(), wamalu::Database::with_library());
    text::add_clauses(&rig.unit, &mut database, "inc(X, Y) :- Y is X + 100.").unwrap();
    rig.hand_over = HandOver::with_database(Settings::default(), database);
    assert_eq!(rig.solve("twice", 1).unwrap(), "201");
    rig.hand_over.changed("inc", 2);
    assert_eq!(rig.solve("twice", 1).unwrap(), "3");
}

#[test]
fn what_loses_is_given_back_and_what_pays_is_not() {
    let mut rig = rig();
    assert!((1000..20_000).contains(&rig.count_taken("inc", 1, 1_000_000)));
    assert_eq!(rig.cause("inc"), Cause::Slow);
    assert_eq!(rig.count_taken("sum", 30, 20_000), 20_000);
}

#[test]
fn a_predicate_whose_calls_grow_is_taken_again() {
    let mut rig = rig();
    assert!(rig.count_taken("sum", 0, 20_000) < 20_000);
    while rig.solve("sum", 100).is_none() {}
    assert_eq!(rig.count_taken("sum", 100, 5000), 5000);
}

#[cfg(feature = "jit")]
#[test]
fn native_code_counts_its_work_too() {
    let mut rig = rig();
    wamalu::jit::enable(&mut rig.unit, wamalu::jit::When::AtOnce);
    assert_eq!(rig.count_taken("sum", 10, 20_000), 20_000);
}

#[test]
fn a_large_table_waits_until_the_engine_has_spent_as_long() {
    let facts: String = (0..20_000).map(|key| format!("fact({key}, 1). ")).collect();
    let mut rig = Rig::new(&facts, |_| {});
    assert_eq!((rig.solve("fact", 7), rig.cause("fact")), (None, Cause::Cold));
    assert!(rig.shown < 5000);

    let procedure = rig.hand_over.procedure("fact", 2);
    let waited = (0..).take_while(|_| !procedure.wants_offer() || rig.solve("fact", 7).is_none());
    assert!(waited.count() > 100_000);
    assert!(rig.shown < 3 * 20_000, "the attempts that fall short add up to little");

    let mut timed = Rig::new(&facts, |_| {});
    assert_eq!(timed.solve("fact", 7), None);
    timed.hand_over.procedure("fact", 2).note_engine_time(Duration::from_secs(10));
    assert_eq!(timed.solve("fact", 7).unwrap(), "1");

    let mut asked = Rig::new(&facts, |_| {});
    let procedure = asked.hand_over.procedure("fact", 2);
    procedure.compile(&Unit::default(), &mut asked, &[Mode::In, Mode::Out]).unwrap();
    assert_eq!(asked.solve("fact", 7).unwrap(), "1");
}

#[test]
fn a_change_between_every_two_calls_is_not_compiled_every_time() {
    let mut rig = rig();
    for _ in 0..5000 {
        rig.hand_over.changed("sum", 2);
        rig.solve("sum", 1);
    }
    assert!(rig.questions.len() < 100, "{}", rig.questions.len());
}

#[test]
fn a_rerun_is_not_offered_again_at_each_level() {
    let mut rig = rig();
    let mut call = rig.offer("doomed", 100_000).unwrap();
    assert_eq!(rig.step(&mut call), (Step::Declined { skip: 0 }, None));
    assert!(rig.offer("doomed", 99_999).is_none());
    drop(call);
    assert!(rig.offer("doomed", 5).is_some());

    // Even an engine that drops the call at once does not repeat it often.
    (0..100_000).rev().for_each(|depth| _ = rig.solve("doomed", depth));
    assert!(rig.hand_over.procedure("doomed", 2).status().calls < 30);
}

#[test]
fn a_declining_predicate_ends_only_the_calls_that_reach_it() {
    let text = "p(N, X) :- between(1, N, X), ( X =:= 3 -> differs(X, _) ; true ).";
    let mut rig = Rig::new(text, |_| {});
    let mut call = rig.offer("p", 9).unwrap();
    let steps = [(); 4].map(|()| rig.step(&mut call).0);
    assert_eq!(steps, [Step::More, Step::More, Step::Declined { skip: 2 }, Step::Failed]);
    assert_eq!(call.0.cause(), Some(&Cause::Differs));
    assert_eq!([(); 4].map(|()| call.0.is_new_answer()), [false, false, true, true]);
}

#[test]
fn cheap_answers_are_given_back_unless_the_clauses_have_changed() {
    for is_changed in [false, true] {
        let mut rig = rig();
        let mut call = rig.offer("upto", 50_000).unwrap();
        is_changed.then(|| rig.load("upto(_, 0)."));
        let given = (0..).take_while(|_| rig.step(&mut call).0 == Step::More).count();
        assert_eq!(given == 49_999, is_changed);
    }
}

#[test]
fn pending_calls_are_bounded_in_number_and_in_bytes() {
    let keep_all = |rig: &mut Rig, name| {
        let start = |_| rig.offer(name, 9).map(|mut call| (rig.step(&mut call).0, call));
        (0..9).map_while(start).take_while(|it| it.0 == Step::More).collect::<Vec<_>>().len()
    };
    let mut few = Rig::new(PROGRAM, |it| it.max_pending_calls = 3);
    assert_eq!([keep_all(&mut few, "upto"), keep_all(&mut few, "upto")], [3, 3]);
    assert_eq!(few.cause("upto"), Cause::TooManyPending);

    let text = "heavy(N, X) :- B is 1 << 800000, between(1, N, K), X is (B + K) mod 7.";
    let mut small = Rig::new(text, |it| it.max_pending_bytes = 450_000);
    assert_eq!([keep_all(&mut small, "heavy"), keep_all(&mut small, "heavy")], [4, 4]);
}

#[test]
fn a_function_of_the_hosts_own_is_run_only_if_it_may_be_run_twice() {
    for is_pure in [false, true] {
        let mut rig = Rig::new("p(X, Y) :- Y is roll(X).", |it| it.has_pure_functions = is_pure);
        rig.unit.declare("roll", 1);
        assert_eq!(rig.solve("p", 6).is_some(), is_pure);
    }
}

#[cfg(feature = "std")]
#[test]
fn threads_see_each_change_and_may_finish_each_others_calls() {
    let rig = Rig::new("top(X, Y) :- ( low(X, Y) ; Y = X ).  low(_, 0).", |it| it.is_eager = true);
    let (latest, spare) = (Mutex::new(0), Mutex::new(None));
    std::thread::scope(|scope| {
        for mut rig in [rig.clone(), rig.clone(), rig.clone()] {
            let (latest, spare) = (&latest, &spare);
            scope.spawn(move || {
                for round in 0..500 {
                    let least = *latest.lock().unwrap();
                    let Some(mut call) = rig.offer("top", round) else { continue };
                    assert!(rig.step(&mut call).1.unwrap().parse::<i64>().unwrap() >= least);
                    if let Some(mut other) = spare.lock().unwrap().replace(call) {
                        let input = other.1[0].as_ref().map(Number::to_string);
                        assert_eq!(rig.step(&mut other), (Step::Last, input));
                    }
                }
            });
        }
        for version in 1..=300 {
            rig.load(&format!("low(_, {version})."));
            *latest.lock().unwrap() = version;
        }
    });
    assert!(rig.hand_over.procedure("top", 2).status().calls > 100);
}

#[test]
fn the_report_says_where_each_predicate_runs_and_why() {
    let mut rig = rig();
    _ = (rig.solve("twice", 1), rig.count_taken("inc", 1, 10_000));
    let lines: Vec<_> = rig.hand_over.report().iter().map(Status::to_string).collect();
    let (first, rest) = lines[0].split_once('\n').unwrap();
    assert!(first.starts_with("inc/2 runs in the engine: "), "{first}");
    assert_eq!(
        rest,
        "    It runs in the unit when called from twice/2.
    Why: its calls do too little to repay entering the unit.
    Try: make the loop that calls it arithmetic too."
    );
    assert_eq!(lines[1], "twice/2 runs in the unit: 1 taken, 0 declined");
}
