//! What typed code is made from.

use alloc::boxed::Box;
use core::sync::atomic::AtomicBool;

use wamalu_value::Rules;
use wamalu_value::word::Word;

use crate::compile::Bytecode;
use crate::specialise::ir::{FrameState, Input, TypedCode};
use crate::specialise::{Liveness, specialise};

pub(super) struct Source {
    pub(super) code: Bytecode,
    pub(super) rules: Rules,
    /// Only for code that makes calls. Any other starts again if it leaves typed code.
    liveness: Option<Box<Liveness>>,
    /// Whether any of its variants has been compiled to native code.
    pub(super) has_native_code: AtomicBool,
}

impl Source {
    pub(super) fn new(code: Bytecode, rules: Rules) -> Self {
        let makes_calls = code.instructions().iter().any(|it| it.is_call());
        let liveness = makes_calls.then(|| Box::new(Liveness::of(&code)));
        Self { code, rules, liveness, has_native_code: AtomicBool::new(false) }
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
}
