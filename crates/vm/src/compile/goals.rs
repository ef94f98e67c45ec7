//! An expression or a run of goals, as code that runs straight through.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use wamalu_opcode::{Evaluable, Instruction, Label, Local, Operation, Purpose, Register};
use wamalu_value::{Flags, Rules};

use super::emitter::{Bytecode, Emitter};
use crate::host::{Declarations, Error, ErrorKind, Goal, Host, NodeBudget, View, Visitor, walk};

/// Code, with what its own nodes leave for the terms in its registers.
type Compiled<T> = Result<(Bytecode, NodeBudget), Error<T>>;

const FAIL: Instruction = Instruction::Jump(Label::FAIL);

pub(crate) struct Compiler<'a, F> {
    code: Emitter<'a>,
    declared: &'a Declarations,
    register_of: F,
    /// For each register that a goal has unified, where the first value that it was given stays.
    outputs: BTreeMap<Register, Local>,
    output_count: u32,
    looks_names_up: bool,
}

impl<'a, F> Compiler<'a, F> {
    pub(crate) fn new(rules: &'a Rules, declared: &'a Declarations, register_of: F) -> Self {
        Self {
            code: Emitter::new(rules),
            declared,
            register_of,
            outputs: BTreeMap::new(),
            output_count: 0,
            looks_names_up: true,
        }
    }

    /// For a host that shows a functor by its name only to have it raise an error.
    pub(crate) fn without_looking_names_up(self) -> Self {
        Self { looks_names_up: false, ..self }
    }

    pub(crate) fn expression<H: Host>(mut self, host: &mut H, term: &H::Term) -> Compiled<H::Term>
    where
        F: FnMut(&H, &H::Term) -> Register,
    {
        let mut budget = NodeBudget::new(self.code.rules);
        let ending = walk(host, term, &mut budget, &mut self);
        self.finish(Purpose::Expression, ending, budget)
    }

    pub(crate) fn goals<H: Host>(
        mut self,
        host: &mut H,
        goals: &[Goal<H::Term>],
    ) -> Compiled<H::Term>
    where
        F: FnMut(&H, &H::Term) -> Register,
    {
        let mut budget = NodeBudget::new(self.code.rules);
        let mut ending = Ok(());
        for goal in goals {
            ending = self.goal(host, goal, &mut budget).map(|last| self.code.push(last));
            if ending.is_err() || self.code.instructions.last() == Some(&FAIL) {
                break;
            }
        }
        self.finish(Purpose::Goals, ending, budget)
    }

    /// Emits all but the goal's last instruction, and gives that.
    fn goal<H: Host>(
        &mut self,
        host: &mut H,
        goal: &Goal<H::Term>,
        budget: &mut NodeBudget,
    ) -> Result<Instruction, Error<H::Term>>
    where
        F: FnMut(&H, &H::Term) -> Register,
    {
        match goal {
            Goal::Compare(comparison, left, right) => {
                walk(host, left, budget, self)?;
                walk(host, right, budget, self)?;
                Ok(Instruction::Test(*comparison, Label::FAIL))
            }
            Goal::Is(left, expression) => {
                walk(host, expression, budget, self)?;
                host.with_view(left, |view| match view {
                    View::Unbound | View::Other => {
                        let register = (self.register_of)(host, left);
                        self.outputs.entry(register).or_insert(Local(self.output_count));
                        self.output_count += 1;
                        Ok(Instruction::Unify(register))
                    }
                    view => match view.into_number(left, self.code.rules) {
                        Ok(number) => {
                            self.code.constant(number).map_err(Error::from_fault)?;
                            Ok(Instruction::Match(Label::FAIL))
                        }
                        // No value can be this term.
                        Err(_) => Ok(FAIL),
                    },
                })
            }
        }
    }

    /// An error that ended the walk ends the code too, to be raised if a run gets that far.
    fn finish<T>(
        mut self,
        purpose: Purpose,
        ending: Result<(), Error<T>>,
        budget: NodeBudget,
    ) -> Compiled<T> {
        match ending {
            Ok(()) => {}
            Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
            Err(error) => self.code.raise(error.filter_terms(|_| None)),
        }
        let code = self.code.finish(purpose, Vec::new());
        Ok((code.map_err(|_| Error::new(ErrorKind::TermSize))?, budget))
    }
}

impl<H: Host, F: FnMut(&H, &H::Term) -> Register> Visitor<H> for Compiler<'_, F> {
    #[inline]
    fn setting(&self) -> (&Flags, &Declarations) {
        (&self.code.rules.flags, self.declared)
    }

    fn look_up(&self, name: &str, arity: usize) -> Option<Evaluable> {
        self.declared.named(&self.code.rules.flags, name, arity).filter(|_| self.looks_names_up)
    }

    #[inline]
    fn leaf(&mut self, host: &H, term: &H::Term, view: View<'_>) -> Result<(), Error<H::Term>> {
        if !matches!(view, View::Unbound | View::Other) {
            let number = view.into_number(term, self.code.rules)?;
            return self.code.constant(number).map_err(Error::from_fault);
        }
        let register = (self.register_of)(host, term);
        let output = self.outputs.get(&register).copied();
        self.code.push(output.map_or(Instruction::Load(register), Instruction::Recall));
        Ok(())
    }

    fn mode(&mut self, host: &H, term: &H::Term, view: View<'_>) -> Result<(), Error<H::Term>> {
        self.code.mode(match view {
            View::Unbound | View::Other => Instruction::LoadMode((self.register_of)(host, term)),
            view => Instruction::SetMode(view.into_direction(term, self.declared)?),
        });
        Ok(())
    }

    #[inline]
    fn operation(&mut self, _: &mut H, operation: Operation) -> Result<(), Error<H::Term>> {
        self.code.apply(operation);
        Ok(())
    }
}
