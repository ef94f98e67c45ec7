//! Makes terms on the heap, from their parts or from text that was read.

use std::collections::HashMap;

use wamalu::text::{Term, Tree};

use super::{Cell, Functor, Heap};
use crate::arithmetic;

impl Heap {
    pub fn variable(&mut self) -> Cell {
        let variable = Cell::Variable(self.top());
        self.push(variable);
        variable
    }

    pub fn atom(&mut self, name: &str) -> Cell {
        self.compound(name, &[])
    }

    pub fn compound(&mut self, name: &str, arguments: &[Cell]) -> Cell {
        let functor = self.symbols.intern(name, arguments.len());
        self.apply(functor, arguments)
    }

    pub fn apply(&mut self, functor: Functor, arguments: &[Cell]) -> Cell {
        if arguments.is_empty() {
            return Cell::Atom(functor);
        }
        let structure = self.open_structure(functor);
        self.cells.extend_from_slice(arguments);
        structure
    }

    /// A structure whose arguments are the next cells to be pushed.
    pub fn open_structure(&mut self, functor: Functor) -> Cell {
        let structure = Cell::Structure(self.top());
        self.push(Cell::Functor(functor));
        structure
    }

    /// `Name/Arity`.
    pub fn indicator(&mut self, name: &str, arity: usize) -> Cell {
        let name = self.atom(name);
        self.compound("/", &[name, Cell::Integer(arity as i64)])
    }

    /// `error(Formal, Context)`, with a variable where there is no context.
    pub fn error(&mut self, formal: &str, arguments: &[Cell], context: Option<Cell>) -> Cell {
        let formal = self.compound(formal, arguments);
        let context = context.unwrap_or_else(|| self.variable());
        self.compound("error", &[formal, context])
    }

    pub fn out_of_memory(&mut self) -> Cell {
        let memory = self.atom("memory");
        self.error("resource_error", &[memory], None)
    }

    pub fn import(&mut self, tree: &Tree) -> Cell {
        let variables: Vec<Cell> = tree.variables().iter().map(|_| self.variable()).collect();
        let mut cells = HashMap::new();
        // Each node comes after its arguments.
        for node in tree.nodes() {
            let cell = match tree.term(node) {
                Term::Number(number) => arithmetic::number_cell(self, number.clone()),
                Term::Variable(index) => variables[index],
                Term::Compound(name, arguments) => {
                    let arguments: Vec<Cell> = arguments.iter().map(|it| cells[it]).collect();
                    self.compound(name, &arguments)
                }
                other => unreachable!("the reader has no other kind of term: {other:?}"),
            };
            cells.insert(node, cell);
        }
        cells[&tree.root()]
    }
}
