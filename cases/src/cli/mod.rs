//! Carries out a command.

pub mod arguments;
mod slurm;
mod starter;
mod status;

use arguments::{Cli, Command, Input, Target, Threads};
use bladeframe::{Case, Deck, Error, ErrorKind, Event, Import, Job, Summary, SweepReport};
use clap::CommandFactory;
use std::fmt::Display;
use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

pub use status::tell;

/// What to tell, and the exit status.
pub struct Failure(pub String, pub u8);

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let note = error.last_converged().map_or(String::new(), |last| {
            format!(
                "\n  note: the results at load factor {:.4}, which are not the answer, are in {}",
                last.load_factor,
                last.files.join(", ")
            )
        });
        Self(format!("{error}{note}"), if error.kind() == ErrorKind::Input { 2 } else { 3 })
    }
}

/// Returns whether a design check failed under `--strict`.
pub fn execute(command: Command) -> Result<bool, Failure> {
    status::start();
    match command {
        Command::Run { target, strict, threads } => {
            threads.start()?;
            let earlier = target.folder("").join("report.html");
            let summary = target.perform(|job| job.run()).map_err(|Failure(text, status)| {
                match earlier.exists() {
                    true => Failure(
                        format!("{text}\n  note: {} is that of an earlier run", earlier.display()),
                        status,
                    ),
                    false => Failure(text, status),
                }
            })?;
            return Ok(strict.strict && summary.fails());
        }
        Command::Check { target } => drop(target.perform(|job| job.check())?),
        Command::Rotor { target } => drop(target.tabulate("", |job| job.rotor())?),
        Command::Sweep { sweep, slurm: Some(shards), threads, .. } => {
            sweep.print_job_array(shards, threads.threads.unwrap_or(1))?
        }
        Command::Sweep { sweep, shard, threads, .. } => {
            threads.start()?;
            return sweep.perform(|job| {
                shard.map_or_else(|| job.sweep(), |(own, all)| job.sweep_shard(own, all))
            });
        }
        Command::Merge { sweep, folders } => return sweep.perform(|job| job.merge(&folders)),
        Command::Converge { target, meshes, ratio, strict, threads } => {
            threads.start()?;
            return Ok(target.tabulate("-converge", |job| job.converge(meshes, ratio))?.fails()
                && strict.strict);
        }
        Command::Size { target, threads } => {
            threads.start()?;
            if !target.tabulate("-size", |job| job.size())?.feasible {
                return Err(Failure("no feasible design was found, so none is written\n  help: widen the ranges, or ease the limits that are missed".into(), 3));
            }
            tell(format!(
                "\nthe winner is {}",
                target.folder("-size").join("sized.toml").display()
            ));
        }
        Command::Export { input, to } => {
            tell(format!("wrote {}", input.with_job(|job| job.export(&to))?.join(", ")))
        }
        Command::Laminate { input, name, json } => {
            let case = Case::load_with(input.case, &input.set)?;
            case.warnings().iter().for_each(|warning| report(Event::Warning(warning)));
            print(&case.laminate(&name)?, json)?;
        }
        Command::New { example } => {
            let files = starter::write(&example).map_err(|text| Failure(text, 2))?;
            tell(format!(
                "wrote {}\nnext: bladeframe {} {example}.toml",
                files.join(", "),
                starter::command(&example)
            ));
        }
        Command::Import { file, to, force, json } => {
            let import = Import::new(file).replacing(force);
            print(&status::showing("importing", || import.write_to(to))?, json)?;
        }
        Command::Schema => print(&bladeframe::Case::json_schema(), false)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "bladeframe", &mut script);
            print(&String::from_utf8_lossy(&script), false)?;
        }
    }
    Ok(false)
}

impl Threads {
    fn start(&self) -> Result<(), Failure> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        pool.use_current_thread().build_global().map_err(|error| {
            Failure(
                format!("cannot start the threads: {error}\n  help: ask for fewer with --threads"),
                3,
            )
        })
    }
}

impl Input {
    fn with_job<T>(&self, work: impl FnOnce(Job) -> Result<T, Error>) -> Result<T, Failure> {
        status::showing("reading", || self.load_job(work))
    }

    fn load_job<T>(&self, work: impl FnOnce(Job) -> Result<T, Error>) -> Result<T, Failure> {
        match self.case.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("inp")) {
            true if !self.set.is_empty() => Err(Failure("a deck has no keys to set or vary\n  help: edit the deck, or import its mesh as a part of a case".into(), 2)),
            true => Ok(work(Job::for_deck(&Deck::load(&self.case)?).report_to(&report))?),
            false => Ok(work(Job::new(&Case::load_with(&self.case, &self.set)?).report_to(&report))?),
        }
    }
}

impl arguments::Sweep {
    fn print_job_array(self, asked: u16, threads: u16) -> Result<(), Failure> {
        let is_strict = self.strict.strict;
        let target = self.into_target()?;
        // A shard beyond the last variant checks the sweep, and runs nothing.
        target.input.with_job(|job| job.sweep_shard(usize::MAX, usize::MAX))?;
        let variants = Case::load_with(&target.input.case, &target.input.set)?.variant_count();
        let shards = u16::try_from(variants).map_or(asked, |variants| asked.min(variants));
        if shards < asked {
            tell(format!("the array has one task for each variant: {shards} in place of {asked}"));
        }
        let script = slurm::script(&target, shards, threads, is_strict).map_err(|error| {
            Failure(format!("cannot tell the paths for the script: {error}"), 3)
        })?;
        print(&script, false)
    }

    fn perform(
        self,
        work: impl FnOnce(Job) -> Result<SweepReport, Error>,
    ) -> Result<bool, Failure> {
        let is_strict = self.strict.strict;
        Ok(self.into_target()?.tabulate("-sweep", work)?.fails() && is_strict)
    }
}

impl Target {
    fn tabulate<T: Display + serde::Serialize>(
        &self,
        ending: &str,
        work: impl FnOnce(Job) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        let outcome = self.input.with_job(|job| work(job.write_to(self.folder(ending))))?;
        tell(format!("wrote the results to {}\n", self.folder(ending).display()));
        print(&outcome, self.json).map(|()| outcome)
    }

    fn perform(
        &self,
        work: impl FnOnce(Job) -> Result<Summary, Error>,
    ) -> Result<Summary, Failure> {
        let (start, folder) = (Instant::now(), self.folder(""));
        let (reading, outcome) =
            self.input.with_job(|job| Ok((start.elapsed(), work(job.write_to(&folder)))))?;
        let summary = outcome.or_else(|error| self.report_unfinished(error))?;
        let seconds =
            |(phase, time): &(&str, Duration)| format!("{phase} {:.2}", time.as_secs_f64());
        let phases: Vec<String> =
            [("reading", reading)].iter().chain(&summary.times).map(seconds).collect();
        tell(format!("done in {:.2} s ({})", start.elapsed().as_secs_f64(), phases.join(", ")));
        tell(format!("wrote {}\n", written(&folder, &summary.files)));
        print(&summary, self.json).map(|()| summary)
    }

    /// Prints the analyses that finished before it fails.
    fn report_unfinished(&self, error: Error) -> Result<Summary, Failure> {
        let Some(finished) = error.finished() else { return Err(error.into()) };
        print(finished, self.json)?;
        let files = written(&self.folder(""), &finished.files);
        let Failure(text, status) = error.into();
        Err(Failure(format!("{text}\n  note: the analyses that finished are in {files}"), status))
    }
}

/// The files to open first.
fn written(folder: &Path, files: &[String]) -> String {
    let is_first = |name: &&String| {
        ["report.html", "results.pvd", "mesh.vtu"].contains(&name.trim_start_matches("partial/"))
    };
    let first: Vec<String> =
        files.iter().filter(is_first).map(|name| folder.join(name).display().to_string()).collect();
    first.join(", ") + if files.len() > first.len() { " and the rest beside them" } else { "" }
}

fn report(event: Event) {
    match event {
        Event::Phase(phase) => tell(format!("{phase} …")),
        Event::Warning(warning) => tell(format!("warning: {warning}")),
        Event::Run(text) => tell(text.to_owned()),
        Event::Advance(phase, share) => status::advance(phase, share),
        Event::Step(number, count) => status::step(number, count),
        _ => {}
    }
}

fn print(result: &(impl Display + serde::Serialize), json: bool) -> Result<(), Failure> {
    let mut out = std::io::stdout().lock();
    let written = match json {
        true => serde_json::to_writer_pretty(&mut out, result)
            .map_err(Into::into)
            .and_then(|()| writeln!(out)),
        false => write!(out, "{result}"),
    };
    match written {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Failure(format!("cannot write to standard output: {error}"), 3))
        }
        _ => Ok(()),
    }
}
