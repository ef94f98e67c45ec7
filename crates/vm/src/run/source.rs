//! What typed code is made from.

use alloc::boxed::Box;
use core::sync::atomic::AtomicU8;
use core::sync::atomic::Ordering::Relaxed;

use wamalu_value::Rules;
use wamalu_value::word::Word;

use crate::compile::Bytecode;
use crate::execute::native::Backend;
use crate::specialise::ir::{FrameState, Input, TypedCode};
use crate::specialise::{Liveness, specialise};

pub(super) struct Source {
    pub(super) code: Bytecode,
    pub(super) rules: Rules,
    /// Only for code that makes calls. Any other starts again if it leaves typed code.
    liveness: Option<Box<Liveness>>,
    /// The best [`Backend`] that any variant has code for, as a number.
    backend: AtomicU8,
}

impl Source {
    pub(super) fn new(code: Bytecode, rules: Rules) -> Self {
        let makes_calls = code.instructions().iter().any(|it| it.is_call());
        let liveness = makes_calls.then(|| Box::new(Liveness::of(&code)));
        Self { code, rules, liveness, backend: AtomicU8::new(Backend::Interpreter as u8) }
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
    ) -> TypedCode<W> {
        specialise((&self.code, &self.rules, self.liveness()), entry, inputs.into())
    }

    #[inline(always)]
    pub(super) fn has_code_for(&self, backend: Backend) -> bool {
        backend as u8 <= self.backend.load(Relaxed)
    }

    pub(super) fn note_native_code(&self) {
        self.backend.store(Backend::Native as u8, Relaxed);
    }
}
