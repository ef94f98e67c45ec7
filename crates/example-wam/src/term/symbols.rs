//! The table of atoms and functors.

use std::collections::HashMap;

use wamalu::text::Tree;

use crate::arithmetic::{self, Evaluable};

/// An interned name and arity. An atom is a functor of arity 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Functor {
    index: u32,
    arity: u32,
}

impl Functor {
    pub fn index(self) -> usize {
        self.index as usize
    }

    pub fn arity(self) -> usize {
        self.arity as usize
    }
}

#[derive(Debug)]
struct Symbol {
    name: String,
    evaluable: Option<Evaluable>,
    /// The clauses that a program has given it, as they were read.
    source: Vec<Tree>,
}

#[derive(Debug, Default)]
pub struct Symbols {
    symbols: Vec<Symbol>,
    interned: HashMap<(String, usize), Functor>,
}

impl Symbols {
    pub fn intern(&mut self, name: &str, arity: usize) -> Functor {
        let key = (name.to_owned(), arity);
        self.interned.get(&key).copied().unwrap_or_else(|| {
            let functor = self.unique(name, arity);
            self.interned.insert(key, functor);
            functor
        })
    }

    /// A functor unlike any other, even one of the same name.
    pub fn unique(&mut self, name: &str, arity: usize) -> Functor {
        let functor = Functor { index: self.symbols.len() as u32, arity: arity as u32 };
        let evaluable = arithmetic::evaluable(name, arity);
        self.symbols.push(Symbol { name: name.to_owned(), evaluable, source: Vec::new() });
        functor
    }

    pub fn name(&self, functor: Functor) -> &str {
        &self.symbols[functor.index()].name
    }

    pub fn evaluable(&self, functor: Functor) -> Option<Evaluable> {
        self.symbols[functor.index()].evaluable
    }

    pub fn source(&self, functor: Functor) -> &[Tree] {
        &self.symbols[functor.index()].source
    }

    pub fn add_source(&mut self, functor: Functor, clause: Tree) {
        self.symbols[functor.index()].source.push(clause);
    }
}
