//! Carries out a plan, in the mode that was asked for, or lists its code.

use wamalu::text::NodeId;
use wamalu::{Error, Expression, Goal, Number, Outcome, Predicate, Program, Unit};

use crate::arguments::Mode;
use crate::library::Library;
use crate::plan::{Call, Plan, Step};
use crate::report::Problem;
use crate::terms::Terms;

pub struct Solver<'s, 'a> {
    pub unit: &'s mut Unit,
    pub library: &'s mut Library,
    pub mode: Mode,
    pub terms: Terms<'a>,
}

impl Solver<'_, '_> {
    pub fn value(&mut self, expression: NodeId) -> Result<Number, Problem> {
        let answer = if self.mode == Mode::Term {
            self.unit.evaluate(&mut self.terms, &expression)
        } else {
            let (code, registers) = (self.compile_expression(expression)?, self.terms.registers());
            self.unit.run_expression(&code, &mut self.terms, &registers)
        };
        answer.map_err(|error| {
            self.locate(&error, |it| it.unit.evaluate(&mut it.terms, &expression).err())
        })
    }

    /// Whether the steps all succeed.
    pub fn solve(&mut self, steps: &[Step<'_>]) -> Result<bool, Problem> {
        for step in steps {
            let succeeded = match step {
                Step::Arithmetic(goals) => self.arithmetic(goals)?,
                Step::Call(call) => self.call(*call)?,
            };
            if !succeeded {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn listing(&mut self, plan: &Plan<'_>) -> Result<String, Problem> {
        let tree = self.terms.tree;
        let names: Vec<_> = tree.variables().iter().map(String::as_str).collect();
        let steps = match plan {
            Plan::Expression(node) => {
                return Ok(self.compile_expression(*node)?.listing(&names).to_string());
            }
            Plan::Steps(steps) => steps,
        };
        let mut listing = String::new();
        for step in steps {
            // What a step binds is an input of the calls after it.
            let bound: Vec<_> = match step {
                Step::Arithmetic(goals) => {
                    listing += &self.compile(goals)?.listing(&names).to_string();
                    goals
                        .iter()
                        .filter_map(
                            |goal| if let Goal::Is(left, _) = goal { Some(*left) } else { None },
                        )
                        .collect()
                }
                Step::Call(call) => {
                    listing += &self.predicate(*call)?.0.listing(&[]).to_string();
                    call.arguments.to_vec()
                }
            };
            for index in
                bound.into_iter().filter_map(|node| self.terms.variable(node)).collect::<Vec<_>>()
            {
                self.terms.bindings[index] = Some(Number::default());
            }
        }
        Ok(listing)
    }

    /// With every variable as a run-time input.
    pub fn compile_expression(&mut self, node: NodeId) -> Result<Expression, Problem> {
        let code = self
            .terms
            .while_unbound(|terms| self.unit.compile_expression(terms, &node, Terms::register_of));
        code.map_err(|error| Problem::raised(&error, self.terms.tree, None))
    }

    fn compile(&mut self, goals: &[Goal<NodeId>]) -> Result<Program, Problem> {
        let code =
            self.terms.while_unbound(|terms| self.unit.compile(terms, goals, Terms::register_of));
        code.map_err(|error| Problem::raised(&error, self.terms.tree, None))
    }

    fn arithmetic(&mut self, goals: &[Goal<NodeId>]) -> Result<bool, Problem> {
        let before = self.terms.bindings.clone();
        let answer = if self.mode == Mode::Term {
            self.unit.solve(&mut self.terms, goals)
        } else {
            let (code, mut registers) = (self.compile(goals)?, self.terms.registers());
            self.unit.run(&code, &mut self.terms, &mut registers)
        };
        answer.map_err(|error| {
            self.terms.bindings = before;
            self.locate(&error, |it| it.unit.solve(&mut it.terms, goals).err())
        })
    }

    /// Bytecode keeps no positions, but a walk over the term meets the same error and knows where.
    fn locate(
        &mut self,
        error: &Error<NodeId>,
        walk: impl FnOnce(&mut Self) -> Option<Error<NodeId>>,
    ) -> Problem {
        let node = error.subterm().copied().or_else(|| walk(self)?.subterm().copied());
        Problem::raised(error, self.terms.tree, node)
    }

    /// With its arguments, of which it takes each unbound variable once.
    fn predicate(&mut self, call: Call<'_>) -> Result<(Predicate, Vec<NodeId>), Problem> {
        let sharing: Vec<_> = call.arguments.iter().map(|&node| self.terms.unbound(node)).collect();
        let predicate = self.library.predicate(
            self.unit,
            call.name,
            &sharing,
            self.terms.tree.span(call.node),
        )?;
        let is_new = |&(index, _): &(usize, _)| {
            sharing[index].is_none() || !sharing[..index].contains(&sharing[index])
        };
        Ok((
            predicate,
            call.arguments.iter().copied().enumerate().filter(is_new).map(|it| it.1).collect(),
        ))
    }

    fn call(&mut self, call: Call<'_>) -> Result<bool, Problem> {
        let ((predicate, mut arguments), tree) = (self.predicate(call)?, self.terms.tree);
        match self.unit.call(&predicate, &mut self.terms, &mut arguments) {
            Ok(Outcome::True) => Ok(true),
            Ok(Outcome::False) => Ok(false),
            Ok(Outcome::Unfit) => {
                let explanation =
                    "each argument must be a number or a variable; compute it first with `is`";
                Err(Problem::not_arithmetic(
                    call.name,
                    call.arguments.len(),
                    explanation,
                    tree.span(call.node),
                ))
            }
            Err(error) => Err(Problem::raised(&error, tree, Some(call.node))),
        }
    }
}
