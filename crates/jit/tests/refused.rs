//! A system that refuses executable memory, mocked by this program's own `mprotect`.

#![cfg(all(target_os = "linux", target_env = "gnu"))]
#![expect(unsafe_code, reason = "a C border")]

use std::ffi::{c_int, c_void};
use std::sync::atomic::{AtomicBool, Ordering};

use wamalu::{Backend, Numbers, Unit, text};
use wamalu_jit::When;

const PROT_EXEC: c_int = 4;

static REFUSES: AtomicBool = AtomicBool::new(false);

unsafe extern "C" {
    fn pkey_mprotect(address: *mut c_void, length: usize, protection: c_int, key: c_int) -> c_int;
}

#[unsafe(no_mangle)]
unsafe extern "C" fn mprotect(address: *mut c_void, length: usize, protection: c_int) -> c_int {
    if protection & PROT_EXEC != 0 && REFUSES.load(Ordering::Relaxed) {
        return -1;
    }
    // SAFETY: with no key this is `mprotect` itself, whose terms the caller has met.
    unsafe { pkey_mprotect(address, length, protection, -1) }
}

#[test]
fn the_interpreter_runs_where_executable_memory_is_refused() {
    let [early, late] = &mut <[Unit; 2]>::default();
    assert_eq!(wamalu_jit::enable(early, When::AtOnce), Backend::Native);
    REFUSES.store(true, Ordering::Relaxed);
    assert_eq!(wamalu_jit::enable(late, When::AtOnce), Backend::Interpreter);
    for unit in [early, late] {
        let code = text::compile_expression(unit, "X div 2", &["X"]).unwrap();
        assert_eq!(unit.run_expression(&code, &mut Numbers, &[Some((-5).into())]), Ok((-3).into()));
        assert!(!code.has_native_code());
    }
}
