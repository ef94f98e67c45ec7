//! What only Unix has: groups of processes, signals, and the processor time of children.

#[cfg(not(unix))]
pub use self::other::*;
#[cfg(unix)]
pub use self::unix::*;

#[cfg(unix)]
mod unix {
    use std::os::unix::process::{CommandExt, ExitStatusExt};
    use std::process::{Child, Command, ExitStatus};
    use std::time::Duration;

    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::signal::{Signal, killpg};
    use nix::sys::time::TimeValLike;
    use nix::unistd::Pid;

    pub fn in_its_own_group(command: &mut Command) -> &mut Command {
        command.process_group(0)
    }

    pub fn kill_group(leader: &mut Child) {
        _ = killpg(Pid::from_raw(leader.id() as i32), Signal::SIGKILL);
    }

    pub fn signal_name(status: ExitStatus) -> Option<&'static str> {
        Signal::try_from(status.signal()?).ok().map(Signal::as_str)
    }

    /// Counts every child that this process reaps, so only one may be timed at once.
    pub struct ChildClock(Duration);

    impl ChildClock {
        pub fn start() -> Self {
            let usage = getrusage(UsageWho::RUSAGE_CHILDREN);
            let time = usage.map(|it| (it.user_time() + it.system_time()).num_microseconds());
            Self(Duration::from_micros(time.unwrap_or(0).unsigned_abs()))
        }

        pub fn elapsed(&self) -> Duration {
            Self::start().0.saturating_sub(self.0)
        }
    }
}

#[cfg(not(unix))]
mod other {
    use std::process::{Child, Command, ExitStatus};
    use std::time::{Duration, Instant};

    pub fn in_its_own_group(command: &mut Command) -> &mut Command {
        command
    }

    pub fn kill_group(_: &mut Child) {}

    pub fn signal_name(_: ExitStatus) -> Option<&'static str> {
        None
    }

    pub struct ChildClock(Instant);

    impl ChildClock {
        pub fn start() -> Self {
            Self(Instant::now())
        }

        pub fn elapsed(&self) -> Duration {
            self.0.elapsed()
        }
    }
}
