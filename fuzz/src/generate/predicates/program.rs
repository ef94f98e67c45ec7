//! A case of any shape.

use super::plan::{NAMES, Plan, Role, Shape};
use super::{alternatives, clauses, facts, folds, lists, modes, tables};
use crate::generate::Dice;
use crate::model::{
    Call, Clause, Library, ListLibrary, PredicateCase, Subgoal, Term, Value, Variable,
};

/// The library's predicates that take goals or types, with their arities.
const OTHER_LIBRARY_NAMES: [(&str, usize); 6] =
    [("not", 1), ("once", 1), ("ignore", 1), ("forall", 2), ("must_be", 2), ("aggregate_all", 3)];

impl PredicateCase {
    pub fn new(dice: &mut Dice) -> Self {
        let costs = &mut dice.fork();
        Self::with_costs(dice, costs)
    }

    /// The second dice make the choices that cost the most time: sizes, steps and native code.
    pub fn with_costs(dice: &mut Dice, costs: &mut Dice) -> Self {
        let plan = Plan::new(dice, costs);
        let (clauses, goals) = match plan.shape {
            Shape::GuardTable => tables::table(dice, &plan),
            Shape::Facts => facts::table(dice, costs, &plan),
            Shape::Alternatives => alternatives::program(dice, costs, &plan),
            Shape::Folds => folds::program(dice, &plan),
            Shape::LibraryModes => modes::program(dice, &plan),
            Shape::PlainLoops | Shape::SearchingLoops | Shape::Search => {
                let predicates = 0..plan.signatures.len();
                let clauses = predicates.flat_map(|it| clauses::definition(dice, &plan, it));
                (clauses.collect(), (0..=dice.below(3)).map(|_| goal(dice, &plan)).collect())
            }
        };
        let odds_of_native = match plan.shape {
            Shape::Alternatives => 3,
            Shape::Facts => 12,
            _ => 24,
        };
        let names = Library::all().map(|it| (it.name(), it.arity())).chain(OTHER_LIBRARY_NAMES);
        let mut case = Self::of(plan, (clauses, goals), costs, odds_of_native);
        if dice.one_in(4) {
            take_a_library_name(dice, &mut case, names);
        }
        case
    }

    /// Likewise, for a host that takes lists.
    pub fn on_lists(dice: &mut Dice, costs: &mut Dice) -> Self {
        let plan = Plan::new(dice, costs);
        let program = lists::program(dice, &plan);
        let mut case =
            Self { has_library: true, has_lists: true, ..Self::of(plan, program, costs, 12) };
        if dice.one_in(8) {
            let names = ListLibrary::all().filter(|it| !it.is_built_in());
            take_a_library_name(dice, &mut case, names.map(|it| (it.name(), it.arity())));
        }
        case
    }

    fn of(
        Plan { settings, has_library, .. }: Plan,
        (clauses, goals): (Vec<Clause>, Vec<Call>),
        costs: &mut Dice,
        odds_of_native: usize,
    ) -> Self {
        let runs_before_promotion =
            costs.one_in(odds_of_native).then(|| costs.pick(&[0, 0, 0, 0, 1, 2, 3, 10, 100]));
        // Only the longer runs outlast the fuel of typed code.
        let max_steps = if costs.one_in(8) { 40_000 } else { 4000 };
        let has_lists = false;
        Self { settings, has_library, has_lists, clauses, goals, max_steps, runs_before_promotion }
    }
}

fn goal(dice: &mut Dice, plan: &Plan) -> Call {
    let predicate = if dice.one_in(6) { dice.below(plan.signatures.len()) } else { 0 };
    // Free inputs that are passed round a wide predicate reach very many modes, which is slow.
    let is_narrow = plan.signatures[predicate].len() < 8;
    let argument = |(position, role): (usize, &Role)| match role {
        Role::Counter | Role::Input if dice.one_in(100) && is_narrow => {
            Term::Variable(Variable(position))
        }
        Role::Counter => Term::Number(count(dice, plan)),
        Role::Input => Term::Number(plan.input(dice)),
        Role::Output if dice.one_in(24) => Term::Number(plan.constant(dice)),
        Role::Output => Term::Variable(Variable(position)),
    };
    let arguments = plan.signatures[predicate].iter().enumerate().map(argument).collect();
    Call { name: NAMES[predicate], arguments }
}

fn count(dice: &mut Dice, plan: &Plan) -> Value {
    // The longest outlast the fuel of typed code, which then has to stop and go on.
    let most = dice.weighted(&[(3, 4), (6, 30), (12, 120), (3, 500), (1, 4000)]);
    let most = if plan.shape == Shape::Search { 4 } else { most };
    let count = Value::integer(dice.between(most / 4 - 1, most));
    if dice.one_in(30) { plan.nearly_equal(dice, &count) } else { count }
}

/// Renames a predicate after one of the library's that the program does not use. The program's own
/// must then win, and must change nothing in the rest of the library.
fn take_a_library_name(
    dice: &mut Dice,
    case: &mut PredicateCase,
    names: impl Iterator<Item = (&'static str, usize)>,
) {
    let (source, head) = (case.source(), dice.pick(&case.clauses).head);
    let names =
        names.filter(|(name, arity)| *arity == head.arguments.len() && !source.contains(name));
    let names: Vec<_> = names.map(|(name, _)| name).collect();
    if names.is_empty() {
        return;
    }
    let name = dice.pick(&names);
    let rename = |call: &mut Call| {
        if call.name == head.name {
            call.name = name;
        }
    };
    case.goals.iter_mut().for_each(rename);
    for clause in &mut case.clauses {
        rename(&mut clause.head);
        for goal in &mut clause.body {
            goal.visit(&mut |goal| {
                if let Subgoal::Call(call) | Subgoal::Mapping { closure: call, .. } = goal {
                    rename(call);
                }
            });
        }
    }
}
