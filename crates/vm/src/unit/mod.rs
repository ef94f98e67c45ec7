//! The unit itself: the ways in.

mod operation;

use alloc::sync::Arc;
use core::fmt;

use wamalu_opcode::{Evaluable, Operation, Register};
use wamalu_value::{Flags, Limits, Number, Rules};

use crate::compile::{Answers, Compiler, Database, Mode, Refusal, ValueMode};
use crate::evaluate::Evaluator;
use crate::execute::native::Backend;
use crate::host::{DeclareError, Error, ErrorKind, Goal, Host, NodeBudget, Postfix, Tree, names};
use crate::run::{
    Expression, Generator, Outcome, Pending, Predicate, Program, Registers, Workspace,
    has_succeeded, value_of,
};

/// An arithmetic unit: flags, limits and scratch space. Keep one for each thread that evaluates.
///
/// There are four ways in, and all give the same value, kind and error:
///
/// | to | call |
/// |---|---|
/// | apply one operation | [`apply`](Self::apply), [`compare`](Self::compare), [`div_rem`](Self::div_rem), [`div_mod`](Self::div_mod) |
/// | evaluate terms built at run time | [`evaluate`](Self::evaluate), [`solve`](Self::solve) |
/// | compile once and run often | [`compile`](Self::compile) and [`run`](Self::run); [`compile_expression`](Self::compile_expression) or [`compile_postfix`](Self::compile_postfix), and [`run_expression`](Self::run_expression) |
/// | run a whole predicate | [`add_clause`](Self::add_clause), [`compile_predicate`](Self::compile_predicate) and [`call`](Self::call); for several answers, [`compile_generator`](Self::compile_generator) and [`next_answer`](Self::next_answer) |
///
/// After any error the unit works as before. A clone has the same flags, limits, declarations and
/// back end.
#[derive(Default)]
pub struct Unit {
    rules: Rules,
    pub(crate) workspace: Workspace,
}

impl Unit {
    /// A unit with these flags and the default limits.
    pub fn new(flags: Flags) -> Self {
        Self { rules: Rules { flags, limits: Limits::DEFAULT }, workspace: Workspace::default() }
    }

    pub(crate) fn rules(&self) -> &Rules {
        &self.rules
    }

    /// Its flags.
    pub fn flags(&self) -> &Flags {
        &self.rules.flags
    }

    /// Its flags, to change. Code that is already compiled keeps its own.
    pub fn flags_mut(&mut self) -> &mut Flags {
        &mut self.rules.flags
    }

    /// Its limits.
    pub fn limits(&self) -> &Limits {
        &self.rules.limits
    }

    /// Changes its limits. Code that is already compiled keeps its own.
    pub fn set_limits(&mut self, limits: Limits) {
        self.rules.limits = limits;
    }

    /// What runs its compiled code: the interpreter, unless `jit::enable` has succeeded.
    pub fn backend(&self) -> Backend {
        if self.workspace.tiering.is_some() { Backend::Native } else { Backend::Interpreter }
    }

    /// Declares an evaluable of the host's own, which [`Host::call`] will be asked to compute.
    /// Declaring a functor again gives the same evaluable, and units that declare the same
    /// functors in the same order agree.
    ///
    /// It may take the place of a built-in one that follows [`Evaluable::EPSILON`] in
    /// [`Evaluable::BUILT_IN`], such as `rdiv/2`, or of one that the dialect lacks.
    ///
    /// # Errors
    /// If the functor is any other built-in one, or past a limit.
    pub fn try_declare(&mut self, name: &str, arity: usize) -> Result<Evaluable, DeclareError> {
        match self.evaluable(name, arity).map(|it| (it, Operation::of(it))) {
            Some((declared, Operation::Host(_))) => Ok(declared),
            Some((known, Operation::BuiltIn(it)))
                if !it.is_replaceable() && known.name() == Some(name) =>
            {
                Err(DeclareError::BuiltIn)
            }
            _ => self.workspace.declared.add(name, arity),
        }
    }

    /// [`try_declare`](Self::try_declare), without the reason for a refusal.
    pub fn declare(&mut self, name: &str, arity: usize) -> Option<Evaluable> {
        self.try_declare(name, arity).ok()
    }

    /// The evaluable that is declared with this functor, or else built in to the dialect.
    pub fn evaluable(&self, name: &str, arity: usize) -> Option<Evaluable> {
        self.workspace.declared.named(self.flags(), name, arity)
    }

    /// The name of a built-in or declared evaluable.
    pub fn name_of(&self, evaluable: Evaluable) -> Option<&str> {
        self.workspace.declared.name_of(evaluable)
    }

    /// All that can be evaluated, by name: the built-in evaluables, then the declared ones.
    pub fn evaluables(&self) -> impl Iterator<Item = (&str, Evaluable)> {
        let built_in = Evaluable::BUILT_IN.iter().filter_map(|&it| Some((it.name()?, it)));
        let named = built_in.chain(names::synonyms(self.flags()).iter().copied());
        named
            .filter(|&(name, it)| self.evaluable(name, it.arity()) == Some(it))
            .chain(self.workspace.declared.iter())
    }

    /// The value of a term, without compiling it.
    ///
    /// # Errors
    /// The first that evaluation meets.
    #[inline]
    pub fn evaluate<H: Host>(
        &mut self,
        host: &mut H,
        term: &H::Term,
    ) -> Result<Number, Error<H::Term>> {
        let Workspace { stack, declared, .. } = &mut self.workspace;
        Evaluator { stack, rules: &self.rules, declared }.evaluate(host, term)
    }

    /// Whether the goals all succeed, taken in order and without compiling them.
    ///
    /// # Errors
    /// As [`evaluate`](Self::evaluate).
    #[inline]
    pub fn solve<H: Host>(
        &mut self,
        host: &mut H,
        goals: &[Goal<H::Term>],
    ) -> Result<bool, Error<H::Term>> {
        let Workspace { stack, declared, .. } = &mut self.workspace;
        stack.scope(|stack| Evaluator { stack, rules: &self.rules, declared }.solve(host, goals))
    }

    /// Compiles a run of goals, such as a clause's guards and `is/2` calls, into one program.
    ///
    /// `register_of` is given the host, and asked about each occurrence of an unbound variable, and of a
    /// [`View::Other`](crate::View::Other): it says which register will hold that term at run time.
    ///
    /// # Errors
    /// Only [`Interrupted`](crate::ErrorKind::Interrupted). An error in a goal is raised by the run
    /// that reaches it.
    pub fn compile<H: Host>(
        &mut self,
        host: &mut H,
        goals: &[Goal<H::Term>],
        register_of: impl FnMut(&H, &H::Term) -> Register,
    ) -> Result<Program, Error<H::Term>> {
        let (rules, declared) = (&self.rules, &self.workspace.declared);
        let code = Compiler::new(rules, declared, register_of).goals(host, goals)?;
        Ok(Program::new(code, *rules, declared))
    }

    /// Compiles an expression, as [`compile`](Self::compile) does goals.
    ///
    /// # Errors
    /// As [`compile`](Self::compile).
    pub fn compile_expression<H: Host>(
        &mut self,
        host: &mut H,
        term: &H::Term,
        register_of: impl FnMut(&H, &H::Term) -> Register,
    ) -> Result<Expression, Error<H::Term>> {
        let (rules, declared) = (&self.rules, &self.workspace.declared);
        let code = Compiler::new(rules, declared, register_of).expression(host, term)?;
        Ok(Expression(Program::new(code, *rules, declared)))
    }

    /// Compiles the value on top of a [`Postfix`], to be run on its [inputs](Postfix::inputs).
    ///
    /// # Errors
    /// Only `instantiation_error`, if it has no value.
    pub fn compile_postfix<T>(&mut self, postfix: &Postfix<T>) -> Result<Expression, Error> {
        let (mut tree, top) = postfix.top().ok_or_else(|| Error::new(ErrorKind::Instantiation))?;
        let (rules, declared) = (&self.rules, &self.workspace.declared);
        let compiler = Compiler::new(rules, declared, Tree::register_of).without_looking_names_up();
        let code = compiler.expression(&mut tree, &top).map_err(|it| it.filter_terms(|_| None))?;
        Ok(Expression(Program::new(code, *rules, declared)))
    }

    /// Whether a program succeeds on these registers. Each may hold a number, an unbound variable
    /// or a term still to be evaluated. Results go to [`Host::unify`].
    ///
    /// The first run on new kinds of number specialises the program for them. Later runs allocate
    /// nothing unless a number outgrows 64 bits.
    ///
    /// # Errors
    /// As [`evaluate`](Self::evaluate), or if there are too few registers.
    #[inline]
    pub fn run<H: Host>(
        &mut self,
        program: &Program,
        host: &mut H,
        registers: &mut [H::Term],
    ) -> Result<bool, Error<H::Term>> {
        self.workspace.run(program, host, Registers::Writable(registers), has_succeeded)
    }

    /// The value of a compiled expression on these registers, as in [`run`](Self::run).
    ///
    /// # Errors
    /// As [`run`](Self::run).
    #[inline]
    pub fn run_expression<H: Host>(
        &mut self,
        expression: &Expression,
        host: &mut H,
        registers: &[H::Term],
    ) -> Result<Number, Error<H::Term>> {
        self.workspace.run(&expression.0, host, Registers::ReadOnly(registers), value_of)
    }

    /// Copies a clause, `Head :- Body` or a fact, to the end of its predicate in a database. Any
    /// clause will do: one that is not arithmetic is refused when its predicate is compiled, and a
    /// directive or a grammar rule is passed over.
    ///
    /// A goal must view as [`Unknown`](crate::View::Unknown) or [`Evaluable`](crate::View::Evaluable). `variable_of` tells the
    /// clause's variables apart, by giving each a number of its own.
    ///
    /// # Errors
    /// Only [`Interrupted`](crate::ErrorKind::Interrupted), and the predicate is then refused until
    /// it is [removed](Database::remove).
    pub fn add_clause<H: Host>(
        &self,
        database: &mut Database,
        host: &mut H,
        clause: &H::Term,
        variable_of: impl FnMut(&H, &H::Term) -> Register,
    ) -> Result<(), Error<H::Term>> {
        database.add((&self.rules, &self.workspace.declared), host, clause, variable_of)
    }

    /// Compiles a predicate for arguments of these modes, with all that it calls.
    ///
    /// # Errors
    /// Unless they are all arithmetic, and can be shown to have at most one answer.
    pub fn compile_predicate(
        &mut self,
        database: &Database,
        name: &str,
        modes: &[Mode],
    ) -> Result<Predicate, Refusal> {
        self.link(database, name, modes.iter().map(|&it| it.into()).collect(), Answers::AtMostOne)
    }

    /// Compiles a predicate that may have any number of answers, with all that it calls.
    ///
    /// ```
    /// # use wamalu_vm::{Database, Mode, Numbers, Outcome, Unit};
    /// let (mut unit, library) = (Unit::default(), Database::with_library());
    /// let between = unit.compile_generator(&library, "between", &[Mode::In, Mode::In, Mode::Out])?;
    /// let (mut call, mut values) = (between.start(), Vec::new());
    /// while !call.is_finished() {
    ///     let mut arguments = [Some(1.into()), Some(3.into()), None];
    ///     if unit.next_answer(&mut call, &mut Numbers, &mut arguments)? == Outcome::True {
    ///         values.extend(arguments[2].take());
    ///     }
    /// }
    /// assert_eq!(values, [1.into(), 2.into(), 3.into()]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Unless they are all arithmetic.
    pub fn compile_generator(
        &mut self,
        database: &Database,
        name: &str,
        modes: &[Mode],
    ) -> Result<Generator, Refusal> {
        let modes = modes.iter().map(|&it| it.into()).collect();
        self.link(database, name, modes, Answers::Any).map(|it| Generator(it.into()))
    }

    /// The same for arguments that may be lists, from a database that takes those. A call whose list
    /// is partial or cyclic, or holds anything but numbers and lists, is [`Outcome::Unfit`].
    ///
    /// # Errors
    /// As [`compile_generator`](Self::compile_generator).
    pub fn compile_list_generator(
        &mut self,
        database: &Database,
        name: &str,
        modes: &[ValueMode],
    ) -> Result<Generator, Refusal> {
        self.link(database, name, modes.into(), Answers::Any).map(|it| Generator(it.into()))
    }

    fn link(
        &self,
        database: &Database,
        name: &str,
        values: Arc<[ValueMode]>,
        answers: Answers,
    ) -> Result<Predicate, Refusal> {
        let code = database.compile(&self.rules, name, &values, answers)?;
        let program = Program::new((code, NodeBudget(0)), self.rules, &self.workspace.declared);
        Ok(Predicate::new(program, values))
    }

    /// Runs a predicate to its end, and unifies its outputs by [`Host::unify`]. Further arguments
    /// are ignored. The unit cannot tell whether two outputs are one variable, so the host must.
    ///
    /// # Errors
    /// The first that Prolog would raise; or if the calls pass [`Limits::max_stack`], or the host
    /// interrupts.
    pub fn call<H: Host>(
        &mut self,
        predicate: &Predicate,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Error<H::Term>> {
        self.workspace.call(predicate, host, arguments)
    }

    /// Runs a call to its next answer, and unifies the outputs as [`call`](Self::call) does. Before
    /// asking again, undo those bindings, and pass the same arguments.
    ///
    /// Only the first run reads the inputs, and may give [`Outcome::Unfit`]. [`Outcome::False`] from
    /// a call that [is not finished](Pending::is_finished) means that [`Host::unify`] refused this
    /// answer. Between answers the unit is free for other work, and any unit may take the next.
    ///
    /// # Errors
    /// As [`call`](Self::call). The call is then finished.
    pub fn next_answer<H: Host>(
        &mut self,
        call: &mut Pending,
        host: &mut H,
        arguments: &mut [H::Term],
    ) -> Result<Outcome, Error<H::Term>> {
        self.workspace.next_answer(call, host, arguments)
    }
}

impl Clone for Unit {
    fn clone(&self) -> Self {
        Self { rules: self.rules, workspace: Workspace::like(&self.workspace) }
    }
}

impl fmt::Debug for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut unit = f.debug_struct("Unit");
        unit.field("flags", self.flags()).field("limits", self.limits()).finish_non_exhaustive()
    }
}
