//! Answers goals, keeping the flags and the inputs from one to the next.

use std::collections::HashMap;

use wamalu::text::{ReadError, Term, Tree};
use wamalu::{Evaluable, Flags, Limits, Number, Unit};

use crate::arguments::{Mode, Options};
use crate::functions::Functions;
use crate::library::Library;
use crate::plan::Plan;
use crate::report::{Answer, Halt, Problem};
use crate::solver::Solver;
use crate::terms::{Binding, Terms};
use crate::{flag_goals, hints, listing, remainders, solutions};

/// The [patience](Terms::patience) for a goal that is only tried, to test a hint.
const TRIAL_PATIENCE: u64 = 32;

pub struct Session {
    pub unit: Unit,
    pub library: Library,
    mode: Mode,
    functions: Functions,
    inputs: HashMap<String, Number>,
}

impl Session {
    pub fn new(options: &Options) -> Result<Self, Halt> {
        let plain = if options.iso { Flags::ISO } else { Flags::DEFAULT };
        let mut unit = Unit::new(options.dialect.unwrap_or(plain));
        unit.set_limits(
            Limits::DEFAULT.with_max_bits(options.max_bits).with_max_stack(options.max_stack),
        );
        for (name, value) in &options.flags {
            flag_goals::assign(unit.flags_mut(), name, value).map_err(|(error, cause)| {
                let advice =
                    if value.contains('=') { "; give each flag its own --flag" } else { "" };
                Halt::Usage(format!("--flag {name}={value}: {error}: {cause}{advice}"))
            })?;
        }
        if options.mode == Mode::Jit {
            enable_native_code(&mut unit)?;
        }
        let functions = Functions::declare(&mut unit);
        let mut library = Library::default();
        options.files.iter().try_for_each(|file| library.load(&unit, file))?;
        let inputs = HashMap::new();
        let mut session = Self { unit, library, mode: options.mode, functions, inputs };
        for (name, expression) in &options.inputs {
            session.add_input(name, expression)?;
        }
        Ok(session)
    }

    fn add_input(&mut self, name: &str, expression: &str) -> Result<(), Halt> {
        let option = format!("--let {name}");
        let is_variable = |name: &str| {
            name != "_" && self.read(name).is_ok_and(|tree| tree.variables() == [name])
        };
        let is_another =
            |part: &str| part.split_once('=').is_some_and(|it| is_variable(it.0.trim()));
        let cause = if !is_variable(name) {
            "the name must be a Prolog variable, which starts with a capital letter"
        } else if self.read(expression).is_ok_and(|tree| self.is_expression(&tree))
            || !expression.split([',', ';', ' ']).skip(1).any(is_another)
        {
            let value = self.value_of_option(&option, expression)?;
            self.inputs.insert(name.to_owned(), value);
            return Ok(());
        } else {
            "give each variable its own --let"
        };
        Err(Halt::Usage(format!("{option}: {cause}")))
    }

    /// The value of an expression that an option holds.
    pub fn value_of_option(&mut self, option: &str, text: &str) -> Result<Number, Halt> {
        let value = self.read_typed(text).and_then(|tree| match self.prepare(&tree)? {
            (Plan::Expression(node), mut solver) => solver.value(node),
            _ => Err(Problem::expression_expected(text)),
        });
        value.map_err(|problem| {
            let problem = self.with_hints(problem, text);
            Halt::Usage(format!("{option}: {}: {}", problem.formal, problem.explain(text, 1)))
        })
    }

    pub fn read(&self, text: &str) -> Result<Tree, ReadError> {
        Tree::parse_with(text, self.unit.flags(), self.unit.limits())
    }

    pub fn read_typed(&self, text: &str) -> Result<Tree, Problem> {
        without_percent_operator(self.read(text)?, text)
    }

    pub fn is_goal(&self, tree: &Tree) -> bool {
        Plan::new(tree, &self.unit, &self.library).is_ok()
    }

    fn is_expression(&self, tree: &Tree) -> bool {
        matches!(Plan::new(tree, &self.unit, &self.library), Ok(Plan::Expression(_)))
    }

    /// What to print for a goal, given what reading its text gave.
    pub fn answer(
        &mut self,
        text: &str,
        read: Result<Tree, ReadError>,
        is_typed: bool,
    ) -> Result<Answer, Problem> {
        let tree = read.map_err(Problem::from).and_then(|tree| {
            if is_typed { without_percent_operator(tree, text) } else { Ok(tree) }
        });
        let answer = tree.and_then(|tree| self.answer_tree(&tree, u64::MAX));
        answer.map_err(|problem| self.with_hints(problem, text))
    }

    pub fn listing(&mut self, text: &str) -> Result<String, Problem> {
        let tree = self.read_typed(text)?;
        let (plan, mut solver) = self.prepare(&tree)?;
        Ok(listing::of(&plan, &mut solver)?.trim_end().to_owned())
    }

    /// What a goal asks for, and a solver that has the values that `--let` gives.
    pub fn prepare<'a>(&mut self, tree: &'a Tree) -> Result<(Plan<'a>, Solver<'_, 'a>), Problem> {
        let Self { unit, library, mode, functions, inputs } = self;
        let (plan, mut terms) =
            (Plan::new(tree, unit, library)?, Terms::new(tree, unit, *functions));
        for (binding, name) in terms.bindings.iter_mut().zip(tree.variables()) {
            *binding = inputs.get(name).cloned().map_or(Binding::Free, Binding::Number);
        }
        Ok((plan, Solver { unit, library, mode: *mode, terms, warning: None }))
    }

    fn answer_tree(&mut self, tree: &Tree, patience: u64) -> Result<Answer, Problem> {
        let (plan, mut solver) = self.prepare(tree)?;
        solver.terms.patience = patience;
        let line = match plan {
            Plan::Expression(node) => {
                if remainders::may_stray(&solver.terms) {
                    solver.warning =
                        remainders::in_expression(solver.unit, &mut solver.terms, node);
                }
                solver.value(node)?.display(solver.unit.flags()).to_string()
            }
            Plan::Steps(steps) => solutions::line(&mut solver, &steps)?,
        };
        Ok(Answer { line, warning: solver.warning.or_else(|| hints::idle_rounding(tree)) })
    }

    fn with_hints(&mut self, problem: Problem, text: &str) -> Problem {
        let (flags, mode) = (*self.unit.flags(), std::mem::replace(&mut self.mode, Mode::Term));
        let problem = hints::advise(problem, text, flags, |mended, flags| {
            *self.unit.flags_mut() = flags;
            self.read(mended).is_ok_and(|tree| self.answer_tree(&tree, TRIAL_PATIENCE).is_ok())
        });
        (*self.unit.flags_mut(), self.mode) = (flags, mode);
        problem
    }
}

/// Where people seldom write comments, `5 % 2` is refused and not 5.
fn without_percent_operator(tree: Tree, text: &str) -> Result<Tree, Problem> {
    match tree.open_comment() {
        Some(comment) if reads_as_arithmetic(&text[comment.start + 1..comment.end]) => {
            Err(Problem::new(
                "syntax_error(comment_as_operator)",
                "`%` starts a comment in Prolog; write `mod` or `rem` for a remainder",
                comment.start..comment.start + 1,
            ))
        }
        _ => Ok(tree),
    }
}

#[cfg(feature = "jit")]
fn enable_native_code(unit: &mut Unit) -> Result<(), Halt> {
    if wamalu::jit::enable(unit, wamalu::jit::When::AtOnce) != wamalu::Backend::Native {
        crate::report::to_standard_error("wamalu: this system runs no native code; interpreting\n");
    }
    Ok(())
}

#[cfg(not(feature = "jit"))]
fn enable_native_code(_: &mut Unit) -> Result<(), Halt> {
    Err(Halt::Usage(
        "--mode jit: this build has no native code; build with `--features jit`".into(),
    ))
}

/// Whether the text of a comment looks like the rest of a formula rather than words.
fn reads_as_arithmetic(comment: &str) -> bool {
    let is_evaluable = |tree: Tree| match tree.term(tree.root()) {
        Term::Compound(name, arguments) if Evaluable::built_in(name, arguments.len()).is_some() => {
            true
        }
        Term::Compound(_, arguments) => !arguments.is_empty() && !tree.variables().is_empty(),
        _ => true,
    };
    comment.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '(')
        || Tree::parse(comment, &Limits::DEFAULT).is_ok_and(is_evaluable)
}
