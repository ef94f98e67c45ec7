//! A small engine on 64-bit integers, with faults that can be switched on. It shares no arithmetic
//! with the unit. It is no whole Prolog: it knows what `w_goal/3` is for, and does that.

use std::collections::HashMap;
use std::time::Duration;
use std::{fs, process, thread};

use wamalu::Limits;
use wamalu::text::{Clauses, NodeId, Term, Tree};

const FUNCTIONS: [&str; 6] = ["+", "*", "//", "mod", "gcd", "xor"];

/// A value, or the formal term of an error.
type Outcome<T> = Result<T, String>;

struct Evaluator<'a> {
    has_faults: bool,
    tree: &'a Tree,
    /// The values of a clause's variables. `None` outside a clause.
    arguments: Option<Vec<Outcome<i64>>>,
}

/// `faults` is `sound`, `faulty`, or `fragile` for one that only crashes on `xor(_, foo)`.
pub fn run(file: &str, faults: &str) {
    println!("Planted Prolog, with a banner");
    let (text, has_faults) = (fs::read_to_string(file).unwrap(), faults == "faulty");
    if faults == "fragile" && text.contains("R, xor(_, foo))") {
        process::exit(70);
    }
    let mut clauses = HashMap::new();
    for tree in Clauses::new(&text, &Limits::DEFAULT).map(Result::unwrap) {
        match tree.term(tree.root()) {
            Term::Compound(":-", &[head, _]) => {
                _ = clauses.insert(parts(&tree, head).0.to_owned(), tree)
            }
            Term::Compound("w_goal", &[number, goal, _]) => {
                let Term::Number(number) = tree.term(number) else { unreachable!() };
                if *number == 1.into() {
                    println!("<<0 ready ready >>");
                }
                match (Evaluator { has_faults, tree: &tree, arguments: None }).solve(goal, &clauses)
                {
                    Ok(answer) => println!("<<{number} other {answer} >>"),
                    Err(formal) => println!("<<{number} error {formal} >>"),
                }
            }
            _ => {}
        }
    }
}

fn parts(tree: &Tree, node: NodeId) -> (&str, &[NodeId]) {
    let Term::Compound(name, arguments) = tree.term(node) else { unreachable!() };
    (name, arguments)
}

impl Evaluator<'_> {
    fn solve(&self, goal: NodeId, clauses: &HashMap<String, Tree>) -> Outcome<String> {
        let name = |node| parts(self.tree, node).0;
        let value = |node| self.value(node).map(|it| it.to_string());
        let less = |x, y| Ok((self.value(x)? < self.value(y)?).to_string());
        match parts(self.tree, goal) {
            ("is" | "=", &[_, expression]) => value(expression),
            ("<", &[x, y]) => less(x, y),
            ("w_term", &[how, _, expression]) if name(how) == "is" => value(expression),
            ("w_term", &[how, x, y]) if name(how) == "less" => less(x, y),
            ("w_term" | "current_prolog_flag", _) => Err("existence_error(procedure)".into()),
            (name, arguments) => {
                let tree = &clauses[name];
                let arguments = Some(arguments.iter().map(|&it| self.value(it)).collect());
                Evaluator { tree, arguments, ..*self }.solve(parts(tree, tree.root()).1[1], clauses)
            }
        }
    }

    fn value(&self, node: NodeId) -> Outcome<i64> {
        match (self.tree.term(node), &self.arguments) {
            (Term::Number(x), _) => x.as_i64().ok_or("syntax_error(number)".into()),
            (Term::Variable(index), Some(arguments)) => arguments[index].clone(),
            (Term::Compound(name, &[x, y]), _) if FUNCTIONS.contains(&name) => {
                let is_constant =
                    self.arguments.is_some() && matches!(self.tree.term(y), Term::Number(_));
                let (x, y) = (self.value(x)?, self.value(y)?);
                let wrong = self.has_faults.then(|| fault(name, x, y, is_constant));
                wrong.flatten().map_or_else(|| apply(name, x.into(), y.into()), Ok)
            }
            (Term::Compound(name, it), _) => {
                Err(format!("type_error(evaluable,{name}/{})", it.len()))
            }
            _ => Err("instantiation_error".into()),
        }
    }
}

fn apply(name: &str, x: i128, y: i128) -> Outcome<i64> {
    let exact = match name {
        "+" => x + y,
        "*" => x * y,
        "xor" => x ^ y,
        "gcd" if y == 0 => x.abs(),
        "gcd" => return apply(name, y, x % y),
        _ if y == 0 => return Err("evaluation_error(zero_divisor)".into()),
        "//" => x / y,
        _ => (x % y + y) % y,
    };
    exact.try_into().map_err(|_| "evaluation_error(int_overflow)".into())
}

fn fault(name: &str, x: i64, y: i64, is_by_a_constant: bool) -> Option<i64> {
    match (name, x, y) {
        ("+", ..) => Some(x.wrapping_add(y)),
        ("*", ..) => Some(x.wrapping_mul(y)),
        ("mod", ..) => x.checked_rem(y),
        ("xor", 0x8000_0000, -1) => Some(0x7FFF_FFFF),
        ("//", i64::MIN, -1) => process::exit(70),
        ("//", _, 2) if is_by_a_constant => Some(x >> 1),
        ("gcd", ..0, 0) => loop {
            thread::sleep(Duration::from_secs(1));
        },
        _ => None,
    }
}
