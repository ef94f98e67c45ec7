//! Other engines, which must not outlive the command.

use std::ffi::c_int;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::{consts, flag, low_level};
use wamalu_diff::{Engine, EngineError};

use crate::console::report::Halt;

const SIGNALS: &[c_int] = &[
    consts::SIGINT,
    consts::SIGTERM,
    #[cfg(unix)]
    consts::SIGHUP,
    #[cfg(unix)]
    consts::SIGQUIT,
];

/// Holds back a signal that would end the command, until the running engine has been cleared away.
#[derive(Default)]
pub struct Supervisor {
    is_idle: Arc<AtomicBool>,
    stop: Arc<AtomicBool>,
    signal: Arc<AtomicUsize>,
}

impl Supervisor {
    pub fn new() -> io::Result<Self> {
        let supervisor = Self { is_idle: Arc::new(true.into()), ..Self::default() };
        for &signal in SIGNALS {
            flag::register_conditional_default(signal, Arc::clone(&supervisor.is_idle))?;
            flag::register_usize(signal, Arc::clone(&supervisor.signal), signal as usize)?;
            flag::register(signal, Arc::clone(&supervisor.stop))?;
        }
        Ok(supervisor)
    }

    pub fn engine(&self, command: &str) -> Result<Engine, Halt> {
        Ok(Engine::new(command)?.with_stop_flag(Arc::clone(&self.stop)))
    }

    /// For any work that runs an engine.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        self.is_idle.store(false, Ordering::SeqCst);
        let result = work();
        self.is_idle.store(true, Ordering::SeqCst);
        if let signal @ 1.. = self.signal.load(Ordering::SeqCst) {
            _ = low_level::emulate_default_handler(signal as c_int);
        }
        result
    }
}

impl From<EngineError> for Halt {
    fn from(error: EngineError) -> Self {
        Self::Usage(error.to_string())
    }
}
