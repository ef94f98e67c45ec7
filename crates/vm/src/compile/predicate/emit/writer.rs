//! What is known at the present point of a clause, and how to evaluate there.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;

use wamalu_opcode::{Instruction, Local};

use super::assembler::{Assembler, Content, Operand, Target};
use super::call_graph::CallGraph;
use super::choices::{Alternative, ChoiceId, Choices};
use crate::compile::predicate::clause::{Clause, Leaf, Position, Token, Variable};
use crate::compile::predicate::signature::{Binding, CellId, Parameter, Signature, Sort};
use crate::host::{Error, ErrorKind};

/// What a leaf stands for at the present point.
#[derive(Clone)]
pub(super) enum Resolved {
    Bound(Operand),
    /// The representative of an unbound variable.
    Free(Variable),
    /// A list that has not been built, and may have unbound parts.
    Cell(CellId),
}

/// All that the code from some statement on depends on, but for where it fails to.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Point {
    pub(super) position: Position,
    pub(super) bindings: Vec<Binding>,
    pub(super) condition: Option<ChoiceId>,
}

#[derive(Clone, Copy)]
pub(super) struct Condition {
    /// The condition that it stands in.
    pub(super) outer: Option<ChoiceId>,
    /// That of a `*->`.
    pub(super) succeeded: Option<Local>,
}

pub(super) struct ClauseWriter<'a, 'c> {
    pub(super) code: &'a mut Assembler<'c>,
    pub(super) call_graph: &'a mut CallGraph,
    pub(super) signature: &'a Signature,
    pub(super) clause: &'a Clause,
    pub(super) choices: Choices,
    /// The latest choice at the present point.
    pub(super) choice: ChoiceId,
    /// Of the clause's variables, and then of the mode's free ones.
    pub(super) bindings: Vec<Binding>,
    /// Of the next statement.
    pub(super) position: Position,
    /// The innermost condition that the statement stands in, by the choice of its second branch.
    pub(super) condition: Option<ChoiceId>,
    pub(super) conditions: BTreeMap<ChoiceId, Condition>,
    /// The points that are still to be compiled, with the chains of choices that arrive at each.
    /// They are taken in order of position, so that all the arrivals are known.
    pub(super) waiting: BTreeMap<Point, BTreeMap<ChoiceId, Target>>,
}

impl<'a, 'c> ClauseWriter<'a, 'c> {
    pub(super) fn new(
        code: &'a mut Assembler<'c>,
        call_graph: &'a mut CallGraph,
        signature: &'a Signature,
        clause: &'a Clause,
    ) -> Self {
        code.start_clause();
        let variables = 0..clause.lifetimes.len() + signature.free;
        let bindings = variables.map(|index| Binding::Free(Variable(index))).collect();
        Self {
            code,
            call_graph,
            signature,
            clause,
            choices: Choices::new(),
            choice: ChoiceId::NONE,
            bindings,
            position: 0,
            condition: None,
            conditions: BTreeMap::new(),
            waiting: BTreeMap::new(),
        }
    }

    /// Where the present point fails to.
    pub(super) fn failure(&self) -> Target {
        self.choices.retry(self.choice)
    }

    pub(super) fn fail(&mut self) {
        self.code.jump(self.failure());
    }

    pub(super) fn add_choice(&mut self, retry: Target, alternative: Alternative) {
        self.choice = self.choices.add(self.choice, retry, alternative);
    }

    /// Adds a choice, whose next alternative `retry` takes. That code is passed over on the way in,
    /// and falls through to what follows.
    pub(super) fn add_choice_with(
        &mut self,
        alternative: Alternative,
        retry: impl FnOnce(&mut Self),
    ) {
        let (again, onward) = (self.code.target(), self.code.target());
        self.code.expect_jumps_to(again);
        self.code.jump(onward);
        self.code.place(again);
        retry(self);
        self.code.place(onward);
        self.add_choice(again, alternative);
    }

    /// Drops the choices that follow this one.
    pub(super) fn cut(&mut self, barrier: ChoiceId) {
        self.choices.cut(self.code, self.choice, barrier);
        self.choice = barrier;
    }

    pub(super) fn resolve(&self, leaf: &Leaf) -> Resolved {
        self.follow_binding(as_written(leaf))
    }

    pub(super) fn resolve_parameter(&self, parameter: Parameter) -> Resolved {
        self.follow_binding(self.as_passed(parameter))
    }

    /// The mode's free variables come after the clause's own.
    fn as_passed(&self, parameter: Parameter) -> Resolved {
        match parameter {
            Parameter::Input(input) => Resolved::Bound(Operand::in_local(input.local, input.sort)),
            Parameter::Free(index) => Resolved::Free(Variable(self.clause.lifetimes.len() + index)),
            Parameter::Cell(index) => Resolved::Cell(CellId::InPattern(index)),
        }
    }

    /// The head and the tail of a cell, whose variables are yet to be [followed](Self::follow_binding).
    pub(super) fn parts_of(&self, cell: CellId) -> [Resolved; 2] {
        match cell {
            CellId::InClause(index) => self.clause.cells[index].each_ref().map(as_written),
            CellId::InPattern(index) => {
                self.signature.pattern.cells[index].map(|it| self.as_passed(it))
            }
        }
    }

    pub(super) fn follow_binding(&self, term: Resolved) -> Resolved {
        let Resolved::Free(variable) = term else { return term };
        match self.bindings[variable.0] {
            Binding::Bound(local, sort) => Resolved::Bound(Operand::in_local(local, sort)),
            Binding::Free(representative) => Resolved::Free(representative),
            Binding::Cell(cell) => Resolved::Cell(cell),
            Binding::Dead => term,
        }
    }

    /// The variables in these cells, and in the cells that those stand for.
    pub(super) fn variables_in(&mut self, mut cells: Vec<CellId>) -> Vec<Variable> {
        let (mut variables, mut seen) = (Vec::new(), BTreeSet::new());
        while let Some(cell) = cells.pop() {
            if !seen.insert(cell) {
                continue;
            }
            for part in self.parts_of(cell) {
                if let Resolved::Free(variable) = part {
                    variables.push(variable);
                }
                if let Resolved::Cell(inner) = self.follow_binding(part) {
                    cells.push(inner);
                }
            }
        }
        self.code.charge(seen.len());
        variables
    }

    /// The representative of each unbound variable in a term.
    pub(super) fn free_in(&mut self, term: &Resolved) -> Vec<Variable> {
        let variables = match *term {
            Resolved::Bound(_) => return Vec::new(),
            Resolved::Free(representative) => return vec![representative],
            Resolved::Cell(cell) => self.variables_in(vec![cell]),
        };
        let free = |it| {
            if let Resolved::Free(it) = self.follow_binding(Resolved::Free(it)) {
                Some(it)
            } else {
                None
            }
        };
        variables.into_iter().filter_map(free).collect()
    }

    /// Pushes the values of expressions. It is `false` if that is sure to raise an error.
    pub(super) fn evaluate(&mut self, tokens: &[Token]) -> bool {
        self.code.charge(tokens.len());
        tokens.iter().all(|token| {
            match token {
                Token::Leaf(leaf) => match self.resolve(leaf) {
                    Resolved::Bound(operand) => self.code.push_as(&operand, Sort::Number),
                    Resolved::Free(_) => self.code.raise(Error::new(ErrorKind::Instantiation)),
                    Resolved::Cell(_) => self.code.raise(Error::not_evaluable("[|]", 2)),
                },
                Token::Mode(direction) => self.code.emitter.mode(Instruction::SetMode(*direction)),
                Token::Apply(operation) => self.code.emitter.apply(*operation),
                Token::Error(error) => self.code.raise(error.clone()),
                Token::Opaque => self.code.raise(Error::new(ErrorKind::NotEvaluable)),
            }
            self.code.is_reachable()
        })
    }

    /// Pops a value into a variable's own local, and binds it to that.
    pub(super) fn store(&mut self, representative: Variable, sort: Sort) -> Local {
        let local = self.code.local(Content::Variable(representative));
        self.code.emit(Instruction::Store(local));
        self.bind(representative, Binding::Bound(local, sort));
        local
    }

    pub(super) fn bind(&mut self, representative: Variable, binding: Binding) {
        self.rebind(Binding::Free(representative), binding);
    }

    pub(super) fn rebind(&mut self, old: Binding, new: Binding) {
        self.bindings.iter_mut().filter(|it| **it == old).for_each(|it| *it = new);
        self.code.charge(self.bindings.len() / 16);
    }
}

fn as_written(leaf: &Leaf) -> Resolved {
    match *leaf {
        Leaf::Number(ref number) => Resolved::Bound(Operand::Constant(number.clone())),
        Leaf::Empty => Resolved::Bound(Operand::Empty),
        Leaf::Variable(variable) => Resolved::Free(variable),
        Leaf::Cell(index) => Resolved::Cell(CellId::InClause(index)),
    }
}
