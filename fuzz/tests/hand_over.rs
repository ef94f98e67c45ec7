//! A hand-over agrees with the plain interpreter, through random sequences of calls, changes of
//! clauses and flags, and dropped calls. `SEEDS=FIRST..END` chooses other sequences, or more.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;
use std::{env, panic};

use wamalu::hand_over::{Call, Cause, Clauses, Definition, Engine, HandOver, Settings, Step};
use wamalu::text::{Tree, TreeHost};
use wamalu::{ErrorKind, Host, Limits, Number, Numbers, Unit, View};
use wamalu_fuzz::generate::Dice;
use wamalu_fuzz::model::{self, Flag, Outcome, PredicateCase, Term, Variable};
use wamalu_fuzz::product::Identical;
use wamalu_fuzz::{oracle, product};

const MOVES: usize = 40;

/// More interrupt checks than any answer needs that the interpreter can reach.
const MOST_CHECKS: usize = 1 << 20;

struct Prolog {
    case: PredicateCase,
    checks_left: usize,
}

impl Host for Prolog {
    type Term = Option<Number>;

    fn view<'a>(&'a self, term: &'a Option<Number>) -> View<'a> {
        Numbers.view(term)
    }

    fn argument(&self, _: &Option<Number>, _: usize) -> Option<Number> {
        None
    }

    fn unify(&mut self, term: &mut Option<Number>, value: Number) -> bool {
        term.replace(value).is_none()
    }

    fn is_interrupted(&mut self) -> bool {
        self.checks_left = self.checks_left.saturating_sub(1);
        self.checks_left == 0
    }
}

impl Engine for Prolog {
    fn define(&mut self, name: &str, arity: usize, clauses: &mut Clauses<'_>) -> Definition {
        let mut own =
            self.case.clauses.iter().filter(|it| functor(&it.head) == (name, arity)).peekable();
        if own.peek().is_none() {
            return Definition::Library;
        }
        // An engine's terms do not depend on its flags, so a zero keeps its sign.
        let ieee = model::Settings { flags: Flag::IEEE.into(), ..model::Settings::DEFAULT };
        let flags = *product::unit(&ieee).flags();
        for clause in own {
            let tree = Tree::parse_with(&clause.to_string(), &flags, &Limits::DEFAULT).unwrap();
            clauses.add(
                &mut TreeHost::new(&tree, clauses.unit()),
                &tree.root(),
                TreeHost::register_of,
            );
        }
        Definition::Clauses
    }

    fn are_plain(&self, _: &[Option<Number>]) -> bool {
        true
    }
}

fn functor(call: &model::Call) -> (&str, usize) {
    (call.name, call.arguments.len())
}

/// A call that the unit has taken, with what the interpreter made of it at that time.
struct Taken {
    call: Call,
    arguments: Vec<Option<Number>>,
    expected: VecDeque<Outcome<Identical>>,
    given: u64,
    story: String,
}

/// How often each thing happened.
type Tally = BTreeMap<&'static str, usize>;

struct Sequence<'a> {
    dice: Dice<'static>,
    hand_over: HandOver,
    unit: Unit,
    prolog: Prolog,
    calls: Vec<Taken>,
    tally: &'a mut Tally,
}

impl Sequence<'_> {
    fn note(&mut self, event: &'static str) {
        *self.tally.entry(event).or_default() += 1;
    }

    fn offer(&mut self) {
        let goal = self.dice.pick(&self.prolog.case.goals);
        let input =
            |it: &Term| if let Term::Number(x) = it { Some(product::number(x)) } else { None };
        let arguments: Vec<_> = goal.arguments.iter().map(input).collect();
        let procedure = self.hand_over.procedure(goal.name, arguments.len());
        self.prolog.checks_left = MOST_CHECKS;
        let Some(call) = procedure.offer(&self.unit, &mut self.prolog, &arguments) else {
            return self.note("not taken");
        };
        let responses = oracle::solve(&self.prolog.case, &goal).responses;
        let expected = responses.iter().map(|it| product::transcript(&it.transcript).outcome);
        let story = format!("{goal} under\n{:?}", self.prolog.case);
        self.calls.push(Taken { call, arguments, expected: expected.collect(), given: 0, story });
        self.step(self.calls.len() - 1);
    }

    fn step(&mut self, index: usize) {
        let mut taken = self.calls.swap_remove(index);
        let Some(expected) = taken.expected.pop_front() else { return };
        let is_signalled = self.dice.one_in(30);
        self.prolog.checks_left = if is_signalled { 1 } else { MOST_CHECKS };
        let mut arguments = taken.arguments.clone();
        let step = taken.call.next_answer(&mut self.unit, &mut self.prolog, &mut arguments);
        let bound = (0..).zip(arguments).filter(|(at, _)| taken.arguments[*at].is_none());
        let bound = bound.filter_map(|(at, value)| Some((Variable(at), Identical(value?))));
        let (answer, story) = (Outcome::True(bound.collect()), &taken.story);
        match step {
            Step::More | Step::Last => assert_eq!(answer, expected, "{story}"),
            Step::Failed => assert_eq!(Outcome::False, expected, "{story}"),
            Step::Declined { skip } => {
                assert_eq!((skip, answer), (taken.given, Outcome::True(Vec::new())), "{story}");
                match taken.call.cause().unwrap() {
                    Cause::Error(error) if error.kind() != ErrorKind::Stack => {
                        assert_eq!(Outcome::Error(error.to_string()), expected, "{story}");
                    }
                    cause => assert!(is_signalled || *cause != Cause::Interrupted, "{story}"),
                }
                assert!((0..=skip).all(|it| taken.call.is_new_answer() == (it == skip)));
                return self.note(if skip > 0 { "declined later" } else { "declined at once" });
            }
        }
        self.note(if taken.given > 0 { "later step" } else { "first step" });
        if step == Step::More {
            taken.given += 1;
            self.calls.push(taken);
        } else if let (Step::Last, Some(next)) = (step, taken.expected.front()) {
            assert_eq!(*next, Outcome::False, "{story}");
        }
    }

    /// Moves, repeats or removes a clause. Each predicate keeps at least one.
    fn change_clauses(&mut self) {
        let clauses = &mut self.prolog.case.clauses;
        let clause = clauses.remove(self.dice.below(clauses.len()));
        let is_needed = clauses.iter().all(|it| it.head.name != clause.head.name);
        for _ in 0..self.dice.below(3).max(is_needed.into()) {
            clauses.insert(self.dice.below(clauses.len() + 1), clause.clone());
        }
        self.hand_over.changed(clause.head.name, clause.head.arguments.len());
        self.note(if self.calls.is_empty() { "change" } else { "change under a call" });
    }

    fn change_flags(&mut self) {
        let (settings, flag) = (&mut self.prolog.case.settings, self.dice.pick_from(Flag::all()));
        match settings.flags.iter().position(|&it| it == flag) {
            Some(place) => _ = settings.flags.remove(place),
            None => settings.flags.push(flag),
        }
        self.unit = product::unit(settings);
    }
}

fn settings(dice: &mut Dice) -> Settings {
    let mut settings = Settings::default();
    settings.is_eager = !dice.one_in(3);
    settings.allowance = Duration::from_micros(dice.pick(&[0, 100, 1000, 10_000]));
    settings.entry_time = Duration::from_nanos(dice.pick(&[150, 100_000]));
    settings.max_pending_calls = dice.pick(&[1, 100, 100]);
    settings
}

fn run(seed: u64, tally: &mut Tally) {
    let mut dice = Dice::seeded(seed);
    let case = PredicateCase::new(&mut dice);
    if !case.settings.is_known_to_the_oracle() {
        return;
    }
    let (hand_over, unit) = (HandOver::new(settings(&mut dice)), product::unit(&case.settings));
    let prolog = Prolog { case, checks_left: 0 };
    let mut it = Sequence { dice, hand_over, unit, prolog, calls: Vec::new(), tally };
    for _ in 0..MOVES {
        let call = (!it.calls.is_empty()).then(|| it.dice.below(it.calls.len()));
        match (it.dice.below(16), call) {
            (0, _) => it.change_clauses(),
            (1, _) => it.change_flags(),
            (2, Some(call)) => drop(it.calls.swap_remove(call)),
            (6.., Some(call)) => it.step(call),
            _ => it.offer(),
        }
    }
}

#[test]
fn random_sequences_agree_with_the_plain_interpreter() {
    let range = env::var("SEEDS").unwrap_or("0..100".into());
    let (first, end) = range.split_once("..").expect("SEEDS is FIRST..END");
    let (seeds, mut tally) = (first.parse::<u64>().unwrap()..end.parse().unwrap(), Tally::new());
    for seed in seeds.clone() {
        let outcome = panic::catch_unwind(panic::AssertUnwindSafe(|| run(seed, &mut tally)));
        assert!(outcome.is_ok(), "SEEDS={seed}..{} fails", seed + 1);
    }
    println!("{tally:?}");
    assert!(seeds.count() < 100 || tally.len() == 7 && tally.values().all(|&count| count >= 10));
}
