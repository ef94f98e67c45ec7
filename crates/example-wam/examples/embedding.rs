//! The code of `docs/embedding.md`: the smallest host, and each way into the unit.

use std::rc::Rc;

use wamalu::{Evaluable, Flags, Host, Number, Unit, View};

type Checked = Result<(), Box<dyn std::error::Error>>;

#[derive(Clone)]
enum Term {
    Number(Number),
    Variable(u32),
    Compound(&'static str, Rc<[Term]>),
}

#[derive(Default)]
struct Engine {
    bindings: [Option<Number>; 4],
}

impl Host for Engine {
    type Term = Term;

    fn view<'a>(&'a self, term: &'a Term) -> View<'a> {
        match term {
            Term::Number(number) => View::Number(number),
            Term::Variable(index) => {
                self.bindings[*index as usize].as_ref().map_or(View::Unbound, View::Number)
            }
            Term::Compound(name, arguments) => match Evaluable::built_in(name, arguments.len()) {
                Some(evaluable) => View::Evaluable(evaluable),
                None => View::Unknown { name, arity: arguments.len() },
            },
        }
    }

    fn argument(&self, term: &Term, index: usize) -> Term {
        let Term::Compound(_, arguments) = term else { unreachable!("only these have arguments") };
        arguments[index].clone()
    }

    fn unify(&mut self, term: &mut Term, value: Number) -> bool {
        match term {
            Term::Number(number) => *number == value,
            Term::Variable(index) => {
                *self.bindings[*index as usize].get_or_insert_with(|| value.clone()) == value
            }
            Term::Compound(..) => false,
        }
    }
}

fn integer(value: i64) -> Term {
    Term::Number(value.into())
}

fn pair(name: &'static str, left: &Term, right: &Term) -> Term {
    Term::Compound(name, [left.clone(), right.clone()].into())
}

fn a_term(unit: &mut Unit, engine: &mut Engine) -> Checked {
    let quotient = pair("div", &integer(-5), &integer(2));
    assert_eq!(unit.evaluate(engine, &quotient)?, Number::from(-3));

    let error = unit.evaluate(engine, &pair("mod", &integer(1), &integer(0))).unwrap_err();
    assert_eq!(error.to_string(), "evaluation_error(zero_divisor)");
    assert_eq!(error.evaluable(), Some(Evaluable::MOD));

    assert!(unit.solve(engine, &[wamalu::Goal::Is(Term::Variable(0), quotient)])?);
    assert_eq!(engine.bindings[0], Some(Number::from(-3)));
    Ok(())
}

fn one_operation(unit: &mut Unit) -> Checked {
    let change = unit.apply(Evaluable::REM, &["0d5.00".parse()?, 2.into()])?;
    assert_eq!(change.to_string(), "0d1.00");
    Ok(())
}

use wamalu::{Comparison, Goal, Register};

fn register_of(_: &Engine, term: &Term) -> Register {
    let Term::Variable(index) = term else { unreachable!("only variables are asked about") };
    Register(*index)
}

fn compiled_goals(unit: &mut Unit, engine: &mut Engine) -> Checked {
    // X > 0, Y is 100 div X
    let [x, y] = [0, 1].map(Term::Variable);
    let goals = [
        Goal::Compare(Comparison::Greater, x.clone(), integer(0)),
        Goal::Is(y.clone(), pair("div", &integer(100), &x)),
    ];
    let program = unit.compile(engine, &goals, register_of)?;

    assert!(unit.run(&program, engine, &mut [pair("+", &integer(3), &integer(4)), y])?);
    assert_eq!(engine.bindings[1], Some(14.into()));
    Ok(())
}

use wamalu::{Database, Mode, Outcome};

fn a_whole_predicate(unit: &mut Unit, engine: &mut Engine) -> Checked {
    // double(X, Y) :- Y is X * 2.
    let [x, y] = [0, 1].map(Term::Variable);
    let body = pair("is", &y, &pair("*", &x, &integer(2)));
    let clause = pair(":-", &pair("double", &x, &y), &body);
    let mut database = Database::new();
    unit.add_clause(&mut database, engine, &clause, register_of)?;

    let double = unit.compile_predicate(&database, "double", &[Mode::In, Mode::Out])?;
    assert_eq!(unit.call(&double, engine, &mut [integer(21), y])?, Outcome::True);
    assert_eq!(engine.bindings[1], Some(42.into()));

    let refusal = unit.compile_predicate(&database, "halve", &[Mode::In]).unwrap_err();
    assert_eq!(refusal.to_string(), "halve/1 has no clauses");
    Ok(())
}

fn several_answers(unit: &mut Unit, engine: &mut Engine) -> Checked {
    let mut database = Database::with_library();
    let clause = "divisor(N, D) :- between(1, N, D), N mod D =:= 0.";
    wamalu::text::add_clauses(unit, &mut database, clause)?;
    let divisor = unit.compile_generator(&database, "divisor", &[Mode::In, Mode::Out])?;

    // An engine keeps `call` in a choice point, and drops it on a cut.
    let (mut call, mut divisors) = (divisor.start(), Vec::new());
    while !call.is_finished() {
        match unit.next_answer(&mut call, engine, &mut [integer(6), Term::Variable(0)])? {
            // `take` stands for backtracking, which undoes the binding.
            Outcome::True => divisors.extend(engine.bindings[0].take()),
            Outcome::False => {}
            Outcome::Unfit => return Err("the arguments do not fit the modes".into()),
        }
    }
    assert_eq!(divisors, [1, 2, 3, 6].map(Number::from));
    Ok(())
}

fn main() -> Checked {
    let unit = &mut Unit::new(Flags::DEFAULT);
    a_term(unit, &mut Engine::default())?;
    one_operation(unit)?;
    compiled_goals(unit, &mut Engine::default())?;
    a_whole_predicate(unit, &mut Engine::default())?;
    several_answers(unit, &mut Engine::default())
}

#[test]
fn each_way_in_gives_its_answer() {
    main().unwrap();
}

#[test]
fn the_page_shows_this_program() {
    let fenced = include_str!("../../../docs/embedding.md").split("```");
    let blocks: Vec<_> = fenced.filter_map(|block| block.strip_prefix("rust\n")).collect();
    assert!(blocks.len() > 1 && include_str!("embedding.rs").contains(&blocks.join("\n")));
}
