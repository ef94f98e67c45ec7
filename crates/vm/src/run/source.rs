//! What typed code is made from.

use alloc::boxed::Box;
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicBool, AtomicU32};

use wamalu_value::Rules;
use wamalu_value::word::Word;

use crate::compile::Bytecode;
use crate::specialise::ir::{FrameState, Input, TypedCode};
use crate::specialise::{Elements, Liveness, specialise};

/// Code is specialised as soon as it runs until it has this many instructions and actions.
const FREE_SIZE: u32 = 1 << 13;

/// The general loop gets from one entry point to the next in the time that it takes to make about
/// one action. So a small part of the time goes on specialising where there is much to specialise.
const ACTIONS_FOR_A_VISIT: u32 = 4;

pub(super) struct Source {
    pub(super) code: Bytecode,
    pub(super) rules: Rules,
    /// Only for code that makes calls. Any other starts again if it leaves typed code.
    liveness: Option<Box<Liveness>>,
    /// Whether any of its variants has been compiled to native code.
    pub(super) has_native_code: AtomicBool,
    /// Whether any run has put a float into a list.
    pub(super) has_floats_in_lists: AtomicBool,
    /// Its instructions, and the actions of all its variants.
    size: AtomicU32,
}

impl Source {
    pub(super) fn new(code: Bytecode, rules: Rules) -> Self {
        let makes_calls = code.instructions().iter().any(|it| it.is_call());
        let liveness = makes_calls.then(|| Box::new(Liveness::of(&code)));
        let size = AtomicU32::new(code.instructions().len() as u32);
        let (has_native_code, has_floats_in_lists) = Default::default();
        Self { code, rules, liveness, has_native_code, has_floats_in_lists, size }
    }

    /// How often an entry point must lack a variant before it gets one. This grows with the code, so
    /// the more there is, the hotter a part must be to add to it.
    pub(super) fn visits_to_specialise(&self) -> u32 {
        self.size.load(Relaxed).saturating_sub(FREE_SIZE) / ACTIONS_FOR_A_VISIT
    }

    #[inline(always)]
    pub(super) fn elements(&self) -> Elements {
        if self.has_floats_in_lists.load(Relaxed) {
            Elements::IntegersAndFloats
        } else {
            Elements::Integers
        }
    }

    pub(super) fn grow(&self, actions: usize) {
        // Threads may lose a count between them, which does no harm.
        self.size.store(self.size.load(Relaxed).saturating_add(actions as u32), Relaxed);
    }

    #[inline]
    pub(super) fn makes_calls(&self) -> bool {
        self.liveness.is_some()
    }

    #[inline]
    pub(super) fn liveness(&self) -> &Liveness {
        static UNKNOWN: Liveness = Liveness::UNKNOWN;
        self.liveness.as_deref().unwrap_or(&UNKNOWN)
    }

    pub(super) fn specialise<W: Word>(
        &self,
        entry: FrameState<W>,
        inputs: &[Input],
        elements: Elements,
    ) -> TypedCode<W> {
        specialise((&self.code, &self.rules, self.liveness()), entry, inputs.into(), elements)
    }
}
