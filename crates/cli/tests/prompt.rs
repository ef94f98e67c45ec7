//! The prompt, on a real pseudo-terminal.

#![cfg(unix)]

use std::io::{Read, Write};
use std::process::Child;
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use pty_process::Size;
use pty_process::blocking::{Command, Pty};

const CTRL_C: &str = "\x03";

struct Terminal {
    child: Child,
    keyboard: Arc<Pty>,
    screen: mpsc::Receiver<String>,
    unread: String,
}

impl Terminal {
    fn start(arguments: &[&str]) -> Self {
        let (pty, far_end) = pty_process::blocking::open().unwrap();
        pty.resize(Size::new(50, 200)).unwrap();
        let command = Command::new(env!("CARGO_BIN_EXE_wamalu")).env("TERM", "xterm");
        let child = command.args(arguments).spawn(far_end).unwrap();
        let (keyboard, (sender, screen)) = (Arc::new(pty), mpsc::channel());
        let pty = Arc::clone(&keyboard);
        thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(length @ 1..) = (&*pty).read(&mut bytes) {
                _ = sender.send(String::from_utf8_lossy(&bytes[..length]).into_owned());
            }
        });
        let mut terminal = Self { child, keyboard, screen, unread: String::new() };
        terminal.press("", &["?- "]);
        terminal
    }

    /// Types, and waits for each of some texts to be shown.
    #[track_caller]
    fn press(&mut self, keys: &str, texts: &[&str]) {
        (&*self.keyboard).write_all(keys.as_bytes()).unwrap();
        for text in texts {
            while !self.unread.contains(text) {
                let more = self.screen.recv_timeout(Duration::from_secs(30));
                self.unread += &more.unwrap_or_else(|_| panic!("no {text:?} in {:?}", self.unread));
            }
            self.unread.drain(..self.unread.find(text).unwrap() + text.len());
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn each_way_to_leave_leaves() {
    for keys in ["halt.\r", "halt\r", "quit\r", "exit.\r", "\x04"] {
        let mut terminal = Terminal::start(&[]);
        terminal.press(keys, &[]);
        while terminal.screen.recv_timeout(Duration::from_secs(30)).is_ok() {}
        assert!(terminal.child.wait().unwrap().success(), "{keys}");
    }
}

#[test]
fn help_and_the_tables_are_at_hand() {
    let mut terminal = Terminal::start(&[]);
    terminal.press("help.\r", &["Ctrl-C", "?- "]);
    terminal.press("functions\r", &["FDIV", "?- "]);
    terminal.press("flags\r", &["bounded = false", "?- "]);
}

#[test]
fn a_goal_goes_on_until_it_is_whole_or_dropped() {
    let mut terminal = Terminal::start(&[]);
    terminal.press("X is max(6,\r", &["|  "]);
    terminal.press("7) * 6.\r", &["X = 42", "?- "]);
    terminal.press("100 +\r", &["|  "]);
    terminal.press(CTRL_C, &["?- "]);
    terminal.press("Y is 1\r", &["Y = 1", "?- "]);
    terminal.press("1 +\r", &["|  "]);
    terminal.press("\r", &["unexpected_end", "?- "]);
}

#[test]
fn tab_completes_functions_flags_and_predicates() {
    let mut terminal = Terminal::start(&["--load", "tests/files/shop.pl"]);
    terminal.press("X is ceil\t(2.5)\r", &["X = 3.0", "?- "]);
    terminal.press("current_p\t(float_rem\t, X)\r", &["X = equation", "?- "]);
    terminal.press("low_b\t(257, Y)\r", &["Y = 1", "?- "]);
}

#[test]
fn ctrl_c_stops_a_goal_between_its_answers() {
    let mut terminal = Terminal::start(&[]);
    terminal.press("between(1, inf, X), X < 3\r", &["X = 1 ; X = 2"]);
    terminal.press(CTRL_C, &[" ; error: system_error(interrupted)", "?- "]);
    terminal.press("between(7, 8, Y)\r", &["Y = 7 ; Y = 8", "?- "]);
}

#[test]
fn ctrl_c_stops_the_goal_and_keeps_the_prompt() {
    let mut terminal = Terminal::start(&["--load", "tests/files/shop.pl", "--max-bits=2000000000"]);
    let goals = ["forever(0)", "_X is 3 ^ 1000000000", "gcd(3 ^ 20000000, 5 ^ 14000000 + 1) > 0"];
    // GMP finishes an operation that it has begun.
    for goal in if cfg!(feature = "gmp") { &goals[..1] } else { &goals[..] } {
        // The editor gives the terminal back, so that Ctrl-C is a signal, before it ends the line.
        terminal.press(&format!("{goal}\r"), &["\n"]);
        thread::sleep(Duration::from_millis(300));
        terminal.press(CTRL_C, &["error: system_error(interrupted)", "?- "]);
        terminal.press("depth(100000, D)\r", &["D = 100000", "?- "]);
    }
}
