//! Answers goals, keeping the flags and the inputs from one to the next.

use std::collections::HashMap;

use wamalu::text::{Term, Tree};
use wamalu::{Evaluable, Flags, Limits, Number, Unit};

use crate::arguments::{Mode, Options};
use crate::flag_goals;
use crate::library::Library;
use crate::plan::Plan;
use crate::report::{Halt, Problem, success};
use crate::solver::Solver;
use crate::terms::Terms;

pub struct Session {
    pub unit: Unit,
    mode: Mode,
    library: Library,
    inputs: HashMap<String, Number>,
}

impl Session {
    pub fn new(options: &Options) -> Result<Self, Halt> {
        let mut unit = Unit::new(if options.iso { Flags::ISO } else { Flags::DEFAULT });
        unit.set_limits(Limits::DEFAULT.with_max_bits(options.max_bits));
        for (name, value) in &options.flags {
            unit.flags_mut().set(name, value).map_err(|error| {
                let cause = flag_goals::explain(&error, &Flags::DEFAULT);
                Halt::Usage(format!("--flag {name}={value}: {error}: {cause}"))
            })?;
        }
        if options.mode == Mode::Jit {
            enable_native_code(&mut unit)?;
        }
        let mut library = Library::default();
        options.files.iter().try_for_each(|file| library.load(&unit, file))?;
        let mut session = Self { unit, mode: options.mode, library, inputs: HashMap::new() };
        for (name, expression) in &options.inputs {
            let option = format!("--let {name}");
            if name == "_"
                || !Tree::parse(name, &Limits::DEFAULT)
                    .is_ok_and(|tree| tree.variables() == [name.as_str()])
            {
                let cause =
                    "the name must be a Prolog variable, which starts with a capital letter";
                return Err(Halt::Usage(format!("{option}: {cause}")));
            }
            let value = session.value_of_option(&option, expression)?;
            session.inputs.insert(name.clone(), value);
        }
        Ok(session)
    }

    /// The value of an expression that an option holds.
    pub fn value_of_option(&mut self, option: &str, text: &str) -> Result<Number, Halt> {
        let value = self.read_typed(text).and_then(|tree| match self.prepare(&tree)? {
            (Plan::Expression(node), mut solver) => solver.value(node),
            _ => Err(Problem::expression_expected(text)),
        });
        let Err(problem) = value else { return Ok(value.unwrap_or_default()) };
        Err(Halt::Usage(format!("{option}: {}: {}", problem.formal, problem.explain(text, 1))))
    }

    /// The line to print for a goal from a file.
    pub fn answer(&mut self, text: &str) -> Result<String, Problem> {
        self.answer_tree(Tree::parse(text, self.unit.limits())?)
    }

    /// The line to print for a goal from the command line or the prompt.
    pub fn answer_typed(&mut self, text: &str) -> Result<String, Problem> {
        self.answer_tree(self.read_typed(text)?)
    }

    pub fn listing(&mut self, text: &str) -> Result<String, Problem> {
        let tree = self.read_typed(text)?;
        let (plan, mut solver) = self.prepare(&tree)?;
        Ok(solver.listing(&plan)?.trim_end().to_owned())
    }

    /// Reads a goal where people seldom write comments, so that `5 % 2` is refused and not 5.
    pub fn read_typed(&self, text: &str) -> Result<Tree, Problem> {
        let tree = Tree::parse(text, self.unit.limits())?;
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

    /// What a goal asks for, and a solver that has the values that `--let` gives.
    pub fn prepare<'a>(&mut self, tree: &'a Tree) -> Result<(Plan<'a>, Solver<'_, 'a>), Problem> {
        let Self { unit, mode, library, inputs } = self;
        let (plan, mut terms) = (Plan::new(tree, unit, library)?, Terms::new(tree, unit));
        terms.bindings = tree.variables().iter().map(|name| inputs.get(name).cloned()).collect();
        Ok((plan, Solver { unit, library, mode: *mode, terms }))
    }

    fn answer_tree(&mut self, tree: Tree) -> Result<String, Problem> {
        if let Some(answer) = flag_goals::answer(&tree, self.unit.flags_mut()) {
            return answer;
        }
        let bindings = match self.prepare(&tree)? {
            (Plan::Expression(node), mut solver) => return Ok(solver.value(node)?.to_string()),
            (Plan::Steps(steps), mut solver) => {
                solver.solve(&steps)?.then_some(solver.terms.bindings)
            }
        };
        let Some(bindings) = bindings else { return Ok("false".to_owned()) };
        let results = tree
            .variables()
            .iter()
            .zip(&bindings)
            .filter(|(name, _)| !self.inputs.contains_key(*name));
        Ok(success(results.filter_map(|(name, value)| Some((name.as_str(), value.as_ref()?)))))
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
