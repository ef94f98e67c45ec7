//! Answers goals, keeping the flags and the inputs from one to the next.

use std::collections::HashMap;
use std::io::{self, Write};

use wamalu::text::{ReadError, Term, Tree};
use wamalu::{ErrorKind, Evaluable, Flags, Limits, Number, Unit};

use crate::arguments::{Mode, Options};
use crate::console::hints;
use crate::console::report::{Ending, Halt, Origin, Printer, Problem};
use crate::load::loader;
use crate::solve::flag_goals;
use crate::solve::plan::Plan;
use crate::solve::predicates::Predicates;
use crate::solve::search::Search;
use crate::solve::solver::Solver;
use crate::terms::functions::Functions;
use crate::terms::host::Terms;
use crate::terms::watch::Watch;

/// How many interrupt checks a goal may pass when it is only tried, to test a hint.
const TRIAL_CHECKS: u64 = 32;

/// Each flag that is tried compiles the goal's predicates anew, so large ones get no advice.
const TRIAL_NODES: u64 = 1 << 14;

pub struct Session {
    pub unit: Unit,
    /// For a [`Watch`] to compute on.
    spare: Unit,
    pub library: Predicates,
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
        let library = loader::load(&mut unit, &options.files)?;
        let (spare, inputs) = (unit.clone(), HashMap::new());
        let mut session = Self { unit, spare, library, mode: options.mode, functions, inputs };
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
        } else if self.read_expression(expression).is_ok()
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
        let value = self.read_expression(text).and_then(|tree| self.solver(&tree).value());
        value.map_err(|problem| {
            let problem = self.with_hints(problem, text);
            Halt::Usage(format!("{option}: {}: {}", problem.formal, problem.explain(text, 1)))
        })
    }

    pub fn read(&self, text: &str) -> Result<Tree, ReadError> {
        self.library.read(&self.unit, text)
    }

    pub fn read_typed(&self, text: &str) -> Result<Tree, Problem> {
        without_percent_operator(self.read(text)?, text)
    }

    pub fn read_expression(&self, text: &str) -> Result<Tree, Problem> {
        let tree = self.read_typed(text)?;
        let Plan::Expression = self.plan(&tree)? else {
            let cause = "this must be an expression, not a goal";
            return Err(Problem::new("syntax_error(expression_expected)", cause, 0..text.len()));
        };
        Ok(tree)
    }

    pub fn plan(&self, tree: &Tree) -> Result<Plan, Problem> {
        Plan::new(tree, &self.unit, &self.library)
    }

    /// With the values that `--let` gives.
    fn terms<'a>(&self, tree: &'a Tree) -> Terms<'a> {
        let mut terms = Terms::new(tree, &self.unit, self.functions);
        terms.host.bindings =
            tree.variables().iter().map(|it| self.inputs.get(it).cloned()).collect();
        terms
    }

    pub fn solver<'a>(&'a mut self, tree: &'a Tree) -> Solver<'a> {
        let terms = self.terms(tree);
        Solver::new(&mut self.unit, &mut self.library, self.mode, terms)
    }

    fn search<'a>(&'a mut self, tree: &'a Tree) -> Result<Search<'a>, Problem> {
        let (plan, mut terms) = (self.plan(tree)?, self.terms(tree));
        terms.watch = Watch::new(&mut self.unit, &mut self.spare, tree, &terms.host.bindings);
        Ok(Search::new(plan, Solver::new(&mut self.unit, &mut self.library, self.mode, terms)))
    }

    /// Prints a goal's line, given what reading its text gave.
    pub fn answer(
        &mut self,
        text: &str,
        read: Result<Tree, ReadError>,
        origin: Origin<'_>,
        printer: &mut Printer,
    ) -> io::Result<()> {
        let tree = read.map_err(Problem::from).and_then(|tree| {
            if origin.is_typed { without_percent_operator(tree, text) } else { Ok(tree) }
        });
        let ending = match tree {
            Ok(tree) => {
                self.search(&tree).map_or_else(|it| Ok(Err(it)), |it| print_answers(it, printer))?
            }
            Err(problem) => Err(problem),
        };
        printer.end(ending.map_err(|problem| self.with_hints(problem, text)), text, origin)
    }

    fn with_hints(&mut self, problem: Problem, text: &str) -> Problem {
        let (flags, limits) = (*self.unit.flags(), *self.unit.limits());
        self.unit.set_limits(limits.with_max_nodes(TRIAL_NODES));
        let mut is_too_large = false;
        let problem = hints::advise(problem, text, flags, |mended, flags| {
            *self.unit.flags_mut() = flags;
            !is_too_large
                && (self.try_out(mended))
                    .inspect_err(|it| is_too_large = it.kind == Some(ErrorKind::TermSize))
                    .is_ok()
        });
        *self.unit.flags_mut() = flags;
        self.unit.set_limits(limits);
        problem
    }

    fn try_out(&mut self, goal: &str) -> Result<(), Problem> {
        let tree = self.read(goal)?;
        let mut search = self.search(&tree)?;
        (search.solver.mode, search.solver.terms.checks_left) = (Mode::Term, TRIAL_CHECKS);
        while search.next_answer()?.is_some() {}
        Ok(())
    }
}

fn print_answers(mut search: Search<'_>, printer: &mut Printer) -> io::Result<Ending> {
    while let Some(answer) = search.next_answer().transpose() {
        match answer {
            Ok(answer) => printer.answer(answer)?,
            Err(problem) => return Ok(Err(problem)),
        }
        // The next answer may be long in coming.
        if !search.is_finished() {
            printer.output.flush()?;
        }
    }
    Ok(Ok(search.solver.terms.warning.or_else(|| hints::idle_rounding(search.solver.terms.tree))))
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
        crate::console::report::to_standard_error(
            "wamalu: this system runs no native code; interpreting\n",
        );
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
