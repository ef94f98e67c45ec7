//! What the tests of whole predicates run on.

use std::thread;

use wamalu::Unit;

/// One that interprets, and in a build that can, one that makes native code.
pub fn units() -> Vec<Unit> {
    let native = || {
        #[cfg_attr(not(feature = "jit"), expect(unused_mut))]
        let mut unit = Unit::default();
        #[cfg(feature = "jit")]
        assert_eq!(
            wamalu::jit::enable(&mut unit, wamalu::jit::When::AtOnce),
            wamalu::Backend::Native
        );
        unit
    };
    [Unit::default()].into_iter().chain(cfg!(feature = "jit").then(native)).collect()
}

/// WebAssembly has no threads, so there the work has the program's own stack of 1 MiB.
pub fn on_a_stack_of(bytes: usize, work: fn()) {
    if cfg!(target_family = "wasm") {
        return work();
    }
    thread::Builder::new().stack_size(bytes).spawn(work).unwrap().join().unwrap();
}
