//! Tells the caller what a job is doing, and keeps the time of each phase.

use crate::Warning;
use indexmap::IndexMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Something that a running [`Job`](crate::Job) reports.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A phase begins for the first time.
    Phase(&'static str),
    /// Something is doubtful.
    Warning(&'a Warning),
    /// A study tells of one of its runs.
    Run(&'a str),
    /// The phase that is running, and the share of it that is done, where that is known. It comes
    /// often, and from any thread.
    Advance(&'static str, Option<f64>),
    /// Of all the load cases and other analyses of a run, the one that is being worked on, from 1.
    Step(usize, usize),
}

pub(crate) type Listener<'a> = &'a (dyn Fn(Event) + Sync);

pub(crate) struct Progress<'a> {
    listener: Listener<'a>,
    record: Mutex<Record>,
}

#[derive(Default)]
pub(crate) struct Record {
    running: Option<(&'static str, Instant)>,
    pub times: IndexMap<&'static str, Duration>,
    pub warnings: Vec<String>,
    topics: std::collections::HashSet<String>,
}

impl Record {
    fn stop(&mut self) {
        if let Some((phase, start)) = self.running.take() {
            *self.times.entry(phase).or_default() += start.elapsed();
        }
    }
}

impl<'a> Progress<'a> {
    pub fn new(listener: Listener<'a>) -> Self {
        Self { listener, record: Mutex::default() }
    }

    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn begin(&self, phase: &'static str) {
        let mut record = self.record();
        record.stop();
        record.running = Some((phase, Instant::now()));
        if !record.times.contains_key(phase) {
            (self.listener)(Event::Phase(phase));
        }
        (self.listener)(Event::Advance(phase, None));
    }

    /// Tells what share of the running phase is done.
    pub fn advance(&self, share: f64) {
        let running = self.record().running;
        if let Some((phase, _)) = running.filter(|_| share.is_finite()) {
            (self.listener)(Event::Advance(phase, Some(share.clamp(0.0, 1.0))));
        }
    }

    pub fn step(&self, number: usize, count: usize) {
        (self.listener)(Event::Step(number.min(count), count));
    }

    pub fn warn(&self, warning: &Warning) {
        let mut record = self.record();
        if !record.warnings.contains(&warning.text) {
            record.warnings.push(warning.text.clone());
            (self.listener)(Event::Warning(warning));
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        self.record().warnings.clone()
    }

    /// Whether nothing has been said on this topic yet.
    pub fn is_first(&self, topic: String) -> bool {
        self.record().topics.insert(topic)
    }

    pub fn finish(&self) -> Record {
        let mut record = std::mem::take(&mut *self.record());
        record.stop();
        record
    }
}
