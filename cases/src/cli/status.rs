//! Standard error: the lines that stay, and how far the work is once it has taken two seconds.
//!
//! A terminal gets one line that is drawn again and again. A file or a pipe gets a new line after
//! each long silence.

use std::io::{IsTerminal, Write, stderr};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(2);
const TICK: Duration = Duration::from_millis(200);

static STATUS: Mutex<Status> =
    Mutex::new(Status { phase: None, step: [0, 0], drawn: 0, told: None });

struct Status {
    /// With the share that is done. `None` while nothing runs.
    phase: Option<(&'static str, Option<f64>)>,
    step: [usize; 2],
    /// The length of the line that a terminal shows.
    drawn: usize,
    /// When the last line was written.
    told: Option<Instant>,
}

fn status() -> MutexGuard<'static, Status> {
    STATUS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps the status up to date from here on. Without a thread for that, there is none.
pub fn start() {
    let start = Instant::now();
    let tick = move || {
        std::thread::sleep(PATIENCE);
        loop {
            status().show(start.elapsed());
            std::thread::sleep(TICK);
        }
    };
    drop(std::thread::Builder::new().spawn(tick));
}

pub fn advance(phase: &'static str, share: Option<f64>) {
    status().phase = Some((phase, share));
}

pub fn step(number: usize, count: usize) {
    status().step = [number, count];
}

/// Shows the status for as long as some work takes, which begins with this phase.
pub fn showing<T>(phase: &'static str, work: impl FnOnce() -> T) -> T {
    advance(phase, None);
    let outcome = work();
    let mut status = status();
    status.phase = None;
    status.draw("");
    outcome
}

/// Writes a line that stays. Standard error may be closed.
pub fn tell(line: String) {
    status().tell(&line);
}

impl Status {
    fn tell(&mut self, line: &str) {
        self.draw("");
        self.told = Some(Instant::now());
        drop(writeln!(stderr(), "{line}"));
    }

    fn draw(&mut self, line: &str) {
        if self.drawn > 0 || !line.is_empty() {
            drop(write!(stderr(), "\r{:1$}\r{line}", "", self.drawn));
        }
        self.drawn = line.chars().count();
    }

    fn show(&mut self, elapsed: Duration) {
        let Some((phase, share)) = self.phase else { return };
        let share =
            share.map_or(String::new(), |share| format!(" {:.0} %", (100.0 * share).floor()));
        let step = match self.step {
            [number, count] if count > 1 => format!("analysis {number} of {count}, "),
            _ => String::new(),
        };
        let line = format!("  after {} s: {step}{phase}{share}", elapsed.as_secs());
        // A log of a long run should stay short.
        let silence = PATIENCE.max(elapsed / 20);
        if stderr().is_terminal() {
            self.draw(&line);
        } else if self.told.is_none_or(|told| told.elapsed() >= silence) {
            self.tell(&line);
        }
    }
}
