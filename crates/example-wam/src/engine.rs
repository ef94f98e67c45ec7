//! Loads programs and runs goals.

use std::io::Write;

use wamalu::hand_over::{HandOver, Settings, Status};
use wamalu::lists;
use wamalu::text::{Clauses, ReadError, Tree, quote};

use crate::arithmetic::Unit;
use crate::code::{Builtin, Code, Instruction, Key};
use crate::machine::Machine;
use crate::term::{Cell, Functor, Heap, HeapMark};
use crate::{Problem, compile};

/// A Prolog system: the clauses loaded so far, and the unit that does their arithmetic.
#[derive(Debug)]
pub struct Engine {
    unit: Unit,
    heap: Heap,
    code: Code,
    hand_over: HandOver,
    hands_over: bool,
}

impl Engine {
    /// An engine with only the built-in predicates, and the unit's flags and limits.
    pub fn new(unit: Unit) -> Self {
        let (heap, hand_over) =
            (Heap::default(), HandOver::with_database(Settings::default(), lists::database()));
        let mut engine = Self { unit, heap, code: Code::new(), hand_over, hands_over: true };
        for (name, arity, builtin) in Builtin::ALL {
            let functor = engine.heap.symbols.intern(name, arity);
            engine.code.add_clause(functor, Key::Any, vec![Instruction::Builtin(builtin)]);
        }
        for tree in Clauses::new(include_str!("prelude.pl"), &wamalu::Limits::DEFAULT) {
            engine.add_clause(&tree.expect("the prelude reads")).expect("the prelude compiles");
        }
        engine.code.seal();
        engine
    }

    /// Whether predicates that do nothing but arithmetic run inside the unit, as they do at first.
    /// It changes only the time and the memory that a goal takes.
    pub fn set_hand_over(&mut self, hands_over: bool) {
        self.hands_over = hands_over;
    }

    /// Where each of the program's predicates runs, and why.
    pub fn report(&self) -> Vec<Status> {
        self.hand_over.report()
    }

    /// Compiles and adds the clauses of a program.
    ///
    /// # Errors
    /// [`Problem::Source`] at the first faulty clause. Those before it stay.
    pub fn consult(&mut self, program: &str) -> Result<(), Problem> {
        for tree in Clauses::new(program, self.unit.limits()) {
            let tree = tree.map_err(|error| unreadable(program, &error))?;
            let predicate = self.add_clause(&tree).map_err(|it| refused(program, &tree, it))?;
            self.heap.symbols.add_source(predicate, tree);
            let (name, arity) = (self.heap.symbols.name(predicate), predicate.arity());
            self.hand_over.changed(name, arity);
            self.code.set_procedure(predicate, self.hand_over.procedure(name, arity));
        }
        Ok(())
    }

    /// Runs a goal as far as its first solution. `output` gets what it writes.
    ///
    /// # Errors
    /// If it cannot be read, fails, throws a term that nothing catches, or cannot write.
    pub fn solve(&mut self, goal: &str, output: &mut dyn Write) -> Result<(), Problem> {
        let tree = Tree::parse(goal, self.unit.limits()).map_err(|it| unreadable(goal, &it))?;
        let (query, body) = (self.heap.symbols.unique("$query", 0), self.heap.import(&tree));
        let compiled = self.compile(query, Cell::Atom(query), body);
        self.heap.discard_cells();
        compiled.map_err(|it| refused(goal, &tree, it))?;

        let start = self.heap.mark();
        let Self { unit, heap, code, hands_over, .. } = self;
        let outcome = Machine::new(code, heap, unit, *hands_over, output).solve(query);
        self.heap.restore(start);
        self.heap.protect(HeapMark::default());
        outcome
    }

    fn add_clause(&mut self, tree: &Tree) -> Result<Functor, String> {
        let clause = self.heap.import(tree);
        let (head, body) = match self.heap.parts(clause) {
            Some((":-", &[head, body])) => (head, body),
            Some((":-" | "?-", [_]) | ("-->", [_, _])) => {
                return Err("directives and grammar rules are not supported".to_owned());
            }
            _ => (clause, self.heap.atom("true")),
        };
        // The unit has the soft cut and this machine lacks it, so handing over would change answers.
        if self.heap.subterms(body).any(|it| matches!(self.heap.parts(it), Some(("*->", [_, _])))) {
            return Err("the soft cut `*->` is not supported".to_owned());
        }
        let predicate = self.heap.functor(head).ok_or("a head must be an atom or a structure")?;
        let (name, arity) = (self.heap.symbols.name(predicate), predicate.arity());
        let is_control = matches!((name, arity), ("," | ";" | "->", 2) | ("!", 0));
        if is_control || self.code.is_built_in(predicate) {
            return Err(format!("{}/{arity} is built in, and cannot be redefined", quote(name)));
        }
        self.compile(predicate, head, body)?;
        self.heap.discard_cells();
        Ok(predicate)
    }

    fn compile(&mut self, predicate: Functor, head: Cell, body: Cell) -> Result<(), String> {
        let Self { unit, heap, code, .. } = self;
        let compiled = compile::clause(unit, heap, code, predicate, (head, body));
        compiled.map_err(|compile::NotCallable| "a number cannot be a goal".to_owned())
    }
}

fn unreadable(text: &str, error: &ReadError) -> Problem {
    Problem::in_source(text, error.span().start, format!("{error}: {}", error.explanation()))
}

fn refused(text: &str, clause: &Tree, message: String) -> Problem {
    let start = clause.nodes().map(|node| clause.span(node).start).min();
    Problem::in_source(text, start.unwrap_or_default(), message)
}
