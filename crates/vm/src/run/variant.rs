//! The variants that code gathers: one for each combination of types that it is entered with.

use alloc::boxed::Box;
use core::hint::cold_path;
use core::sync::atomic::AtomicU8;
use core::sync::atomic::Ordering::Relaxed;

use once_cell::race::OnceBox;
use wamalu_opcode::Register;
use wamalu_value::Rules;
use wamalu_value::inline::Tag;

use super::medium;
use crate::compile::Bytecode;
use crate::execute::native::{Backend, Tiering};
use crate::execute::{Executable, Frame, Width};
use crate::rules::word::Stop;
use crate::specialise::form::{Form, Input, Output, Shape, Slot};
use crate::specialise::specialise_straight;

/// Code that meets more combinations of types than this leaves the rest to the general loop.
const MAX_VARIANTS: usize = 8;

/// What variants are made from.
pub(super) struct Source {
    pub(super) code: Bytecode,
    pub(super) rules: Rules,
    pub(super) suits_medium: bool,
    /// The best [`Backend`] that any variant has code for, as a number.
    backend: AtomicU8,
}

impl Source {
    pub(super) fn new(code: Bytecode, rules: Rules) -> Self {
        Self {
            suits_medium: medium::suits(&code),
            code,
            rules,
            backend: AtomicU8::new(Backend::Interpreter as u8),
        }
    }

    #[inline(always)]
    pub(super) fn has_code_for(&self, backend: Backend) -> bool {
        backend as u8 <= self.backend.load(Relaxed)
    }

    /// Counts runs of a variant toward its native code.
    pub(super) fn warm_up<W: Width>(
        &self,
        executable: &Executable<W>,
        runs: u32,
        tiering: &Tiering,
        form: impl FnOnce() -> Option<Form<W>>,
    ) {
        if executable.count(runs, tiering, form) {
            self.backend.store(Backend::Native as u8, Relaxed);
        }
    }
}

/// A list that only grows, so that threads read it without a lock.
pub(super) struct Variants<V>(OnceBox<(V, Self)>);

impl<V> Default for Variants<V> {
    fn default() -> Self {
        Self(OnceBox::new())
    }
}

impl<V> Variants<V> {
    #[inline(always)]
    pub(super) fn first(&self) -> Option<&V> {
        self.0.get().map(|first| &first.0)
    }

    /// The first that `admit` takes, with what that gives. If there is none, one is made.
    #[inline(always)]
    pub(super) fn find<T>(
        &self,
        mut admit: impl FnMut(&V) -> Option<T>,
        make: impl Fn() -> Option<V>,
    ) -> Option<(&V, T)> {
        let mut list = self;
        for _ in 0..MAX_VARIANTS {
            let (variant, rest) = list.0.get().or_else(|| {
                cold_path();
                let made = make()?;
                Some(list.0.get_or_init(|| Box::new((made, Self::default()))))
            })?;
            if let Some(admitted) = admit(variant) {
                return Some((variant, admitted));
            }
            list = rest;
        }
        None
    }
}

const NO_INPUT: Input = Input { register: Register(u32::MAX), tag: Tag::INTEGER };

/// The whole of straight-line code, for the types of its inputs.
pub(super) struct Straight<W> {
    inputs: Box<[Input]>,
    /// A copy, so that code with one input enters without a loop.
    last_input: Input,
    last_slot: Slot,
    executable: Executable<W>,
    pub(super) result: Tag,
    pub(super) outputs: Box<[Output]>,
}

impl<W: Width> Straight<W> {
    /// Types that have no form get a variant too, which steps aside, so that they are tried once.
    pub(super) fn new(source: &Source, inputs: &[Input]) -> Self {
        let form = specialise_straight(&source.code, &source.rules, inputs);
        let (outputs, result) = match form.as_ref().map(|form| &form.shape) {
            Some(Shape::Straight { outputs, result }) => (outputs[..].into(), *result),
            _ => (Box::default(), Tag::INTEGER),
        };
        Self {
            inputs: inputs.into(),
            last_input: inputs.last().copied().unwrap_or(NO_INPUT),
            last_slot: Slot::of_parameter(inputs.len().wrapping_sub(1)),
            executable: Executable::new(form.as_ref()),
            result,
            outputs,
        }
    }

    /// Puts the inputs into the frame and gives the last, if `bits` answers for each.
    #[inline(always)]
    pub(super) fn admit<T>(
        &self,
        frame: &mut Frame<W>,
        registers: &[T],
        bits: impl Fn(Tag, &T) -> Option<W>,
    ) -> Option<W> {
        if self.last_slot != Slot::FIRST {
            let [first, middle @ .., _] = &self.inputs[..] else { return Some(W::zero()) };
            frame[Slot::FIRST] = bits(first.tag, registers.get(first.register.index())?)?;
            for (index, input) in (1..).zip(middle) {
                cold_path();
                frame[Slot::of_parameter(index)] =
                    bits(input.tag, registers.get(input.register.index())?)?;
            }
        }
        let last = bits(self.last_input.tag, registers.get(self.last_input.register.index())?)?;
        frame[self.last_slot] = last;
        Some(last)
    }

    /// Runs on the inputs in the frame, and gives the last action's bits.
    #[inline(always)]
    pub(super) fn run(
        &self,
        source: &Source,
        tiering: Option<&Tiering>,
        frame: &mut Frame<W>,
        last_input: W,
    ) -> Result<W, Stop> {
        self.executable
            .run_straight(frame, last_input, tiering, |tiering| self.warm_up(source, tiering))
    }

    #[cold]
    #[inline(never)]
    fn warm_up(&self, source: &Source, tiering: &Tiering) {
        // Code without inputs has been folded, and has nothing to gain.
        if !self.inputs.is_empty() {
            let form = || specialise_straight(&source.code, &source.rules, &self.inputs);
            source.warm_up(&self.executable, 1, tiering, form);
        }
    }
}
