//! Drives Cranelift from typed code to machine code.

use std::fmt;
use std::panic::AssertUnwindSafe;

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::Function;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use wamalu_value::word::Word;
use wamalu_vm::backend::{CodeGenerator, Native, TypedCode};

use crate::emit::Emitter;
use crate::{blocks, memory};

/// Cranelift needs far more stack than a host's thread may have. With less than this left, it gets a
/// stack of its own.
const STACK: usize = 1 << 20;

/// The target never changes, so a panic leaves nothing wrong in it.
pub(crate) struct Cranelift {
    target: AssertUnwindSafe<OwnedTargetIsa>,
}

impl Cranelift {
    /// `None` if there is no back end for this processor, or no executable memory.
    pub(crate) fn for_this_machine() -> Option<Self> {
        let mut flags = settings::builder();
        flags.set("opt_level", "speed").ok()?;
        flags.set("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }).ok()?;
        let target = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        memory::is_granted().then_some(Self { target: AssertUnwindSafe(target) })
    }

    fn translate<W: Word>(&self, typed: &TypedCode<W>) -> Option<Function> {
        let mut function = Function::new();
        blocks::emit(Emitter::new::<W>(&mut function, &**self.target), typed).map(|()| function)
    }

    fn compile<W: Word>(&self, typed: &TypedCode<W>) -> Option<Native<W>> {
        // The code holds the addresses of its actions and tables.
        let typed = Box::new(typed.clone());
        let mut context = Context::for_function(self.translate(&typed)?);
        let code = context.compile(&**self.target, &mut ControlPlane::default()).ok()?;
        // A relocation is a call for what this processor lacks, such as rounding before SSE 4.1.
        code.buffer.relocs().is_empty().then(|| memory::load(code, typed))?
    }
}

impl CodeGenerator for Cranelift {
    fn narrow(&self, typed: &TypedCode<i64>) -> Option<Native<i64>> {
        stacker::maybe_grow(STACK, 4 * STACK, || self.compile(typed))
    }

    fn wide(&self, typed: &TypedCode<i128>) -> Option<Native<i128>> {
        stacker::maybe_grow(STACK, 4 * STACK, || self.compile(typed))
    }
}

impl fmt::Debug for Cranelift {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Cranelift for {}", self.target.name())
    }
}

#[cfg(test)]
mod tests;
