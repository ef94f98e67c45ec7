//! The proof that one clause shuts out a later one.
//!
//! Once the first has passed its head and its guards, the later one must be sure to fail, and to
//! raise no error on the way: Prolog would try it on backtracking, and the unit never will. Both are
//! run on symbols, where the same computation on the same inputs is the same value.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use wamalu_opcode::{BuiltIn, Comparison, Operation};
use wamalu_value::{Context, Number, Rules, ops};

use super::clause::{Clause, Leaf, Step, Token};
use super::signature::{Parameter, Signature};
use crate::rules::general;

/// A proof is given up after this many values or facts, which keeps its cost bounded.
const MAX_SYMBOLS: usize = 256;

/// The steps that a clause starts with, and that can neither call nor branch.
pub(super) fn guards(clause: &Clause) -> &[Step] {
    let is_guard = |step: &&Step| {
        matches!(step, Step::Is(..) | Step::Compare(..) | Step::Unify(..) | Step::Fail)
    };
    &clause.steps[..clause.steps.iter().take_while(is_guard).count()]
}

/// Whether the heads alone rule each other out. It is far cheaper than [`shuts_out`].
pub(super) fn heads_differ(signature: &Signature, first: &Clause, later: &Clause) -> bool {
    signature.arguments.iter().zip(first.head.iter().zip(&later.head)).any(|argument| {
        matches!(argument, (Parameter::Input(_), (Leaf::Number(x), Leaf::Number(y))) if x != y)
    })
}

/// Whether `later` fails without an error wherever `first` passes its [`guards`].
pub(super) fn shuts_out(
    signature: &Signature,
    first: &Clause,
    later: &Clause,
    rules: &Rules,
) -> bool {
    let mut proof = Proof { rules, values: Vec::new(), facts: Vec::new(), is_sealed: false };
    // If either head does not match there is nothing to prove, so take their numbers as given.
    let mut inputs: Vec<_> = (0..signature.inputs).map(Value::Input).collect();
    for clause in [first, later] {
        for argument in signature.arguments.iter().zip(&clause.head) {
            if let (&Parameter::Input(index), Leaf::Number(number)) = argument {
                inputs[index] = Value::Known(number.clone());
            }
        }
    }
    if let Err(End::Fails) = proof.run(signature, &inputs, first) {
        return true;
    }
    proof.is_sealed = true;
    matches!(proof.run(signature, &inputs, later), Err(End::Fails))
}

#[derive(Clone, PartialEq)]
enum Value {
    Input(usize),
    Known(Number),
    Result(BuiltIn, Vec<Symbol>),
}

/// A place among a proof's values.
#[derive(Clone, Copy, PartialEq)]
struct Symbol(usize);

/// Why a clause is followed no further.
enum End {
    Fails,
    Unknown,
}

/// Two values are known to be ordered in one of the ways that are marked.
#[derive(Clone, Copy)]
struct Fact {
    left: Symbol,
    right: Symbol,
    less: bool,
    equal: bool,
    greater: bool,
    /// As a NaN is.
    unordered: bool,
}

impl Fact {
    fn new(comparison: Comparison, left: Symbol, right: Symbol) -> Self {
        let [less, equal, greater] =
            [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|it| comparison.accepts(it));
        Self { left, right, less, equal, greater, unordered: comparison == Comparison::NotEqual }
    }

    fn mirrored(self) -> Self {
        Self { left: self.right, right: self.left, less: self.greater, greater: self.less, ..self }
    }
}

struct Proof<'a> {
    rules: &'a Rules,
    values: Vec<Value>,
    facts: Vec<Fact>,
    /// Set for the later clause: a result that the first has not computed might be an error.
    is_sealed: bool,
}

impl Proof<'_> {
    fn run(&mut self, signature: &Signature, inputs: &[Value], clause: &Clause) -> Result<(), End> {
        let mut variables = vec![None; clause.lifetimes.len()];
        // Outputs are left out. One may then be taken for free where it is not, but if the clause
        // goes on, it has the value that is given to it here all the same.
        for (argument, leaf) in signature.arguments.iter().zip(&clause.head) {
            if let &Parameter::Input(index) = argument {
                let input = self.symbol(inputs[index].clone())?;
                self.unify(leaf, input, &mut variables)?;
            }
        }
        for step in guards(clause) {
            match step {
                Step::Is(leaf, tokens) => {
                    let [value] = self.evaluate(tokens, &variables)?;
                    self.unify(leaf, value, &mut variables)?;
                }
                Step::Compare(comparison, tokens) => {
                    let [left, right] = self.evaluate(tokens, &variables)?;
                    match self.known(left).zip(self.known(right)) {
                        Some((x, y))
                            if general::compare(*comparison, x, y, &Context::of(self.rules)) => {}
                        Some(_) => return Err(End::Fails),
                        None => self.assume(Fact::new(*comparison, left, right))?,
                    }
                }
                Step::Unify(left, right) => {
                    match (self.leaf(left, &variables), self.leaf(right, &variables)) {
                        (Ok(value), _) => self.unify(right, value, &mut variables)?,
                        (_, Ok(value)) => self.unify(left, value, &mut variables)?,
                        _ => {}
                    }
                }
                Step::Fail => return Err(End::Fails),
                _ => {}
            }
        }
        Ok(())
    }

    fn symbol(&mut self, value: Value) -> Result<Symbol, End> {
        if let Some(index) = self.values.iter().position(|it| *it == value) {
            return Ok(Symbol(index));
        }
        if self.values.len() == MAX_SYMBOLS || self.is_sealed && matches!(value, Value::Result(..))
        {
            return Err(End::Unknown);
        }
        self.values.push(value);
        Ok(Symbol(self.values.len() - 1))
    }

    fn known(&self, symbol: Symbol) -> Option<&Number> {
        if let Value::Known(number) = &self.values[symbol.0] { Some(number) } else { None }
    }

    fn leaf(&mut self, leaf: &Leaf, variables: &[Option<Symbol>]) -> Result<Symbol, End> {
        match leaf {
            Leaf::Number(number) => self.symbol(Value::Known(number.clone())),
            Leaf::Variable(variable) => variables[variable.0].ok_or(End::Unknown),
        }
    }

    fn evaluate<const N: usize>(
        &mut self,
        tokens: &[Token],
        variables: &[Option<Symbol>],
    ) -> Result<[Symbol; N], End> {
        let mut stack = Vec::new();
        for token in tokens {
            let symbol = match *token {
                Token::Leaf(ref leaf) => self.leaf(leaf, variables)?,
                Token::Apply(Operation::BuiltIn(operation)) => {
                    let mut operands = stack.split_off(stack.len() - operation.arity());
                    if self.rules.flags.reverses_operands() {
                        operands.reverse();
                    }
                    let folded = self.fold(operation, &operands);
                    self.symbol(folded.map_or(Value::Result(operation, operands), Value::Known))?
                }
                // A host's function may answer differently each time.
                Token::Apply(Operation::Host(_)) | Token::Error(_) => return Err(End::Unknown),
            };
            stack.push(symbol);
        }
        stack.try_into().map_err(|_| End::Unknown)
    }

    fn fold(&self, operation: BuiltIn, operands: &[Symbol]) -> Option<Number> {
        let admitted = |&it: &Symbol| self.rules.admit(self.known(it)?.clone()).ok();
        let numbers: Vec<_> = operands.iter().map(admitted).collect::<Option<_>>()?;
        general::apply(operation, &numbers, &Context::of(self.rules)).ok()
    }

    fn unify(
        &mut self,
        leaf: &Leaf,
        value: Symbol,
        variables: &mut [Option<Symbol>],
    ) -> Result<(), End> {
        if let Leaf::Variable(variable) = leaf {
            variables[variable.0].get_or_insert(value);
        }
        let other = self.leaf(leaf, variables)?;
        match (self.known(other), self.known(value)) {
            _ if other == value => Ok(()),
            (Some(_), Some(_)) => Err(End::Fails),
            // A NaN unifies with a NaN.
            _ => self.assume(Fact {
                unordered: self.rules.flags.admits_nan(),
                ..Fact::new(Comparison::Equal, other, value)
            }),
        }
    }

    fn assume(&mut self, fact: Fact) -> Result<(), End> {
        let is_refuted = self
            .facts
            .iter()
            .any(|&it| self.contradict(it, fact) || self.contradict(it, fact.mirrored()));
        self.facts.extend([fact, fact.mirrored()]);
        match is_refuted {
            true => Err(End::Fails),
            false if self.facts.len() > MAX_SYMBOLS => Err(End::Unknown),
            false => Ok(()),
        }
    }

    fn contradict(&self, one: Fact, other: Fact) -> bool {
        let overlap = one.less && other.less
            || one.equal && other.equal
            || one.greater && other.greater
            || one.unordered && other.unordered;
        let is_below = |below: Fact, above: Fact| {
            let bounds = self.known(below.right).zip(self.known(above.right));
            let may_touch = below.equal && above.equal;
            !below.greater
                && !above.less
                && bounds.is_some_and(|(low, high)| self.are_apart(low, high, may_touch))
        };
        one.left == other.left
            && if one.right == other.right {
                !overlap
            } else {
                is_below(one, other) || is_below(other, one)
            }
    }

    /// Whether nothing is at most `low` and at least `high`. A comparison widens, and may round the
    /// two to one float, or round a number differently against each.
    fn are_apart(&self, low: &Number, high: &Number, may_touch: bool) -> bool {
        let cx = &Context::of(self.rules);
        let stay_apart = |convert: fn(&Number, &Context<'_>) -> ops::Answer| {
            convert(low, cx)
                .ok()
                .zip(convert(high, cx).ok())
                .is_some_and(|(x, y)| general::compare(Comparison::Less, &x, &y, cx))
        };
        if low.kind() == high.kind() {
            return general::compare(Comparison::Less, low, high, cx)
                && (!may_touch || stay_apart(ops::float32) && stay_apart(ops::float));
        }
        let [low, high] = [low, high].map(|it| ops::float32(it, cx).ok()?.as_f32());
        low.zip(high).is_some_and(|(low, high)| low.next_up() < high)
    }
}
