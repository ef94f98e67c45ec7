//! An expression that is no term of the host's, but a sequence that its compiler emits.

use alloc::boxed::Box;
use alloc::vec::Vec;

use wamalu_opcode::{Evaluable, Register};
use wamalu_value::Number;

use super::{Host, View};

/// An expression, told operand by operand and operator by operator as to a stack machine. It suits a
/// compiler that has taken its terms apart already. `T` is the host's name for an input.
///
/// ```
/// # use {wamalu_opcode::Evaluable, wamalu_value::Number, wamalu_vm::{Numbers, Postfix, Unit}};
/// let mut weekday = Postfix::default();
/// weekday.push_input("Day");
/// weekday.push_constant(7.into());
/// weekday.apply(Evaluable::MOD);
/// assert_eq!(weekday.inputs(), ["Day"]);
///
/// let mut unit = Unit::default();
/// let code = unit.compile_postfix(&weekday)?;
/// assert_eq!(unit.run_expression(&code, &mut Numbers, &[Some((-2).into())])?, Number::from(5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Postfix<T> {
    nodes: Vec<Node>,
    /// The nodes that are no operand yet.
    stack: Vec<NodeIndex>,
    inputs: Vec<T>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct NodeIndex(usize);

#[derive(Clone, Debug)]
enum Node {
    Input(Register),
    Constant(Number),
    Atom(Box<str>),
    Apply(Evaluable, Vec<NodeIndex>),
}

impl<T> Default for Postfix<T> {
    fn default() -> Self {
        Self { nodes: Vec::new(), stack: Vec::new(), inputs: Vec::new() }
    }
}

impl<T> Postfix<T> {
    /// Pushes a value that each run will be given.
    pub fn push_input(&mut self, input: T)
    where
        T: PartialEq,
    {
        let place = self.inputs.iter().take_while(|&it| *it != input).count();
        if place == self.inputs.len() {
            self.inputs.push(input);
        }
        self.push(Node::Input(Register(place as u32)));
    }

    /// Pushes a number.
    pub fn push_constant(&mut self, number: Number) {
        self.push(Node::Constant(number));
    }

    /// Pushes an atom that is no evaluable, such as the mode of `roundtoward/2`.
    pub fn push_atom(&mut self, name: &str) {
        self.push(Node::Atom(name.into()));
    }

    /// Replaces an evaluable's operands, of which the last is on top, by its value. If there are too
    /// few, a run raises `type_error(evaluable, Name/Count)`.
    pub fn apply(&mut self, evaluable: Evaluable) {
        let operands = self.stack.split_off(self.depth().saturating_sub(evaluable.arity()));
        self.push(Node::Apply(evaluable, operands));
    }

    /// How many values are on the stack.
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    /// Each input once, in the order of the registers that the code will run on.
    pub fn inputs(&self) -> &[T] {
        &self.inputs
    }

    fn push(&mut self, node: Node) {
        self.stack.push(NodeIndex(self.nodes.len()));
        self.nodes.push(node);
    }

    /// The value on top, as a term of a host.
    pub(crate) fn top(&self) -> Option<(Tree<'_>, NodeIndex)> {
        Some((Tree(&self.nodes), *self.stack.last()?))
    }
}

pub(crate) struct Tree<'a>(&'a [Node]);

impl Tree<'_> {
    pub(crate) fn register_of(&self, index: &NodeIndex) -> Register {
        if let Node::Input(register) = self.0[index.0] { register } else { Register(0) }
    }
}

impl Host for Tree<'_> {
    type Term = NodeIndex;

    fn view<'a>(&'a self, index: &'a NodeIndex) -> View<'a> {
        match &self.0[index.0] {
            Node::Input(_) => View::Unbound,
            Node::Atom(name) => View::Unknown { name, arity: 0 },
            Node::Constant(number) => View::Number(number),
            Node::Apply(it, operands) if operands.len() == it.arity() => View::Evaluable(*it),
            Node::Apply(it, operands) => {
                View::Unknown { name: it.name().unwrap_or("?"), arity: operands.len() }
            }
        }
    }

    fn argument(&self, index: &NodeIndex, place: usize) -> NodeIndex {
        if let Node::Apply(_, operands) = &self.0[index.0] { operands[place] } else { *index }
    }

    fn unify(&mut self, _: &mut NodeIndex, _: Number) -> bool {
        false
    }
}
