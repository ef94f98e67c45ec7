//! Compiles a host's terms to bytecode, folding constants on the way.

use std::collections::BTreeMap;

use smallvec::SmallVec;
use wamalu_opcode::{Code, ConstantIndex, Instruction, Operation, OutputIndex, Purpose, Register};
use wamalu_value::{Number, Rules};

use crate::evaluate::Stack;
use crate::host::{Error, ErrorKind, Goal, Host, NodeBudget, View, Visitor, walk};

/// Checked bytecode with its constants.
pub(crate) type Bytecode = Code<Number, Error>;

/// Code, with what its own nodes leave for the terms in its registers.
pub(crate) type Compiled<T> = Result<(Bytecode, NodeBudget), Error<T>>;

/// Folding keeps to numbers this small and to this many constants, so that compiling stays quick
/// and programs small whatever the goal. The rest waits for run time.
const MAX_FOLDED_BITS: u64 = 1 << 14;
const MAX_FOLDED_CONSTANTS: usize = 1 << 12;

pub(crate) struct Compiler<'a, F> {
    rules: &'a Rules,
    register_of: F,
    instructions: SmallVec<[Instruction; 32]>,
    /// The constants in order of use, so that the operands of a fold are always on top.
    constants: &'a mut Stack,
    /// For each register that a goal has unified, the first output that it was given.
    outputs: BTreeMap<Register, OutputIndex>,
    output_count: u32,
}

impl<'a, F> Compiler<'a, F> {
    pub(crate) fn new(rules: &'a Rules, constants: &'a mut Stack, register_of: F) -> Self {
        let (instructions, outputs) = Default::default();
        Self { rules, register_of, instructions, constants, outputs, output_count: 0 }
    }

    pub(crate) fn expression<H: Host>(mut self, host: &mut H, term: &H::Term) -> Compiled<H::Term>
    where
        F: FnMut(&H, &H::Term) -> Register,
    {
        let mut budget = NodeBudget(self.rules.limits.max_nodes());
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
        let mut budget = NodeBudget(self.rules.limits.max_nodes());
        let mut ending = Ok(());
        for goal in goals {
            ending = self.goal(host, goal, &mut budget);
            if ending.is_err() || self.instructions.last() == Some(&Instruction::Fail) {
                break;
            }
        }
        self.finish(Purpose::Goals, ending, budget)
    }

    fn goal<H: Host>(
        &mut self,
        host: &mut H,
        goal: &Goal<H::Term>,
        budget: &mut NodeBudget,
    ) -> Result<(), Error<H::Term>>
    where
        F: FnMut(&H, &H::Term) -> Register,
    {
        let last = match goal {
            Goal::Compare(comparison, left, right) => {
                walk(host, left, budget, self)?;
                walk(host, right, budget, self)?;
                Instruction::Test(*comparison)
            }
            Goal::Is(left, expression) => {
                walk(host, expression, budget, self)?;
                host.with_view(left, |view| {
                    Ok(match view {
                        View::Unbound | View::Other => {
                            let register = (self.register_of)(host, left);
                            self.unify(register)
                        }
                        view => match view.into_number(left, self.rules) {
                            Ok(number) => self.constant(number).map(|()| Instruction::Match)?,
                            // No value can be this term.
                            Err(_) => Instruction::Fail,
                        },
                    })
                })?
            }
        };
        self.instructions.push(last);
        Ok(())
    }

    fn unify(&mut self, register: Register) -> Instruction {
        self.outputs.entry(register).or_insert(OutputIndex(self.output_count));
        self.output_count += 1;
        Instruction::Unify(register)
    }

    fn load(&mut self, register: Register) {
        let output = self.outputs.get(&register).copied();
        self.instructions.push(output.map_or(Instruction::Load(register), Instruction::Recall));
    }

    #[inline]
    fn constant<T>(&mut self, number: Number) -> Result<(), Error<T>> {
        self.constants.push(number).map_err(Error::from_fault)?;
        self.use_last_constant();
        Ok(())
    }

    fn use_last_constant(&mut self) {
        let last = ConstantIndex(self.constants.values().len() as u32 - 1);
        self.instructions.push(Instruction::Constant(last));
    }

    /// Folds an operation on constants. One that raises an error is left to do so at run time.
    fn apply(&mut self, operation: Operation) {
        let first_operand = self.instructions.len() - operation.arity();
        let is_constant = |operand: &Instruction| matches!(operand, Instruction::Constant(_));
        if self.instructions[first_operand..].iter().all(is_constant) && self.fold(operation) {
            self.instructions.truncate(first_operand);
            self.use_last_constant();
        } else {
            self.instructions.push(Instruction::Apply(operation));
        }
    }

    fn fold(&mut self, operation: Operation) -> bool {
        let Operation::BuiltIn(operation) = operation else { return false };
        let max_bits = self.rules.limits.max_bits().min(MAX_FOLDED_BITS);
        let rules = Rules { limits: self.rules.limits.with_max_bits(max_bits), ..*self.rules };
        let constants = self.constants.values();
        let operands = &constants[constants.len() - operation.arity()..];
        constants.len() <= MAX_FOLDED_CONSTANTS
            && operands.iter().all(|operand| rules.admit(operand).is_ok())
            && self.constants.apply_built_in(operation, &rules).is_ok()
    }

    /// An error that ended the walk ends the code too, to be raised if a run gets that far.
    fn finish<T>(
        mut self,
        purpose: Purpose,
        ending: Result<(), Error<T>>,
        budget: NodeBudget,
    ) -> Compiled<T> {
        let deferred = match ending {
            Ok(()) => None,
            Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
            Err(error) => {
                self.instructions.push(Instruction::Raise);
                Some(error.filter_terms(|_| None))
            }
        };
        let instructions = self.instructions.into_boxed_slice();
        let code = Code::new(purpose, instructions, self.constants.take_values(), deferred);
        // The check refuses nothing from here unless an index outgrew 32 bits.
        let code = code.map_err(|_| Error::new(ErrorKind::TermSize))?;
        Ok((code, budget))
    }
}

impl<H: Host, F: FnMut(&H, &H::Term) -> Register> Visitor<H> for Compiler<'_, F> {
    #[inline]
    fn leaf(&mut self, host: &H, term: &H::Term, view: View<'_>) -> Result<(), Error<H::Term>> {
        if matches!(view, View::Unbound | View::Other) {
            let register = (self.register_of)(host, term);
            self.load(register);
            return Ok(());
        }
        self.constant(view.into_number(term, self.rules)?)
    }

    #[inline]
    fn operation(&mut self, _: &mut H, operation: Operation) -> Result<(), Error<H::Term>> {
        self.apply(operation);
        Ok(())
    }
}
