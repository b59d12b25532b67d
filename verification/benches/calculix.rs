//! Our command and CalculiX on the same decks, in turn, each on two threads, from reading to writing.
//!
//! ```text
//! cargo build --release && cargo bench --bench calculix            # every job
//! cargo build --release && cargo bench --bench calculix -- tets    # those with this in their name
//! ```
//!
//! It needs `ccx` and GNU `time`, and fails if the answers differ or a target is missed.

use bladeframe_verification::Fallible;
use bladeframe_verification::speed::{
    Measured, laminated_blade, our_command, shell_deck, tet_deck,
};
use std::path::Path;
use std::process::ExitCode;

struct Race {
    name: &'static str,
    /// Writes `job.inp`, and returns the name of our own input.
    prepare: fn(&Path) -> Fallible<&'static str>,
    /// How many times faster, and how many times less memory.
    targets: [f64; 2],
    /// On the largest displacement, or on every frequency.
    tolerance: f64,
}

const RACES: [Race; 5] = [
    Race {
        name: "shells, static",
        prepare: |folder| shell_deck(folder, 0),
        targets: [5.0, 3.0],
        tolerance: 0.03,
    },
    Race {
        name: "shells, 10 modes",
        prepare: |folder| shell_deck(folder, 10),
        targets: [10.0, 0.0],
        tolerance: 0.03,
    },
    Race {
        name: "tets, static",
        prepare: |folder| tet_deck(folder, 0),
        targets: [4.0, 1.0],
        tolerance: 1e-3,
    },
    Race {
        name: "tets, 10 modes",
        prepare: |folder| tet_deck(folder, 10),
        targets: [5.0, 0.0],
        tolerance: 1e-3,
    },
    Race {
        name: "eight-ply blade",
        prepare: laminated_blade,
        targets: [30.0, 0.0],
        tolerance: 0.01,
    },
];

fn main() -> Fallible<ExitCode> {
    let filter =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let (mut phases, mut all_hold) = (String::new(), true);
    println!(
        "| Job | Unknowns | CalculiX | Ours | Times faster | Times less memory | Answers differ by |\n|---|--:|--:|--:|--:|--:|--:|"
    );
    for race in RACES.iter().filter(|race| race.name.contains(&filter)) {
        let folder = tempfile::tempdir()?;
        let input = (race.prepare)(folder.path())?;
        let theirs = Measured::run(folder.path(), "ccx".as_ref(), &["job"])?;
        let ours = Measured::run(
            folder.path(),
            &our_command()?,
            &["run", input, "--json", "--threads", "2"],
        )?;
        let summary: bladeframe::Summary = serde_json::from_str(&ours.output)?;
        let difference =
            difference(&summary, &std::fs::read_to_string(folder.path().join("job.dat"))?);
        let ratios = [theirs.seconds / ours.seconds, theirs.mebibytes / ours.mebibytes];
        println!(
            "| {} | {} | {theirs} | {ours} | {:.1} | {:.1} | {:.2} % |",
            race.name,
            summary.model.unknowns,
            ratios[0],
            ratios[1],
            100.0 * difference
        );
        phases += &format!("\n{}: {}", race.name, ours.phases());
        all_hold &= difference < race.tolerance
            && ratios[0] >= race.targets[0]
            && ratios[1] >= race.targets[1];
    }
    println!("{phases}");
    Ok(if all_hold { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// From the first table that CalculiX prints.
fn difference(ours: &bladeframe::Summary, printed: &str) -> f64 {
    let numbers = |line: &str| {
        line.split_whitespace()
            .map(str::parse)
            .collect::<Result<Vec<f64>, _>>()
            .ok()
            .filter(|row| row.len() >= 4)
    };
    let rows = printed.lines().map(numbers).skip_while(Option::is_none).map_while(|row| row);
    let pairs: Vec<(f64, f64)> = match &ours.frequencies {
        Some(frequencies) => frequencies.iter().copied().zip(rows.map(|row| row[3])).collect(),
        None => vec![(
            ours.load_cases[0].max_displacement,
            rows.map(|row| row[1].hypot(row[2]).hypot(row[3])).fold(0.0, f64::max),
        )],
    };
    pairs
        .into_iter()
        .map(|(ours, theirs)| (ours / theirs - 1.0).abs())
        .reduce(f64::max)
        .unwrap_or(f64::INFINITY)
}
