//! One run of an engine. Its output goes to files, so that it never waits for a reader.

use std::fmt::{self, Display};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::process::{Child, ExitStatus, Stdio};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};
use std::{mem, thread};

use tempfile::TempDir;

use super::{Engine, EngineError, system};

const POLL: Duration = Duration::from_millis(1);

/// A longer gap between two polls means that this process was suspended, and likely the engine too.
const LONGEST_POLL: Duration = Duration::from_millis(50);

/// Of either stream. An engine that prints more is taken to be in a loop.
const MAX_OUTPUT_BYTES: u64 = 16 << 20;

/// How much of each stream a transcript shows.
const TAIL_BYTES: u64 = 600;

const STREAMS: [&str; 2] = ["stdout", "stderr"];

pub struct Process<'a> {
    engine: &'a Engine,
    child: Child,
    output: BufReader<File>,
    /// The start of a line that is still being written.
    line: Vec<u8>,
    /// How long it has been waited for, since it started or [made progress](Self::restart_clock).
    waited: Duration,
    folder: TempDir,
}

/// Why there are no more lines.
#[derive(Clone, Copy, Debug)]
pub enum Ending {
    Exited(ExitStatus),
    TimedOut,
    Flooded,
}

impl<'a> Process<'a> {
    pub fn start(engine: &'a Engine, program: &str) -> Result<Self, EngineError> {
        let folder = tempfile::Builder::new().prefix("wamalu-").tempdir()?;
        let file = folder.path().join("goals.pl");
        fs::write(&file, program)?;
        let [stdout, stderr] = STREAMS.map(|it| File::create(folder.path().join(it)));
        let output = BufReader::new(File::open(folder.path().join(STREAMS[0]))?);
        let mut command = engine.with_file(&file);
        // An engine that is killed cannot remove its own temporary files.
        command.env("TMPDIR", folder.path()).stdin(Stdio::null()).stdout(stdout?).stderr(stderr?);
        let child = system::in_its_own_group(&mut command).spawn();
        let child = child.map_err(|error| EngineError::Missing(engine.command.clone(), error))?;
        Ok(Self { engine, child, output, line: Vec::new(), waited: Duration::ZERO, folder })
    }

    /// The next line of its standard output, unless it has been waited for as long as `limit`.
    pub fn next_line(&mut self, limit: Duration) -> Result<Result<String, Ending>, EngineError> {
        let mut status = None;
        loop {
            if self.engine.stop.load(Ordering::Relaxed) {
                return Err(EngineError::Stopped);
            }
            let room = MAX_OUTPUT_BYTES.saturating_sub(self.output.stream_position()?);
            self.output.by_ref().take(room).read_until(b'\n', &mut self.line)?;
            if self.line.ends_with(b"\n") || status.is_some() && !self.line.is_empty() {
                return Ok(Ok(String::from_utf8_lossy(&mem::take(&mut self.line))
                    .trim_end()
                    .into()));
            } else if let Some(status) = status {
                return Ok(Err(Ending::Exited(status)));
            } else if self.is_flooding() {
                return Ok(Err(Ending::Flooded));
            } else if self.waited >= limit {
                return Ok(Err(Ending::TimedOut));
            }
            // What it printed just before it ended is read in one more round.
            status = self.child.try_wait()?;
            if status.is_none() {
                let before = Instant::now();
                thread::sleep(POLL);
                self.waited += before.elapsed().min(LONGEST_POLL);
            }
        }
    }

    /// Returns how long it had been waited for.
    pub fn restart_clock(&mut self) -> Duration {
        mem::take(&mut self.waited)
    }

    fn is_flooding(&self) -> bool {
        let length = |name| fs::metadata(self.folder.path().join(name)).map_or(0, |it| it.len());
        STREAMS.into_iter().any(|it| length(it) >= MAX_OUTPUT_BYTES)
    }

    /// How it ended, and the last that it printed.
    pub fn transcript(&self, ending: &Ending) -> String {
        let tails = STREAMS.map(|it| self.tail(it).unwrap_or_default()).join("\n");
        let lines = tails.lines().filter(|it| !it.trim().is_empty());
        let lines: String = lines.map(|it| format!("\n  | {it}")).collect();
        let printed = if lines.is_empty() { "printed nothing." } else { "printed:" };
        match ending {
            Ending::Exited(_) => format!("It ended with {ending}, and {printed}{lines}"),
            _ => format!("It was killed for {ending}, and {printed}{lines}"),
        }
    }

    fn tail(&self, stream: &str) -> io::Result<String> {
        let (mut file, mut bytes) = (File::open(self.folder.path().join(stream))?, Vec::new());
        file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL_BYTES)))?;
        file.take(TAIL_BYTES).read_to_end(&mut bytes)?;
        let text =
            String::from_utf8_lossy(&bytes).replace(|it: char| it.is_control() && it != '\n', " ");
        let lines: Vec<_> = text.lines().collect();
        Ok(lines[lines.len().saturating_sub(10)..].join("\n"))
    }
}

impl Drop for Process<'_> {
    fn drop(&mut self) {
        system::kill_group(&mut self.child);
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

impl Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exited(status) => match system::signal_name(*status) {
                Some(name) => f.write_str(name),
                None => write!(f, "exit status {}", status.code().unwrap_or(-1)),
            },
            Self::TimedOut => f.write_str("taking too long"),
            Self::Flooded => f.write_str("endless output"),
        }
    }
}
