//! The code of `docs/embedding.md`: the smallest host, and each way into the unit.

use std::collections::HashMap;
use std::rc::Rc;

use wamalu::{Evaluable, Flags, Host, Number, Register, Unit, View};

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
    clauses: HashMap<(String, usize), Vec<Term>>,
}

impl Host for Engine {
    type Term = Term;

    fn view<'a>(&'a self, term: &'a Term) -> View<'a> {
        match term {
            Term::Number(number) => View::Number(number),
            Term::Variable(index) => {
                self.bindings[*index as usize].as_ref().map_or(View::Unbound, View::Number)
            }
            Term::Compound(name, arguments) => View::Unknown { name, arity: arguments.len() },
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

fn register_of(_: &Engine, term: &Term) -> Register {
    let Term::Variable(index) = term else { unreachable!("only variables are asked about") };
    Register(*index)
}

fn integer(value: i64) -> Term {
    Term::Number(value.into())
}

fn pair(name: &'static str, left: &Term, right: &Term) -> Term {
    Term::Compound(name, [left.clone(), right.clone()].into())
}

use wamalu::hand_over::{self, Clauses, Definition, HandOver, Step};

impl hand_over::Engine for Engine {
    fn define(&mut self, name: &str, arity: usize, clauses: &mut Clauses<'_>) -> Definition {
        let Some(own) = self.clauses.get(&(name.to_owned(), arity)).cloned() else {
            // It is asked about every goal but control, `=`, `is` and the comparisons.
            let is_in_library = wamalu::LibraryPredicate::find(name, arity).is_some();
            return if is_in_library { Definition::Library } else { Definition::Kept };
        };
        // Here `register_of` only tells one variable from another.
        _ = own.iter().all(|clause| clauses.add(self, clause, register_of));
        Definition::Clauses
    }

    /// No two outputs may be one variable, and none may be constrained.
    fn are_plain(&self, outputs: &[Term]) -> bool {
        let registers: Vec<_> = outputs.iter().map(|it| register_of(self, it)).collect();
        (0..registers.len()).all(|index| !registers[..index].contains(&registers[index]))
    }

    /// This engine holds any number. One of 64-bit integers would say `number.as_i64().is_some()`.
    fn can_hold(&self, _: &Number) -> bool {
        true
    }
}

fn hand_over(unit: &mut Unit, engine: &mut Engine) -> Checked {
    // divisor(N, D) :- between(1, N, D), N mod D =:= 0.
    let [n, d] = [0, 1].map(Term::Variable);
    let count = Term::Compound("between", [integer(1), n.clone(), d.clone()].into());
    let body = pair(",", &count, &pair("=:=", &pair("mod", &n, &d), &integer(0)));
    let clause = pair(":-", &pair("divisor", &n, &d), &body);
    engine.clauses.insert(("divisor".into(), 2), vec![clause]);

    let hand_over = HandOver::default();
    let divisor = hand_over.procedure("divisor", 2);
    let (mut arguments, mut divisors) = ([integer(6), Term::Variable(2)], Vec::new());
    let mut call = divisor.offer(unit, engine, &arguments).ok_or("the engine runs its clauses")?;
    loop {
        match call.next_answer(unit, engine, &mut arguments) {
            // `take` stands for backtracking, which undoes the binding.
            Step::More | Step::Last => divisors.extend(engine.bindings[2].take()),
            Step::Failed => break,
            Step::Declined { skip } => return Err(format!("rerun it, and skip {skip}").into()),
        }
    }
    assert_eq!(divisors, [1, 2, 3, 6].map(Number::from));
    assert_eq!(divisor.status().to_string(), "divisor/2 runs in the unit: 1 taken, 0 declined");
    Ok(())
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

use wamalu::{Comparison, Goal};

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

fn main() -> Checked {
    let unit = &mut Unit::new(Flags::DEFAULT);
    hand_over(unit, &mut Engine::default())?;
    a_term(unit, &mut Engine::default())?;
    one_operation(unit)?;
    compiled_goals(unit, &mut Engine::default())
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
