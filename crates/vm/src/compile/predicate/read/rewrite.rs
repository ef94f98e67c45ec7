//! Control constructs and the library's meta-predicates, as the statements that they come to.

use alloc::vec;
use alloc::vec::Vec;

use wamalu_opcode::{BuiltIn, Operation};

use crate::compile::predicate::clause::{
    Clause, Construct, Functor, Leaf, Statement, Token, Variable,
};
use crate::compile::predicate::library::{Relation, TermTest};

/// A piece of a body that is still to be read from terms of type `T`.
pub(super) enum Piece<T> {
    Goal(T),
    /// A goal that is an argument. It is fetched only when its turn comes, as hosts are promised.
    Argument(T, usize),
    /// The end of a fold, whose result is the last argument of this term.
    Result(T, Fold),
    /// Unifies a value with the last argument of this term, which is a `findall/3`.
    Found(T, Leaf),
    Statement(Statement),
    /// The first branch of a construct starts.
    Open(Construct),
    /// Its second branch starts.
    Else,
    /// Its second branch is over.
    Close,
}

pub(super) type Pieces<T> = Vec<Piece<T>>;

pub(super) fn construct<T>(construct: Construct, first: Pieces<T>, second: Pieces<T>) -> Pieces<T> {
    let first = [Piece::Open(construct)].into_iter().chain(first);
    first.chain([Piece::Else]).chain(second).chain([Piece::Close]).collect()
}

pub(super) fn conditional<T>(
    arrow: Construct,
    mut condition: Pieces<T>,
    success: Pieces<T>,
    failure: Pieces<T>,
) -> Pieces<T> {
    condition.push(Piece::Statement(Statement::Then));
    condition.extend(success);
    construct(arrow, condition, failure)
}

pub(super) fn fail<T>() -> Pieces<T> {
    statements([Statement::Fail])
}

pub(super) fn not<T>(goals: Pieces<T>) -> Pieces<T> {
    conditional(Construct::If, goals, fail(), vec![])
}

fn statements<T>(statements: impl IntoIterator<Item = Statement>) -> Pieces<T> {
    statements.into_iter().map(Piece::Statement).collect()
}

fn integer(value: i64) -> Leaf {
    Leaf::Number(value.into())
}

/// The term `findall(Template, Goal, _)`, which is a failure-driven loop that gathers backward. Lists
/// never change, so an answer needs no copy.
pub(super) fn find_all<T: Clone>(clause: &mut Clause, term: &T, template: Leaf) -> Pieces<T> {
    let (gathered, found) = (clause.add_variable(), Leaf::Variable(clause.add_variable()));
    let mut round = vec![Piece::Argument(term.clone(), 1)];
    round.extend(statements([Statement::Gather(gathered, template), Statement::Fail]));
    let reverse = Functor { name: "$wamalu:reverse".into(), arity: 3 };
    let reverse =
        Statement::Call(reverse, vec![Leaf::Variable(gathered), Leaf::Empty, found.clone()]);
    let mut pieces = statements([Statement::Unify(Leaf::Variable(gathered), Leaf::Empty)]);
    pieces.extend(not(round));
    pieces.extend([Piece::Statement(reverse), Piece::Found(term.clone(), found)]);
    pieces
}

/// An `aggregate_all/3`, which is a failure-driven loop around a variable of its own.
pub(super) struct Fold {
    total: Variable,
    /// For a maximum or a minimum, a variable that is 1 once there has been an answer, and else 0.
    is_started: Option<Variable>,
    /// The expression, if it is only a variable or a number.
    leaf: Option<Leaf>,
}

impl Fold {
    /// The loop for the term `aggregate_all(_, Goal, _)`, which combines the values of an expression
    /// by an operation.
    pub(super) fn pieces<T: Clone>(
        clause: &mut Clause,
        term: &T,
        operation: BuiltIn,
        expression: Vec<Token>,
    ) -> Pieces<T> {
        let leaf =
            if let [Token::Leaf(leaf)] = &expression[..] { Some(leaf.clone()) } else { None };
        let (total, value) = (clause.add_variable(), Leaf::Variable(clause.add_variable()));
        let is_started = (operation != BuiltIn::Add).then(|| clause.add_variable());
        let assign = |variable, leaf| Statement::Assign(variable, vec![Token::Leaf(leaf)]);
        let mut step = vec![Token::Leaf(Leaf::Variable(total)), Token::Leaf(value.clone())];
        if clause.reverses_operands {
            step.reverse();
        }
        step.push(Token::Apply(Operation::BuiltIn(operation)));
        let combine = statements([Statement::Assign(total, step)]);

        let mut round = vec![Piece::Argument(term.clone(), 1)];
        round.push(Piece::Statement(Statement::Is(value.clone(), expression)));
        round.extend(match is_started {
            None => combine,
            Some(flag) => {
                let start = [assign(total, value), assign(flag, integer(1))];
                conditional(Construct::If, is_set(flag), combine, statements(start))
            }
        });
        round.extend(fail());

        let variables = [total].into_iter().chain(is_started);
        let mut pieces = statements(variables.map(|it| assign(it, integer(0))));
        pieces.extend(not(round));
        pieces.push(Piece::Result(term.clone(), Self { total, is_started, leaf }));
        pieces
    }

    pub(super) fn result<T>(self, result: Leaf) -> Pieces<T> {
        let give = |value| Statement::Unify(result.clone(), value);
        let total = statements([give(Leaf::Variable(self.total))]);
        let Some(flag) = self.is_started else { return total };
        // With no answers SWI-Prolog unifies the result with the expression itself, and then
        // fails if it is still unbound.
        let unevaluated = self.leaf.map_or_else(fail, |leaf| {
            let is_bound = Statement::Library(Relation::Test(TermTest::Bound), vec![leaf.clone()]);
            statements([give(leaf), is_bound])
        });
        conditional(Construct::If, is_set(flag), total, unevaluated)
    }
}

fn is_set<T>(flag: Variable) -> Pieces<T> {
    statements([Statement::Unify(Leaf::Variable(flag), integer(1))])
}
