//! wamalu's own cases, which must give the same lines through the WAM.

#[path = "../../wamalu/tests/support/cases.rs"]
mod cases;
#[path = "support/engine.rs"]
mod engine;

use example_wam::{Engine, Problem};
use wamalu::text::{Term, Tree};
use wamalu::{Comparison, Unit};

/// A case as a goal, and a goal that writes its line once that has succeeded.
struct Translation {
    goal: String,
    report: String,
    /// The goal again, after unifications that put its literals in registers.
    lifted: String,
}

impl Translation {
    fn new(text: &str, tree: &Tree) -> Self {
        let is_goal = matches!(tree.term(tree.root()), Term::Compound(name, [_, _])
            if matches!(name, "," | "is") || Comparison::from_name(name).is_some());
        let as_goal = |text: &str| {
            let text = text.trim().trim_start_matches("?-").trim_end_matches('.');
            format!("{}({text}\n)", if is_goal { "" } else { "Value is " })
        };
        let shown = tree.variables().iter().filter(|name| !name.starts_with('_'));
        let writes: Vec<_> =
            shown.map(|name| format!("write('{name} = '), write({name})")).collect();
        let report = match &writes[..] {
            _ if !is_goal => "write(Value)".to_owned(),
            [] => "write(true)".to_owned(),
            _ => writes.join(", write(', '), "),
        };

        let (mut inputs, mut lifted) = (String::new(), text.to_owned());
        let literals = tree.nodes().filter(|&node| matches!(tree.term(node), Term::Number(_)));
        let spans: Vec<_> = literals.map(|node| tree.span(node)).collect();
        // From the right, so that the spans still to come stay true.
        for (index, span) in spans.into_iter().enumerate().rev() {
            inputs += &format!("In{index} = {}, ", &text[span.clone()]);
            lifted.replace_range(span, &format!(" In{index} "));
        }
        Self { goal: as_goal(text), report, lifted: inputs + &as_goal(&lifted) }
    }

    fn routes(&self) -> [(&'static str, String); 3] {
        let Self { goal, report, lifted } = self;
        [
            ("a compiled body", format!("{goal}, {report}")),
            ("numbers in registers", format!("{lifted}, {report}")),
            ("terms in registers", format!("call(({goal})), {report}")),
        ]
    }
}

fn line(engine: &mut Engine, goal: &str) -> String {
    match engine::attempt(engine, goal) {
        Ok(line) => line,
        Err(Problem::Failed) => "false".to_owned(),
        Err(Problem::Uncaught(ball)) => {
            let (formal, _context) = ball.strip_prefix("error(").unwrap().rsplit_once(',').unwrap();
            format!("error: {formal}")
        }
        Err(Problem::Source { message, .. }) => {
            format!("error: {}", message.split_once(": ").unwrap().0)
        }
        Err(problem) => panic!("{goal}: {problem}"),
    }
}

fn engine_like(settings: &Unit) -> Engine {
    let mut unit = Unit::new(*settings.flags());
    unit.set_limits(*settings.limits());
    Engine::new(unit)
}

#[test]
fn every_case_but_the_flag_goals_gives_its_line() {
    let (mut ran, mut flag_goals) = (0, 0);
    for group in cases::groups() {
        let mut settings = group.unit();
        let mut engine = engine_like(&settings);
        for case in &group.cases {
            // The WAM has no predicates for flags, but the cases after one depend on its effect.
            if case.answer_flag_goal(settings.flags_mut()).is_some() {
                engine = engine_like(&settings);
                flag_goals += 1;
                continue;
            }
            match Tree::parse(&case.goal, settings.limits()) {
                Ok(tree) => {
                    for (route, goal) in Translation::new(&case.goal, &tree).routes() {
                        case.check(&line(&mut engine, &goal), route);
                    }
                }
                Err(_) => case.check(&line(&mut engine, &case.goal), "the reader"),
            }
            ran += 1;
        }
    }
    println!("{ran} cases ran; {flag_goals} are flag goals");
    assert!(ran >= 4234 && flag_goals < ran / 100, "{ran} cases ran; {flag_goals} are flag goals");
}
