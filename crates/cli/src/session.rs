//! Answers goals, keeping the flags and the inputs from one to the next.

use std::collections::HashMap;

use wamalu::text::{Answer, Query, Term, Tree};
use wamalu::{Evaluable, Flags, Limits, Number, Unit};

use crate::arguments::{Mode, Options};
use crate::flag_goals;
use crate::report::{Halt, Problem, success};

pub struct Session {
    pub unit: Unit,
    pub mode: Mode,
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
        let mut session = Self { unit, mode: options.mode, inputs: HashMap::new() };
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
        let query = self.read_typed(text).and_then(|tree| Ok(Query::new(tree)?));
        let problem = match query.and_then(|query| self.solve(&query, &mut self.bindings(&query))) {
            Ok(Answer::Value(value)) => return Ok(value),
            Ok(_) => Problem::expression_expected(text),
            Err(problem) => problem,
        };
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
        let query = Query::new(self.read_typed(text)?)?;
        let names: Vec<_> = query.tree().variables().iter().map(String::as_str).collect();
        Ok(query.compile(&mut self.unit).listing(&names).to_string().trim_end().to_owned())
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

    /// The values that `--let` gives to a query's variables.
    pub fn bindings(&self, query: &Query) -> Vec<Option<Number>> {
        query.tree().variables().iter().map(|name| self.inputs.get(name).cloned()).collect()
    }

    fn answer_tree(&mut self, tree: Tree) -> Result<String, Problem> {
        if let Some(answer) = flag_goals::answer(&tree, self.unit.flags_mut()) {
            return answer;
        }
        let query = Query::new(tree)?;
        let mut bindings = self.bindings(&query);
        Ok(match self.solve(&query, &mut bindings)? {
            Answer::Value(value) => value.to_string(),
            Answer::False => "false".to_owned(),
            Answer::True => {
                let named = query.tree().variables().iter().zip(&bindings);
                let results = named.filter(|(name, _)| !self.inputs.contains_key(*name));
                success(results.filter_map(|(name, value)| Some((name.as_str(), value.as_ref()?))))
            }
        })
    }

    fn solve(&mut self, query: &Query, bindings: &mut [Option<Number>]) -> Result<Answer, Problem> {
        if self.mode == Mode::Term {
            let answer = query.evaluate(&mut self.unit, bindings);
            return answer
                .map_err(|error| Problem::raised(&error, query.tree(), error.subterm().copied()));
        }
        let answer = query.compile(&mut self.unit).run(&mut self.unit, bindings);
        answer.map_err(|error| self.locate(&error, query, self.bindings(query)))
    }

    /// Bytecode keeps no positions, but a walk over the term meets the same error and knows where.
    pub fn locate<T>(
        &mut self,
        error: &wamalu::Error<T>,
        query: &Query,
        mut bindings: Vec<Option<Number>>,
    ) -> Problem {
        let again = query.evaluate(&mut self.unit, &mut bindings).err();
        Problem::raised(error, query.tree(), again.and_then(|error| error.subterm().copied()))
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
