//! A host with a heap of cells, which can share subterms, make cycles and define functions.

#![allow(dead_code, reason = "several test crates include this, and each uses a part")]

use wamalu::text::{Term, Tree};
use wamalu::{BigInt, Error, Evaluable, Goal, Host, Limits, Number, Register, Sign, Unit, View};

pub enum Cell {
    Number(Number),
    Float(f64),
    BigInt(BigInt),
    Limbs(Sign, Vec<u64>),
    Compound(String, Option<Evaluable>, Vec<usize>),
    /// Bound to another cell, or not.
    Variable(Option<usize>),
    String,
}

/// Its first cells are the variables `A` to `Z`, and a variable's register is its cell.
pub struct Heap {
    pub cells: Vec<Cell>,
    /// The arguments of each call to a declared function, which answers how many calls there were.
    pub calls: Vec<Vec<Number>>,
    /// How many polls to let pass before interrupting.
    pub polls_left: u64,
}

pub fn variable(name: char) -> usize {
    name as usize - 'A' as usize
}

pub fn register_of(_: &Heap, &cell: &usize) -> Register {
    Register(cell as u32)
}

impl Heap {
    pub fn new() -> Self {
        let cells = ('A'..='Z').map(|_| Cell::Variable(None)).collect();
        Self { cells, calls: Vec::new(), polls_left: u64::MAX }
    }

    pub fn registers(&self) -> Vec<usize> {
        (0..self.cells.len()).collect()
    }

    pub fn add(&mut self, cell: Cell) -> usize {
        self.cells.push(cell);
        self.cells.len() - 1
    }

    pub fn read(&mut self, unit: &Unit, text: &str) -> usize {
        let tree = Tree::parse(text, &Limits::DEFAULT).unwrap();
        let mut cells = std::collections::HashMap::new();
        for node in tree.nodes() {
            let cell = match tree.term(node) {
                Term::Variable(index) => variable(tree.variables()[index].parse().unwrap()),
                Term::Number(number) => self.add(Cell::Number(number.clone())),
                Term::Compound(name, arguments) => {
                    let evaluable = unit.evaluable(name, arguments.len());
                    let arguments = arguments.iter().map(|node| cells[node]).collect();
                    self.add(Cell::Compound(name.to_owned(), evaluable, arguments))
                }
                other => panic!("unexpected {other:?}"),
            };
            cells.insert(node, cell);
        }
        cells[&tree.root()]
    }

    pub fn goals(&mut self, unit: &Unit, texts: &[&str]) -> Vec<Goal<usize>> {
        let goal = |text: &&str| {
            let cell = self.read(unit, text);
            let Cell::Compound(name, _, sides) = &self.cells[cell] else {
                panic!("no goal: {text}")
            };
            Goal::from_name(name, sides[0], sides[1]).unwrap()
        };
        texts.iter().map(goal).collect()
    }

    pub fn bind(&mut self, name: char, cell: usize) {
        self.cells[variable(name)] = Cell::Variable(Some(cell));
    }

    pub fn bind_text(&mut self, unit: &Unit, name: char, text: &str) {
        let cell = self.read(unit, text);
        self.bind(name, cell);
    }

    pub fn value(&self, name: char) -> Option<String> {
        match &self.cells[self.follow(variable(name))] {
            Cell::Number(number) => Some(number.to_string()),
            _ => None,
        }
    }

    fn follow(&self, mut cell: usize) -> usize {
        while let Cell::Variable(Some(next)) = self.cells[cell] {
            cell = next;
        }
        cell
    }
}

impl Host for Heap {
    type Term = usize;

    fn view<'a>(&'a self, &cell: &'a usize) -> View<'a> {
        match &self.cells[self.follow(cell)] {
            Cell::Number(number) => View::Number(number),
            Cell::Float(float) => View::Float(*float),
            Cell::BigInt(big) => View::BigInt(big),
            Cell::Limbs(sign, limbs) => View::Limbs(*sign, limbs),
            Cell::Compound(_, Some(evaluable), _) => View::Evaluable(*evaluable),
            Cell::Compound(name, None, arguments) => View::Unknown { name, arity: arguments.len() },
            Cell::Variable(_) => View::Unbound,
            Cell::String => View::Other,
        }
    }

    fn argument(&self, &cell: &usize, index: usize) -> usize {
        let Cell::Compound(.., arguments) = &self.cells[self.follow(cell)] else {
            panic!("no compound")
        };
        arguments[index]
    }

    fn unify(&mut self, cell: &mut usize, value: Number) -> bool {
        let cell = self.follow(*cell);
        if let Cell::Variable(_) = self.cells[cell] {
            self.cells[cell] = Cell::Number(value.clone());
        }
        matches!(&self.cells[cell], Cell::Number(bound) if *bound == value)
    }

    fn call(&mut self, _: Evaluable, arguments: &[Number]) -> Result<Number, Error<usize>> {
        if arguments == [Number::from(-1)] {
            return Err(Error::thrown(self.add(Cell::String)));
        }
        self.calls.push(arguments.to_vec());
        Ok(self.calls.len().into())
    }

    fn is_same(&self, &left: &usize, &right: &usize) -> bool {
        self.follow(left) == self.follow(right)
    }

    fn is_interrupted(&mut self) -> bool {
        self.polls_left = self.polls_left.saturating_sub(1);
        self.polls_left == 0
    }
}
