//! Copies a host's clause, in one walk from left to right.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use wamalu_opcode::{BuiltIn, Comparison, Operation, Register};
use wamalu_value::{Flags, FloatSpecials, FloatZero, Rules};

use super::mapping::Loop;
use super::rewrite::{self, Fold, Piece, Pieces};
use crate::compile::predicate::clause::{
    Clause, Construct, Functor, Leaf, Position, Statement, Token, Variable,
};
use crate::compile::predicate::library::{
    Extent, LibraryPredicate, Mapping, Meaning, MetaPredicate,
};
use crate::compile::predicate::refusal::Reason;
use crate::host::{
    Culprit, Declarations, Error, ErrorKind, Host, List, NodeBudget, View, Visitor, walk,
};

/// A clause, and the loops that it calls.
pub(super) type Copied = (Clause, Vec<Loop>);

/// The predicate and its clause, unless the term is no clause at all.
pub(super) fn read_clause<H: Host>(
    (rules, declared): (&Rules, &Declarations),
    library: Extent,
    host: &mut H,
    term: &H::Term,
    register_of: impl FnMut(&H, &H::Term) -> Register,
) -> Option<(Functor, Result<Copied, Reason>)> {
    // Numbers are kept as they are, for the flags at compile time to judge.
    let mut rules = *rules;
    rules.flags.float_zero = FloatZero::Signed;
    rules.flags.float_specials = FloatSpecials::Passed;
    let clause = Clause { reverses_operands: rules.flags.reverses_operands(), ..Clause::default() };
    let (variables, tokens) = Default::default();
    let copy = ClauseCopy { rules, declared, register_of, variables, clause, tokens };
    let budget = NodeBudget::new(&rules);
    Reader { host, library, budget, loops: Vec::new(), copy }.clause(term)
}

fn reason_for(kind: ErrorKind) -> Reason {
    if kind == ErrorKind::Interrupted { Reason::Interrupted } else { Reason::TooLarge }
}

struct Reader<'a, H, F> {
    host: &'a mut H,
    library: Extent,
    budget: NodeBudget,
    loops: Vec<Loop>,
    copy: ClauseCopy<'a, F>,
}

impl<H: Host, F: FnMut(&H, &H::Term) -> Register> Reader<'_, H, F> {
    fn clause(mut self, term: &H::Term) -> Option<(Functor, Result<Copied, Reason>)> {
        let outer = self.functor(term)?;
        let is_rule = match (&*outer.name, outer.arity) {
            (":-" | "?-", 1) | ("-->", 2) => return None,
            functor => functor == (":-", 2),
        };
        let head = if is_rule { self.host.argument(term, 0) } else { term.clone() };
        let predicate = self.functor(&head)?;
        let leaves: Result<_, _> =
            (0..predicate.arity).map(|it| self.argument(&head, it)).collect();
        let copied = leaves.and_then(|leaves| {
            self.copy.clause.head = leaves;
            if is_rule { self.body(self.host.argument(term, 1)) } else { Ok(()) }
        });
        Some((predicate, copied.map(|()| (self.copy.clause, self.loops))))
    }

    fn functor(&self, term: &H::Term) -> Option<Functor> {
        self.host.with_view(term, |view| {
            let (name, arity) = match view {
                View::Unknown { name, arity } => (name, arity),
                View::Evaluable(it) => (self.copy.declared.name_of(it)?, it.arity()),
                _ => return None,
            };
            Some(Functor { name: name.into(), arity })
        })
    }

    fn in_library(&self, predicate: &Functor) -> Option<LibraryPredicate> {
        self.library.find(&predicate.name, predicate.arity)
    }

    fn body(&mut self, body: H::Term) -> Result<(), Reason> {
        let mut pieces = vec![Piece::Goal(body)];
        // The statements that wait to be told where to go, innermost last.
        let mut open: Vec<Position> = Vec::new();
        while let Some(piece) = pieces.pop() {
            let clause = &mut self.copy.clause;
            match piece {
                Piece::Goal(goal) => pieces.extend(self.goal(goal)?.into_iter().rev()),
                Piece::Argument(term, it) => {
                    pieces.push(Piece::Goal(self.host.argument(&term, it)))
                }
                Piece::Result(term, fold) => {
                    pieces.extend(fold.result(self.argument(&term, 2)?).into_iter().rev())
                }
                Piece::Found(term, list) => {
                    pieces.push(Piece::Statement(Statement::Unify(self.argument(&term, 2)?, list)))
                }
                Piece::Statement(statement) => clause.push(statement),
                Piece::Open(construct) => {
                    open.push(clause.body.len());
                    clause.push(Statement::Fork(construct, 0));
                }
                Piece::Else => {
                    clause.push(Statement::Goto(0));
                    send_to_the_end(clause, open.pop());
                    open.push(clause.body.len() - 1);
                }
                Piece::Close => send_to_the_end(clause, open.pop()),
            }
        }
        Ok(())
    }

    fn goal(&mut self, goal: H::Term) -> Result<Pieces<H::Term>, Reason> {
        self.budget.spend(self.host).map_err(reason_for)?;
        let functor = self.functor(&goal).ok_or(Reason::NotAGoal)?;
        let part = |term: &H::Term, index| Piece::Argument(term.clone(), index);
        let conditional = |arrow, term: &H::Term, failure| {
            rewrite::conditional(arrow, vec![part(term, 0)], vec![part(term, 1)], failure)
        };
        let statement = match (&*functor.name, functor.arity) {
            (",", 2) => return Ok(vec![part(&goal, 0), part(&goal, 1)]),
            (";", 2) => {
                let (first, second) = (self.host.argument(&goal, 0), part(&goal, 1));
                return Ok(match self.functor(&first).as_ref().and_then(arrow) {
                    Some(arrow) => conditional(arrow, &first, vec![second]),
                    None => {
                        rewrite::construct(Construct::Or, vec![Piece::Goal(first)], vec![second])
                    }
                });
            }
            _ if let Some(arrow) = arrow(&functor) => {
                return Ok(conditional(arrow, &goal, rewrite::fail()));
            }
            ("\\+", 1) => return Ok(rewrite::not(vec![part(&goal, 0)])),
            ("true", 0) => return Ok(Vec::new()),
            ("!", 0) => Statement::Cut,
            ("fail" | "false", 0) => Statement::Fail,
            ("=", 2) => Statement::Unify(self.argument(&goal, 0)?, self.argument(&goal, 1)?),
            ("is", 2) => Statement::Is(self.argument(&goal, 0)?, self.expressions(&goal, &[1])?),
            (name, 2) if let Some(comparison) = Comparison::from_name(name) => {
                Statement::Compare(comparison, self.expressions(&goal, &[0, 1])?)
            }
            _ => match self.meta_call(&goal, &functor)? {
                Some(pieces) => return Ok(pieces),
                None => self.call(&goal, functor)?,
            },
        };
        Ok(vec![Piece::Statement(statement)])
    }

    /// What a call of one of the library's meta-predicates comes to. One that starts with a variable
    /// or a number is left as a call, since the program may define a predicate of that name.
    fn meta_call(
        &mut self,
        goal: &H::Term,
        functor: &Functor,
    ) -> Result<Option<Pieces<H::Term>>, Reason> {
        let meaning = self.in_library(functor).map(|it| it.meaning);
        let Some(Meaning::Meta(_) | Meaning::Mapping(_)) = meaning else { return Ok(None) };
        let position = usize::from(meaning == Some(Meaning::Meta(MetaPredicate::FindAll)));
        let first = self.host.argument(goal, position);
        let Some(inner) = self.functor(&first).filter(|_| !self.is_list(&first)) else {
            return Ok(None);
        };
        self.copy.clause.needs.push(functor.clone());
        let meta = match meaning {
            Some(Meaning::Meta(meta)) => meta,
            Some(Meaning::Mapping(mapping)) => {
                let call = self.mapping(mapping, (goal, functor), (&first, inner))?;
                return Ok(Some(vec![Piece::Statement(call)]));
            }
            _ => return Ok(None),
        };
        let mut goals = vec![Piece::Goal(first.clone())];
        Ok(Some(match meta {
            MetaPredicate::Not => rewrite::not(goals),
            MetaPredicate::Once => {
                rewrite::conditional(Construct::If, goals, vec![], rewrite::fail())
            }
            MetaPredicate::Ignore => rewrite::conditional(Construct::If, goals, vec![], vec![]),
            MetaPredicate::ForAll => {
                goals.extend(rewrite::not(vec![Piece::Argument(goal.clone(), 1)]));
                rewrite::not(goals)
            }
            MetaPredicate::FindAll => {
                let template = self.argument(goal, 0)?;
                rewrite::find_all(&mut self.copy.clause, goal, template)
            }
            MetaPredicate::AggregateAll => {
                let (operation, expression) = match (&*inner.name, inner.arity) {
                    ("count", 0) => (BuiltIn::Add, vec![Token::Leaf(Leaf::Number(1.into()))]),
                    ("sum", 1) => (BuiltIn::Add, self.expressions(&first, &[0])?),
                    ("max", 1) => (BuiltIn::Max, self.expressions(&first, &[0])?),
                    ("min", 1) => (BuiltIn::Min, self.expressions(&first, &[0])?),
                    _ => return Err(Reason::calls(functor)),
                };
                Fold::pieces(&mut self.copy.clause, goal, operation, expression)
            }
        }))
    }

    fn mapping(
        &mut self,
        mapping: Mapping,
        (term, library): (&H::Term, &Functor),
        (closure, goal): (&H::Term, Functor),
    ) -> Result<Statement, Reason> {
        let places =
            (0..goal.arity).map(|it| (closure, it)).chain((1..library.arity).map(|it| (term, it)));
        let arguments =
            places.map(|(term, index)| self.argument(term, index)).collect::<Result<_, _>>()?;
        let own = Loop { mapping, library: library.clone(), goal };
        let call = Statement::Call(own.predicate(), arguments);
        self.loops.push(own);
        Ok(call)
    }

    fn call(&mut self, goal: &H::Term, callee: Functor) -> Result<Statement, Reason> {
        let (mut leaves, mut relation) = (Vec::new(), None);
        for index in 0..callee.arity {
            let argument = self.host.argument(goal, index);
            if let Some(leaf) = self.leaf(&argument)? {
                leaves.push(leaf);
                continue;
            }
            let atom = self.functor(&argument).filter(|it| it.arity == 0);
            let known = atom.and_then(|it| self.in_library(&callee)?.with_atom(index, &it.name));
            relation = Some(known.ok_or_else(|| Reason::calls(&callee))?);
        }
        let Some(relation) = relation else { return Ok(Statement::Call(callee, leaves)) };
        self.copy.clause.needs.push(callee);
        Ok(Statement::Library(relation, leaves))
    }

    fn argument(&mut self, term: &H::Term, index: usize) -> Result<Leaf, Reason> {
        self.leaf(&self.host.argument(term, index))?.ok_or(Reason::NotANumber)
    }

    fn as_list(&self, term: &H::Term) -> Option<List<H::Term>> {
        (self.library == Extent::Lists).then(|| self.host.as_list(term))?
    }

    fn is_list(&self, term: &H::Term) -> bool {
        self.as_list(term).is_some()
    }

    /// `None` if some part of the term is no number, variable or list.
    fn leaf(&mut self, term: &H::Term) -> Result<Option<Leaf>, Reason> {
        // The terms that are still to be read, each with its cell and its place there.
        let mut parts = Vec::new();
        let Some(whole) = self.part(term, &mut parts)? else { return Ok(None) };
        while let Some((term, cell, place)) = parts.pop() {
            let Some(leaf) = self.part(&term, &mut parts)? else { return Ok(None) };
            self.copy.clause.cells[cell][place] = leaf;
        }
        Ok(Some(whole))
    }

    fn part(
        &mut self,
        term: &H::Term,
        parts: &mut Vec<(H::Term, usize, usize)>,
    ) -> Result<Option<Leaf>, Reason> {
        self.budget.spend(self.host).map_err(reason_for)?;
        Ok(match self.as_list(term) {
            None => {
                self.host.with_view(term, |view| self.copy.read_leaf(self.host, term, view)).ok()
            }
            Some(List::Empty) => Some(Leaf::Empty),
            Some(List::Cell { head, tail }) => {
                let cell = self.copy.clause.cells.len();
                parts.extend([(tail, cell, 1), (head, cell, 0)]);
                Some(self.copy.clause.add_cell(Leaf::Empty, Leaf::Empty))
            }
        })
    }

    /// These arguments of a term, one after the other.
    fn expressions(&mut self, term: &H::Term, sides: &[usize]) -> Result<Vec<Token>, Reason> {
        let walked = sides.iter().try_for_each(|&side| {
            let expression = self.host.argument(term, side);
            walk(self.host, &expression, &mut self.budget, &mut self.copy)
        });
        if let Err(error) = walked {
            // The engine may be able to evaluate a term that the unit cannot even look into.
            let is_opaque = matches!(error.culprit(), Some(Culprit::Term(_)));
            match error.kind() {
                // It does not matter where the flags make an error of an earlier number.
                _ if is_opaque && self.copy.tokens.iter().any(Token::is_special) => {
                    self.copy.tokens.push(Token::Opaque)
                }
                _ if is_opaque => return Err(Reason::NotANumber),
                ErrorKind::Interrupted | ErrorKind::TermSize | ErrorKind::CyclicTerm => {
                    return Err(reason_for(error.kind()));
                }
                _ => self.copy.tokens.push(Token::Error(error.filter_terms(|_| None))),
            }
        }
        Ok(mem::take(&mut self.copy.tokens))
    }
}

fn arrow(functor: &Functor) -> Option<Construct> {
    match (&*functor.name, functor.arity) {
        ("->", 2) => Some(Construct::If),
        ("*->", 2) => Some(Construct::SoftIf),
        _ => None,
    }
}

/// Makes a statement go to the one that is pushed next.
fn send_to_the_end(clause: &mut Clause, waiting: Option<Position>) {
    let end = clause.body.len();
    if let Some(Statement::Fork(_, target) | Statement::Goto(target)) =
        waiting.map(|it| &mut clause.body[it])
    {
        *target = end;
    }
}

/// The clause so far, and the expression that is being walked.
struct ClauseCopy<'a, F> {
    rules: Rules,
    declared: &'a Declarations,
    register_of: F,
    variables: BTreeMap<Register, Variable>,
    clause: Clause,
    tokens: Vec<Token>,
}

impl<F> ClauseCopy<'_, F> {
    fn read_leaf<H: Host>(
        &mut self,
        host: &H,
        term: &H::Term,
        view: View<'_>,
    ) -> Result<Leaf, Error<H::Term>>
    where
        F: FnMut(&H, &H::Term) -> Register,
    {
        let View::Unbound = view else {
            return view.into_number(term, &self.rules).map(Leaf::Number);
        };
        let variable = self.variables.entry((self.register_of)(host, term));
        Ok(Leaf::Variable(*variable.or_insert_with(|| self.clause.add_variable())))
    }
}

impl<H: Host, F: FnMut(&H, &H::Term) -> Register> Visitor<H> for ClauseCopy<'_, F> {
    fn setting(&self) -> (&Flags, &Declarations) {
        (&self.rules.flags, self.declared)
    }

    fn leaf(&mut self, host: &H, term: &H::Term, view: View<'_>) -> Result<(), Error<H::Term>> {
        self.read_leaf(host, term, view).map(|leaf| self.tokens.push(Token::Leaf(leaf)))
    }

    fn mode(&mut self, _: &H, term: &H::Term, view: View<'_>) -> Result<(), Error<H::Term>> {
        // A variable here would have to hold an atom, so it gets the clause refused.
        let view = if let View::Unbound = view { View::Other } else { view };
        view.into_direction(term, self.declared).map(|it| self.tokens.push(Token::Mode(it)))
    }

    fn operation(&mut self, _: &mut H, operation: Operation) -> Result<(), Error<H::Term>> {
        self.tokens.push(Token::Apply(operation));
        Ok(())
    }
}
