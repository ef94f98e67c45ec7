//! Executable memory. It is written, then made executable, and is never both at once.

#![expect(unsafe_code, reason = "the native-code border")]

use std::mem;
use std::panic::AssertUnwindSafe;

use cranelift_codegen::CompiledCode;
use memmap2::{Mmap, MmapMut};
use wamalu_value::word::Word;
use wamalu_vm::backend::{Function, Native, TypedCode};
use wasmtime_jit_icache_coherence as coherence;

/// Whether the system lets this process make memory executable.
pub(crate) fn is_granted() -> bool {
    executable(&[0]).is_some()
}

/// Loads the code that was made of this typed code, which it then owns.
pub(crate) fn load<W: Word>(code: &CompiledCode, typed: Box<TypedCode<W>>) -> Option<Native<W>> {
    let pages = executable(code.code_buffer())?;
    // SAFETY: the pages start with a function of this signature in the C convention. It touches
    // only `typed`, its `Control`, choice points within their stack's capacity, and
    // the windows that its fuel can reach. `Native` keeps `typed`
    // and the pages while it can be called, and calls it only on a stack that has that much room.
    let function = unsafe { mem::transmute::<*const u8, Function<W>>(pages.as_ptr()) };
    Some(Native::new(function, AssertUnwindSafe((pages, typed))))
}

fn executable(bytes: &[u8]) -> Option<Mmap> {
    let mut pages = MmapMut::map_anon(bytes.len()).ok()?;
    pages.copy_from_slice(bytes);
    // SAFETY: the range is that of a live mapping.
    unsafe { coherence::clear_cache(pages.as_ptr().cast(), pages.len()) }.ok()?;
    let pages = pages.make_exec().ok()?;
    coherence::pipeline_flush_mt().ok().map(|()| pages)
}
