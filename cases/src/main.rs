//! The command line.

mod schema;
mod starter;

use bladeframe::{Case, Deck, Error, ErrorKind, Event, Job, Summary};
use clap::{Args, CommandFactory, Parser, Subcommand};
use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

/// The solver takes and frees many blocks on all threads, which this reuses without faulting them in again.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A structural solver for turbine blades and frames.
#[derive(Parser)]
#[command(
    version,
    after_help = "To begin:\n  bladeframe new small-turbine\n  bladeframe run small-turbine.toml\nThen open small-turbine/report.html in a browser, or results.pvd beside it in ParaView.\n\n\
        Exit status: 0 done; 1 a design check failed under --strict; 2 bad input; 3 the analysis failed."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write a built-in example to start from, with the files that it names
    New {
        /// The example
        #[arg(value_parser = starter::names())]
        example: String,
    },
    /// Solve a case, and write its report and its results for ParaView
    #[command(after_help = "Example:\n  bladeframe run blade.toml --out results --strict\n\n\
        The folder gets report.html, results.pvd, summary.json and tables. Earlier results stay until the new ones are complete.")]
    Run {
        #[command(flatten)]
        target: Target,
        /// Exit with status 1 if a design check fails
        #[arg(long)]
        strict: bool,
        /// Threads to use [default: one for each core]
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
        threads: Option<u16>,
    },
    /// Validate and mesh a case, and write mesh.vtu with normals and ply directions
    Check {
        #[command(flatten)]
        target: Target,
    },
    /// Find a rotor's power, thrust and blade loads, without its structure
    Rotor {
        #[command(flatten)]
        target: Target,
    },
    /// Write a case as a CalculiX deck (.inp), a Gmsh mesh (.msh) or matrices (.mtx)
    Export {
        /// The case file, or a deck
        case: PathBuf,
        /// The file to write; its ending says in which form
        #[arg(long, value_name = "FILE")]
        to: PathBuf,
    },
    /// Print the stiffness and strength of one of a case's laminates
    Laminate {
        /// The case file
        case: PathBuf,
        /// The name of the laminate
        name: String,
        /// Print JSON in place of the table
        #[arg(long)]
        json: bool,
    },
    /// Print a JSON Schema of the case file, for completion and checks in an editor
    #[command(
        after_help = "Save it as bladeframe.schema.json, and start a case with the line\n  #:schema ./bladeframe.schema.json"
    )]
    Schema,
    /// Print the script that completes these commands in a shell
    #[command(
        after_help = "For Bash, add this to ~/.bashrc:\n  source <(bladeframe completions bash)"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
struct Target {
    /// The case file, or a deck (.inp)
    case: PathBuf,
    /// The folder for the results [default: the case's name, in the current folder]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print the summary as JSON in place of the table
    #[arg(long)]
    json: bool,
}

fn main() -> ExitCode {
    execute(Cli::parse().command).unwrap_or_else(|error| {
        tell(format!("error: {error}"));
        if let Some(last) = error.last_converged() {
            tell(format!(
                "  note: the results at load factor {:.4}, which are not the answer, are in {}",
                last.load_factor,
                last.files.join(", ")
            ));
        }
        ExitCode::from(if error.kind() == ErrorKind::Input { 2 } else { 3 })
    })
}

fn execute(command: Command) -> Result<ExitCode, Error> {
    match command {
        Command::Run { target, strict, threads } => {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.map_or(0, usize::from));
            if let Err(error) = pool.use_current_thread().build_global() {
                tell(format!(
                    "error: cannot start the threads: {error}\n  help: ask for fewer with --threads"
                ));
                return Ok(ExitCode::from(3));
            }
            let summary = target.perform(|job| job.run())?;
            let status = print(&summary, target.json);
            Ok(if strict && summary.fails() { ExitCode::FAILURE } else { status })
        }
        Command::New { example } => {
            let written = starter::write(&example);
            tell(match &written {
                Ok(files) => format!(
                    "wrote {}\nnext: bladeframe {} {example}.toml",
                    files.join(", "),
                    starter::command(&example)
                ),
                Err(error) => format!("error: {error}"),
            });
            Ok(ExitCode::from(if written.is_ok() { 0 } else { 2 }))
        }
        Command::Schema => Ok(print(&schema::text(), false)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "bladeframe", &mut script);
            Ok(print(&String::from_utf8_lossy(&script), false))
        }
        Command::Check { target } => Ok(print(&target.perform(|job| job.check())?, target.json)),
        Command::Rotor { target } => {
            let rotor = with_job(&target.case, |job| job.write_to(target.folder()).rotor())?;
            tell(format!("wrote the tables to {}\n", target.folder().display()));
            Ok(print(&rotor, target.json))
        }
        Command::Export { case, to } => {
            tell(format!("wrote {}", with_job(&case, |job| job.export(&to))?.join(", ")));
            Ok(ExitCode::SUCCESS)
        }
        Command::Laminate { case, name, json } => {
            let case = Case::load(case)?;
            case.warnings().iter().for_each(|warning| report(Event::Warning(warning)));
            Ok(print(&case.laminate(&name)?, json))
        }
    }
}

fn with_job<T>(path: &Path, work: impl FnOnce(Job) -> Result<T, Error>) -> Result<T, Error> {
    if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("inp")) {
        work(Job::for_deck(&Deck::load(path)?).report_to(&report))
    } else {
        work(Job::new(&Case::load(path)?).report_to(&report))
    }
}

impl Target {
    fn folder(&self) -> PathBuf {
        self.out.clone().unwrap_or_else(|| self.case.file_stem().unwrap_or_default().into())
    }

    fn perform(&self, work: impl FnOnce(Job) -> Result<Summary, Error>) -> Result<Summary, Error> {
        let start = Instant::now();
        let folder = self.folder();
        let (reading, summary) =
            with_job(&self.case, |job| Ok((start.elapsed(), work(job.write_to(&folder))?)))?;
        let seconds =
            |(phase, time): &(&str, Duration)| format!("{phase} {:.2}", time.as_secs_f64());
        let phases: Vec<String> =
            [("reading", reading)].iter().chain(&summary.times).map(seconds).collect();
        tell(format!("done in {:.2} s ({})", start.elapsed().as_secs_f64(), phases.join(", ")));
        let is_first = |name: &&String| {
            name.ends_with(".html")
                || name.starts_with("results") && name.ends_with(".pvd")
                || summary.files.len() == 1
        };
        let first: Vec<String> = summary
            .files
            .iter()
            .filter(is_first)
            .map(|name| folder.join(name).display().to_string())
            .collect();
        let rest = match summary.files.len() - first.len() {
            0 => String::new(),
            count => format!(" and {count} other files"),
        };
        tell(format!("wrote {}{rest}\n", first.join(", ")));
        Ok(summary)
    }
}

fn report(event: Event) {
    match event {
        Event::Phase(phase) => tell(format!("{phase} …")),
        Event::Warning(warning) => tell(format!("warning: {warning}")),
        _ => {}
    }
}

/// Writes a line to standard error, which may be closed.
fn tell(line: String) {
    drop(writeln!(std::io::stderr(), "{line}"));
}

fn print(result: &(impl Display + serde::Serialize), json: bool) -> ExitCode {
    let mut out = std::io::stdout().lock();
    let written = match json {
        true => serde_json::to_writer_pretty(&mut out, result)
            .map_err(Into::into)
            .and_then(|()| writeln!(out)),
        false => write!(out, "{result}"),
    };
    match written {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            tell(format!("error: cannot write to standard output: {error}"));
            ExitCode::from(3)
        }
        _ => ExitCode::SUCCESS,
    }
}
