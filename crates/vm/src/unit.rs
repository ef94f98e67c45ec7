//! The unit itself: the three ways in.

use std::fmt;
use std::sync::Arc;

use wamalu_opcode::{Comparison, Evaluable, Operation, Register};
use wamalu_value::{Flags, Limits, Number, Rules};

use crate::compile::Compiler;
use crate::declarations::Declarations;
use crate::evaluate::Evaluator;
use crate::fast::Scratch;
use crate::medium::Buffers;
use crate::path::Path;
use crate::program::Compiled;
use crate::stack::Stack;
use crate::walk::NodeBudget;
use crate::{Backend, Error, Expression, Goal, Host, Program, operations, shortcuts, small_terms};

/// An arithmetic unit: flags, limits and scratch space. Keep one for each thread that evaluates.
///
/// There are three ways in, and all give the same value, kind and error:
///
/// | to | call |
/// |---|---|
/// | apply one operation | [`apply`](Self::apply), [`compare`](Self::compare) |
/// | evaluate terms built at run time | [`evaluate`](Self::evaluate), [`solve`](Self::solve) |
/// | compile once and run often | [`compile`](Self::compile) and [`run`](Self::run); [`compile_expression`](Self::compile_expression) and [`run_expression`](Self::run_expression) |
///
/// After any error the unit works as before.
pub struct Unit {
    pub(crate) rules: Rules,
    pub(crate) stack: Stack,
    pub(crate) scratch: Scratch,
    pub(crate) buffers: Buffers,
    pub(crate) declared: Declarations,
}

impl Unit {
    /// A unit with these flags and the default limits.
    pub fn new(flags: Flags) -> Self {
        let rules = Rules { flags, limits: Limits::DEFAULT };
        let (stack, scratch, buffers) = (Stack::new(), Scratch::new(), Buffers::default());
        Self { rules, stack, scratch, buffers, declared: Declarations::default() }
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
        self.scratch.backend()
    }

    /// Declares an evaluable of the host's own, which [`Host::call`] will be asked to compute.
    /// Declaring a functor again gives the same evaluable, and units that declare the same
    /// functors in the same order agree.
    ///
    /// `None` if the functor is built in, has over 255 arguments, or would be the 65,537th.
    pub fn declare(&mut self, name: &str, arity: usize) -> Option<Evaluable> {
        if let Some(known) = self.evaluable(name, arity) {
            return known.name().is_none().then_some(known);
        }
        self.declared.add(name, arity)
    }

    /// The built-in or declared evaluable with this functor.
    pub fn evaluable(&self, name: &str, arity: usize) -> Option<Evaluable> {
        Evaluable::built_in(name, arity).or_else(|| {
            let found = self
                .declared
                .iter()
                .find(|(its_name, it)| (*its_name, it.arity()) == (name, arity));
            found.map(|(_, evaluable)| evaluable)
        })
    }

    /// The name of a built-in or declared evaluable.
    pub fn name_of(&self, evaluable: Evaluable) -> Option<&str> {
        let declared = self.declared.in_place_of(evaluable).filter(|(_, it)| *it == evaluable);
        evaluable.name().or(declared.map(|(name, _)| &**name))
    }

    /// All that can be evaluated, by name: the built-in evaluables, then the declared ones.
    pub fn evaluables(&self) -> impl Iterator<Item = (&str, Evaluable)> {
        let built_in = Evaluable::BUILT_IN.iter().filter_map(|&it| Some((it.name()?, it)));
        built_in.chain(self.declared.iter())
    }

    /// Applies one built-in operation.
    ///
    /// ```
    /// # use {wamalu_opcode::Evaluable, wamalu_value::Flags, wamalu_vm::Unit};
    /// let mut unit = Unit::new(Flags::DEFAULT);
    /// let remainder = unit.apply(Evaluable::REM, &["0d5.00".parse()?, 2.into()])?;
    /// assert_eq!(remainder.to_string(), "0d1.00");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The operation's own, or `type_error(evaluable, Name/Arity)` if it is not built in or takes
    /// another number of operands.
    #[inline]
    pub fn apply(&mut self, evaluable: Evaluable, operands: &[Number]) -> Result<Number, Error> {
        if let (Operation::Binary(operation), [x, y]) = (Operation::of(evaluable), operands)
            && let Some(result) = shortcuts::binary(operation, x, y, &self.rules)
        {
            return Ok(result);
        }
        self.apply_generally(evaluable, operands)
    }

    fn apply_generally(&self, evaluable: Evaluable, operands: &[Number]) -> Result<Number, Error> {
        if evaluable.name().is_none() || evaluable.arity() != operands.len() {
            return Err(Error::not_evaluable(
                self.name_of(evaluable).unwrap_or("?"),
                operands.len(),
            ));
        }
        operands
            .iter()
            .try_for_each(|operand| self.rules.admit(operand))
            .map_err(Error::from_fault)?;
        let operation = Operation::of(evaluable);
        let answer = operations::apply(operation, operands, &self.rules);
        answer.map_err(|fault| Error::from_fault(fault).in_operation(operation))
    }

    /// Compares two numbers after widening.
    ///
    /// # Errors
    /// Only if an operand is past the limits.
    #[inline]
    pub fn compare(
        &mut self,
        comparison: Comparison,
        x: &Number,
        y: &Number,
    ) -> Result<bool, Error> {
        self.rules.admit(x).and_then(|()| self.rules.admit(y)).map_err(Error::from_fault)?;
        Ok(comparison.accepts(shortcuts::compare(x, y)))
    }

    /// The value of a term, without compiling it.
    ///
    /// # Errors
    /// The first that evaluation meets, going from left to right.
    #[inline]
    pub fn evaluate<H: Host>(
        &mut self,
        host: &mut H,
        term: &H::Term,
    ) -> Result<Number, Error<H::Term>> {
        let rules = &self.rules;
        let budget = &mut NodeBudget(rules.limits.max_nodes());
        match small_terms::evaluate(host, term, budget, rules) {
            Some(value) => Ok(value),
            None => self
                .stack
                .scope(|stack| Evaluator { stack, rules }.value_generally(host, term, budget)),
        }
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
        self.stack.scope(|stack| Evaluator { stack, rules: &self.rules }.solve(host, goals))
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
        let compile =
            |stack: &mut _| Compiler::new(&self.rules, stack, register_of).goals(host, goals);
        self.stack.scope(compile).map(|compiled| Program(self.share(compiled)))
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
        let compile =
            |stack: &mut _| Compiler::new(&self.rules, stack, register_of).expression(host, term);
        self.stack.scope(compile).map(|compiled| Expression(self.share(compiled)))
    }

    fn share(&self, compiled: Compiled) -> Arc<Compiled> {
        Arc::new(Compiled {
            called: self.declared.called_by(compiled.code.instructions()),
            ..compiled
        })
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
        let next = match self.scratch.enter_first(&program.0, host, registers) {
            Some(entry) => match entry.solve(host, registers) {
                Some(succeeded) => return Ok(succeeded),
                None => Path::Wide,
            },
            None => Path::Narrow,
        };
        next.or_later(move |path| path.run(self, program, host, registers))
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
        let next = match self.scratch.enter_first(&expression.0, host, registers) {
            Some(entry) => match entry.value() {
                Some(value) => return Ok(value),
                None => Path::Wide,
            },
            None => Path::Narrow,
        };
        next.or_later(move |path| path.run_expression(self, expression, host, registers))
    }
}

impl Default for Unit {
    fn default() -> Self {
        Self::new(Flags::DEFAULT)
    }
}

impl fmt::Debug for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut unit = f.debug_struct("Unit");
        unit.field("flags", self.flags()).field("limits", self.limits()).finish_non_exhaustive()
    }
}
