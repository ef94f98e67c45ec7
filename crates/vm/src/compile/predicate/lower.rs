//! The clauses of one predicate, in one mode, as a procedure.
//!
//! Which variables are bound is known at every step, so no trail is needed and to fail is to jump.
//! A step that is reached with different bindings is compiled once for each.

use alloc::collections::BTreeMap;
use alloc::string::ToString;
use alloc::vec::Vec;

use wamalu_opcode::{Instruction, Label, Local, Procedure};

use super::clause::{Clause, Functor, Leaf, Step, StepIndex, Token, Variable};
use super::context::Context;
use super::exclusion::guards;
use super::refusal::{Reason, Refusal};
use super::signature::{Parameter, Signature};
use crate::host::{Error, ErrorKind};

pub(super) fn lower(
    context: &mut Context<'_>,
    signature: &Signature,
    clauses: &[Clause],
) -> Result<Procedure, Refusal> {
    let start = context.code.here();
    for (index, clause) in clauses.iter().enumerate() {
        let is_last = index + 1 == clauses.len();
        let lowered = context.rival(signature, clauses, index).and_then(|rival| {
            let (pending, jumps) = Default::default();
            Lowering { context, signature, clause, rival, pending, jumps }.run(is_last)
        });
        let predicate = signature.predicate.clone();
        let reaches_the_next =
            lowered.map_err(|reason| Refusal { predicate, clause: Some(index), reason })?;
        if !reaches_the_next {
            break;
        }
    }
    let variables = clauses.iter().map(|clause| clause.lifetimes.len()).max().unwrap_or(0);
    Ok(Procedure {
        name: signature.to_string().into(),
        start,
        inputs: signature.inputs as u32,
        locals: (signature.inputs + signature.free + variables) as u32,
        results: signature.results.len() as u32,
    })
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    /// Unbound, as are all the variables that have this one in their binding.
    Free(Variable),
    Bound(Local),
    /// Not used any more, and so no reason to tell two paths apart.
    Dead,
}

/// Where a jump goes, before that has a label.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Target {
    Fail,
    NextClause,
    /// A pending path, by a number of its own.
    Path(usize),
}

/// All that the code for a step depends on.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    step: StepIndex,
    /// Of the clause's variables, and then of the mode's free ones.
    bindings: Vec<Binding>,
    /// Where the clause fails to.
    alternative: Target,
    /// Where each open condition fails to, innermost last.
    conditions: Vec<Target>,
}

/// Whether the code that was just emitted can be followed by more.
enum Flow {
    GoesOn,
    Ends,
}

struct Lowering<'a, 'c> {
    context: &'a mut Context<'c>,
    signature: &'a Signature,
    clause: &'a Clause,
    /// A later clause that only a cut can shut out.
    rival: Option<usize>,
    /// In the order of their steps, so that every jump goes forward.
    pending: BTreeMap<Path, Target>,
    /// The instructions that wait for each target's label.
    jumps: BTreeMap<Target, Vec<Label>>,
}

impl Lowering<'_, '_> {
    /// Emits the clause, and says whether it can fail to the next.
    fn run(mut self, is_last: bool) -> Result<bool, Reason> {
        let variables = 0..self.clause.lifetimes.len() + self.signature.free;
        let mut path = Path {
            step: 0,
            bindings: variables.map(|index| Binding::Free(Variable(index))).collect(),
            alternative: if is_last { Target::Fail } else { Target::NextClause },
            conditions: Vec::new(),
        };
        self.head(&mut path)?;
        self.follow(path)?;
        while let Some((path, target)) = self.pending.pop_first() {
            if self.place(target) {
                self.follow(path)?;
            }
        }
        Ok(self.place(Target::NextClause))
    }

    /// Points the jumps to a target at the next instruction, and says whether there are any.
    fn place(&mut self, target: Target) -> bool {
        let (code, jumps) = (&mut self.context.code, self.jumps.entry(target).or_default());
        let is_reached = !jumps.is_empty();
        // A jump to the very next instruction need not be there.
        let is_idle = |at: &mut Label| {
            at.next() == code.here()
                && matches!(code.instructions[at.index()], Instruction::Jump(_))
        };
        if jumps.pop_if(is_idle).is_some() {
            code.instructions.pop();
        }
        let here = code.here();
        for at in jumps.drain(..) {
            if let Instruction::Test(_, to)
            | Instruction::Match(to)
            | Instruction::Jump(to)
            | Instruction::Call(_, to) = &mut code.instructions[at.index()]
            {
                *to = here;
            }
        }
        is_reached
    }

    /// The target for going on from a step with a path's bindings.
    fn target(&mut self, path: &Path, step: StepIndex) -> Result<Target, Reason> {
        self.context.spend(path.bindings.len() + path.conditions.len())?;
        let mut path = Path { step, ..path.clone() };
        for (binding, _) in
            path.bindings.iter_mut().zip(&self.clause.lifetimes).filter(|it| *it.1 <= step)
        {
            *binding = Binding::Dead;
        }
        let target = *self.pending.entry(path).or_insert(Target::Path(self.jumps.len()));
        self.jumps.entry(target).or_default();
        Ok(target)
    }

    fn jump(&mut self, target: Target, instruction: impl FnOnce(Label) -> Instruction) {
        if target != Target::Fail {
            self.jumps.entry(target).or_default().push(self.context.code.here());
        }
        self.context.code.push(instruction(Label::FAIL));
    }

    /// Emits an instruction whose label is where the path fails to.
    fn or_fail(&mut self, path: &Path, instruction: impl FnOnce(Label) -> Instruction) {
        self.jump(*path.conditions.last().unwrap_or(&path.alternative), instruction);
    }

    fn head(&mut self, path: &mut Path) -> Result<(), Reason> {
        // The inputs come first, so that a head that does not match has stored nothing.
        let arguments = || self.signature.arguments.iter().zip(&self.clause.head);
        for (&argument, leaf) in arguments() {
            let Parameter::Input(index) = argument else { continue };
            let input = Local(index as u32);
            if let Some(class) = path.class_of(leaf) {
                self.bind(path, class, input)?;
            } else {
                self.context.code.push(Instruction::Recall(input));
                self.take(path, leaf)?;
            }
        }
        for (&argument, leaf) in arguments() {
            let Parameter::Free(index) = argument else { continue };
            self.unify(path, &self.free(index), leaf)?;
        }
        Ok(())
    }

    /// One of the mode's free variables.
    fn free(&self, index: usize) -> Leaf {
        Leaf::Variable(Variable(self.clause.lifetimes.len() + index))
    }

    /// Emits steps until the path ends or joins another.
    fn follow(&mut self, mut path: Path) -> Result<(), Reason> {
        let proven_at = self.rival.is_none().then(|| guards(self.clause).len());
        loop {
            if Some(path.step) == proven_at {
                path.alternative = Target::Fail;
            }
            let Some(step) = self.clause.steps.get(path.step) else { return self.exit(&path) };
            path.step += 1;
            self.context.spend(1)?;
            if let Flow::Ends = self.step(&mut path, step)? {
                return Ok(());
            }
            // Another path may be waiting to join this one.
            if self.pending.first_key_value().is_some_and(|(first, _)| first.step <= path.step) {
                return self.go_to(&path, path.step).map(drop);
            }
        }
    }

    fn go_to(&mut self, path: &Path, step: StepIndex) -> Result<Flow, Reason> {
        if self.clause.is_done_at(step) {
            self.exit(path)?;
        } else {
            let target = self.target(path, step)?;
            self.jump(target, Instruction::Jump);
        }
        Ok(Flow::Ends)
    }

    fn step(&mut self, path: &mut Path, step: &Step) -> Result<Flow, Reason> {
        match step {
            Step::Is(leaf, tokens) => match self.evaluate(path, tokens)? {
                Flow::GoesOn => self.take(path, leaf)?,
                Flow::Ends => return Ok(Flow::Ends),
            },
            Step::Compare(comparison, tokens) => match self.evaluate(path, tokens)? {
                Flow::GoesOn => self.or_fail(path, |label| Instruction::Test(*comparison, label)),
                Flow::Ends => return Ok(Flow::Ends),
            },
            Step::Unify(left, right) => self.unify(path, left, right)?,
            Step::Call(predicate, arguments) => return self.call(path, predicate, arguments),
            Step::Cut => path.alternative = Target::Fail,
            Step::Fail => {
                self.or_fail(path, Instruction::Jump);
                return Ok(Flow::Ends);
            }
            &Step::If(otherwise) => {
                let target = self.target(path, otherwise)?;
                path.conditions.push(target);
            }
            Step::Then => _ = path.conditions.pop(),
            &Step::Goto(step) => return self.go_to(path, step),
        }
        Ok(Flow::GoesOn)
    }

    fn evaluate(&mut self, path: &Path, tokens: &[Token]) -> Result<Flow, Reason> {
        self.context.spend(tokens.len())?;
        for token in tokens {
            let error = match token {
                Token::Leaf(leaf) if path.class_of(leaf).is_some() => {
                    Error::new(ErrorKind::Instantiation)
                }
                Token::Error(error) => error.clone(),
                Token::Leaf(leaf) => {
                    self.push(path, leaf)?;
                    continue;
                }
                Token::Apply(operation) => {
                    self.context.code.apply(*operation);
                    continue;
                }
            };
            self.context.code.raise(error);
            return Ok(Flow::Ends);
        }
        Ok(Flow::GoesOn)
    }

    fn push(&mut self, path: &Path, leaf: &Leaf) -> Result<(), Reason> {
        match *leaf {
            Leaf::Number(ref number) => {
                self.context.code.constant(number.clone()).map_err(|_| Reason::TooLarge)
            }
            Leaf::Variable(variable) => {
                let Binding::Bound(local) = path.bindings[variable.0] else {
                    return Err(Reason::LeavesOutputFree);
                };
                self.context.code.push(Instruction::Recall(local));
                Ok(())
            }
        }
    }

    /// Unifies the top of the stack with a leaf.
    fn take(&mut self, path: &mut Path, leaf: &Leaf) -> Result<(), Reason> {
        match path.class_of(leaf) {
            Some(class) => self.store(path, class),
            None => self.push(path, leaf).map(|()| self.or_fail(path, Instruction::Match)),
        }
    }

    fn store(&mut self, path: &mut Path, class: Variable) -> Result<(), Reason> {
        let home = Local((self.signature.inputs + class.0) as u32);
        self.context.code.push(Instruction::Store(home));
        self.bind(path, class, home)
    }

    fn bind(&mut self, path: &mut Path, class: Variable, local: Local) -> Result<(), Reason> {
        self.rebind(path, class, Binding::Bound(local))
    }

    fn rebind(&mut self, path: &mut Path, class: Variable, binding: Binding) -> Result<(), Reason> {
        let members = path.bindings.iter_mut().filter(|it| **it == Binding::Free(class));
        members.for_each(|member| *member = binding);
        self.context.spend(path.bindings.len() / 16)
    }

    fn unify(&mut self, path: &mut Path, left: &Leaf, right: &Leaf) -> Result<(), Reason> {
        match (path.class_of(left), path.class_of(right)) {
            (Some(one), Some(other)) => {
                self.rebind(path, one.max(other), Binding::Free(one.min(other)))
            }
            (Some(_), None) => self.push(path, right).and_then(|()| self.take(path, left)),
            (None, _) => self.push(path, left).and_then(|()| self.take(path, right)),
        }
    }

    fn call(
        &mut self,
        path: &mut Path,
        predicate: &Functor,
        arguments: &[Leaf],
    ) -> Result<Flow, Reason> {
        self.context.spend((arguments.len() + 1) * path.bindings.len() / 4 + arguments.len())?;
        let (mut callee, mut classes) = (Signature::new(predicate.clone()), Vec::new());
        for leaf in arguments {
            let argument = match path.class_of(leaf) {
                Some(class) if let Some(index) = classes.iter().position(|&it| it == class) => {
                    Parameter::Free(index)
                }
                Some(class) => {
                    classes.push(class);
                    callee.add_free()
                }
                None => self.push(path, leaf).map(|()| callee.add_input())?,
            };
            callee.arguments.push(argument);
        }
        let index_of = |class| classes.iter().position(|&it| it == class).map(Parameter::Free);
        if path.alternative == Target::Fail && self.clause.is_done_at(path.step) {
            for &result in &self.signature.results {
                let wanted = match self.class_of_result(path, result) {
                    Some(class) => index_of(class).ok_or(Reason::LeavesOutputFree)?,
                    None => self.push_result(path, result).map(|()| callee.add_input())?,
                };
                callee.results.push(wanted);
            }
            let callee = self.context.procedure_for(callee)?;
            self.context.code.push(Instruction::Execute(callee));
            return Ok(Flow::Ends);
        }
        let wanted: Vec<_> =
            classes.iter().copied().filter(|&class| self.is_wanted(path, class)).collect();
        callee.results = wanted.iter().copied().filter_map(index_of).collect();
        let callee = self.context.procedure_for(callee)?;
        self.or_fail(path, |label| Instruction::Call(callee, label));
        wanted.iter().rev().try_for_each(|&class| self.store(path, class)).map(|()| Flow::GoesOn)
    }

    /// Whether a later step, or the caller, uses a variable of this class.
    fn is_wanted(&self, path: &Path, class: Variable) -> bool {
        let mut own = path.bindings.iter().zip(&self.clause.lifetimes);
        own.any(|(&binding, &lifetime)| binding == Binding::Free(class) && lifetime > path.step)
            || self
                .signature
                .results
                .iter()
                .any(|&it| self.class_of_result(path, it) == Some(class))
    }

    fn class_of_result(&self, path: &Path, result: Parameter) -> Option<Variable> {
        if let Parameter::Free(index) = result { path.class_of(&self.free(index)) } else { None }
    }

    fn push_result(&mut self, path: &Path, result: Parameter) -> Result<(), Reason> {
        match result {
            Parameter::Free(index) => self.push(path, &self.free(index))?,
            Parameter::Input(index) => {
                self.context.code.push(Instruction::Recall(Local(index as u32)))
            }
        }
        Ok(())
    }

    fn exit(&mut self, path: &Path) -> Result<(), Reason> {
        if let (Target::NextClause, Some(later)) = (path.alternative, self.rival) {
            return Err(Reason::MayHaveTwoAnswers { later });
        }
        self.signature.results.iter().try_for_each(|&result| self.push_result(path, result))?;
        self.context.code.push(Instruction::Return(self.signature.results.len() as u32));
        Ok(())
    }
}

impl Path {
    /// The class of a leaf that is an unbound variable.
    fn class_of(&self, leaf: &Leaf) -> Option<Variable> {
        let Leaf::Variable(variable) = leaf else { return None };
        if let Binding::Free(class) = self.bindings[variable.0] { Some(class) } else { None }
    }
}
