//! A host of tagged cells, as a WAM has.

use std::hint::cold_path;

use wamalu::text::{Term, Tree};
use wamalu::{Error, ErrorKind, Evaluable, Expression, Host, Limits, Number, Register, Unit, View};

/// A tagged term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell {
    /// An integer.
    Integer(i64),
    /// A float.
    Float(f64),
    /// Any other number, by its place in the machine.
    Boxed(usize),
    /// A compound term, by its place in the machine.
    Structure(usize),
    /// A variable, by its place in the machine's bindings.
    Variable(usize),
}

/// A heap, with the variables `S` and `I` as numbers 0 and 1.
#[derive(Debug, Default)]
pub struct Machine {
    structures: Vec<(Evaluable, [Cell; 2])>,
    boxed: Vec<Number>,
    low_byte: Option<Evaluable>,
    /// What the variables are bound to.
    pub bindings: [Option<Cell>; 2],
}

impl Machine {
    /// Lets expressions call `low_byte/1`, the machine's one function of its own.
    pub fn declare_low_byte(&mut self, unit: &mut Unit) {
        self.low_byte = unit.declare("low_byte", 1);
    }

    /// Builds an expression in `S` and `I`.
    pub fn read(&mut self, text: &str) -> Cell {
        let tree =
            Tree::parse(text, &Limits::DEFAULT).expect("a benchmark's text is an expression");
        self.build(&tree, tree.root())
    }

    fn build(&mut self, tree: &Tree, node: wamalu::text::NodeId) -> Cell {
        match tree.term(node) {
            Term::Number(number) => self.add(number.clone()),
            Term::Variable(index) => Cell::Variable(usize::from(tree.variables()[index] != "S")),
            Term::Compound(name, arguments) => {
                let own = self.low_byte.filter(|_| name == "low_byte");
                let evaluable =
                    own.or(Evaluable::built_in(name, arguments.len())).expect("an evaluable");
                let mut cells = [Cell::Integer(0); 2];
                for (cell, &argument) in cells.iter_mut().zip(arguments) {
                    *cell = self.build(tree, argument);
                }
                self.structures.push((evaluable, cells));
                Cell::Structure(self.structures.len() - 1)
            }
            other => unreachable!("{other:?} in an expression"),
        }
    }

    /// Compiles an expression whose variables are unbound, with each in the register of its number.
    pub fn compile(&mut self, unit: &mut Unit, term: Cell) -> Expression {
        let register_of =
            |_: &Self, cell: &Cell| Register(u32::from(!matches!(cell, Cell::Variable(0))));
        unit.compile_expression(self, &term, register_of).expect("nothing interrupts")
    }

    /// A new cell for a number.
    pub fn add(&mut self, number: Number) -> Cell {
        self.boxed.push(Number::default());
        self.replace_newest(number)
    }

    /// A cell for a number, which takes the place of the one last added.
    #[inline(always)]
    pub fn replace_newest(&mut self, number: Number) -> Cell {
        if let Some(integer) = number.as_i64() {
            Cell::Integer(integer)
        } else if let Some(float) = number.as_f64() {
            Cell::Float(float)
        } else {
            let newest = self.boxed.len() - 1;
            self.boxed[newest] = number;
            Cell::Boxed(newest)
        }
    }

    /// The number in a cell.
    pub fn number(&self, cell: Cell) -> Number {
        match cell {
            Cell::Integer(integer) => integer.into(),
            Cell::Float(float) => float.try_into().expect("a finite float"),
            Cell::Boxed(index) => self.boxed[index].clone(),
            other => unreachable!("{other:?} is no number"),
        }
    }

    #[inline(always)]
    fn dereference(&self, mut cell: Cell) -> Cell {
        while let Cell::Variable(index) = cell
            && let Some(bound) = self.bindings[index]
        {
            cell = bound;
        }
        cell
    }
}

impl Host for Machine {
    type Term = Cell;

    #[inline(always)]
    fn view<'a>(&'a self, cell: &'a Cell) -> View<'a> {
        // As in any engine, the commonest tag is tested first.
        if let Cell::Integer(integer) = *cell {
            return View::Integer(integer);
        }
        cold_path();
        match self.dereference(*cell) {
            Cell::Integer(integer) => View::Integer(integer),
            Cell::Float(float) => View::Float(float),
            Cell::Boxed(index) => View::Number(&self.boxed[index]),
            Cell::Structure(index) => View::Evaluable(self.structures[index].0),
            Cell::Variable(_) => View::Unbound,
        }
    }

    #[inline]
    fn argument(&self, cell: &Cell, index: usize) -> Cell {
        let Cell::Structure(structure) = self.dereference(*cell) else { unreachable!() };
        self.structures[structure].1[index]
    }

    /// The left side is always a fresh variable here, so its register takes the value.
    #[inline]
    fn unify(&mut self, register: &mut Cell, value: Number) -> bool {
        *register = self.replace_newest(value);
        true
    }

    fn call(&mut self, _: Evaluable, arguments: &[Number]) -> Result<Number, Error<Cell>> {
        let integer = arguments[0].as_i64().ok_or_else(|| Error::new(ErrorKind::NotAnInteger))?;
        Ok((integer & 255).into())
    }
}
