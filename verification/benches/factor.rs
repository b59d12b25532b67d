//! The numeric factorisation on one thread and on two, beside CHOLMOD and a dense matrix product.
//!
//! ```text
//! cargo bench --bench factor
//! ```
//!
//! It needs a C compiler, and Debian's `libsuitesparse-dev` and `libopenblas0-pthread`.

use bladeframe::{Deck, Job};
use bladeframe_verification::Fallible;
use bladeframe_verification::speed::{shell_deck, tet_deck};
use faer::prelude::*;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::time::Instant;

const REPEATS: usize = 5;

/// Prints the operations, and the best time of some numeric factorisations, each into fresh memory.
const CHOLMOD: &str = r#"
#include <stdio.h>
#include <suitesparse/cholmod.h>
int main(int count, char **arguments) {
    cholmod_common common;
    cholmod_start(&common);
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_METIS;
    cholmod_sparse *matrix = cholmod_read_sparse(fopen(arguments[1], "r"), &common);
    cholmod_factor *symbolic = cholmod_analyze(matrix, &common);
    double best = 1e9;
    for (int run = 0; run < REPEATS; run++) {
        cholmod_factor *factor = cholmod_copy_factor(symbolic, &common);
        double start = SuiteSparse_time();
        cholmod_factorize(matrix, factor, &common);
        double time = SuiteSparse_time() - start;
        best = time < best ? time : best;
        cholmod_free_factor(&factor, &common);
    }
    printf("%g %g", common.fl, best);
    return common.status;
}
"#;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn best(mut seconds: impl FnMut() -> Fallible<f64>) -> Fallible<f64> {
    (0..REPEATS).try_fold(f64::MAX, |best, _| Ok(best.min(seconds()?)))
}

fn on_threads<T: Send>(count: usize, work: impl FnOnce() -> Fallible<T> + Send) -> Fallible<T> {
    rayon::ThreadPoolBuilder::new().num_threads(count).build()?.install(work)
}

fn ours(deck: &Deck) -> Fallible<f64> {
    best(|| {
        Ok(Job::for_deck(deck)
            .run()?
            .times
            .iter()
            .find(|phase| phase.0 == "factorisation")
            .ok_or("no factorisation")?
            .1
            .as_secs_f64())
    })
}

/// Its operations, and its time on the better of one and two threads.
fn cholmod(folder: &Path) -> Fallible<[f64; 2]> {
    std::fs::write(folder.join("main.c"), format!("#define REPEATS {REPEATS}{CHOLMOD}"))?;
    if !Command::new("cc")
        .args(["-O2", "main.c", "-lcholmod", "-lsuitesparseconfig"])
        .current_dir(folder)
        .status()?
        .success()
    {
        return Err("cannot build against CHOLMOD".into());
    }
    let run = |threads: &str| -> Fallible<[f64; 2]> {
        let mut command = Command::new(folder.join("a.out"));
        let done = command
            .arg(folder.join("job.mtx"))
            .env("OPENBLAS_NUM_THREADS", threads)
            .env("OMP_THREAD_LIMIT", "1")
            .output()?;
        let text = String::from_utf8(done.stdout)?;
        let (operations, seconds) =
            text.split_once(' ').filter(|_| done.status.success()).ok_or("CHOLMOD failed")?;
        Ok([operations.parse()?, seconds.parse()?])
    };
    let (one, two) = (run("1")?, run("2")?);
    Ok([one[0], one[1].min(two[1])])
}

/// In operations a second, with a product on each of two threads.
fn dense_rate() -> Fallible<f64> {
    let (square, mut results) =
        (Mat::<f64>::ones(960, 960), [0, 1].map(|_| Mat::<f64>::zeros(960, 960)));
    let product = |result: &mut Mat<f64>| {
        (0..10).for_each(|_| {
            faer::linalg::matmul::matmul(
                &mut *result,
                faer::Accum::Replace,
                &square,
                &square,
                1.0,
                Par::Seq,
            )
        })
    };
    let seconds = best(|| {
        let (start, [first, second]) = (Instant::now(), &mut results);
        rayon::join(|| product(first), || product(second));
        Ok(start.elapsed().as_secs_f64())
    })?;
    Ok(40.0 * 960f64.powi(3) / seconds)
}

fn main() -> Fallible<ExitCode> {
    let (rate, mut holds) = (on_threads(2, dense_rate)?, true);
    println!("A dense product runs at {:.0} Gflop/s.\n", rate / 1e9);
    println!(
        "| Matrix | Gflop | One thread | Two | Gain | CHOLMOD | Its time over ours | Share of the dense rate |\n|---|--:|--:|--:|--:|--:|--:|--:|"
    );
    for (name, prepare) in [("shells", shell_deck as fn(&Path, usize) -> _), ("tets", tet_deck)] {
        let folder = tempfile::tempdir()?;
        let deck = Deck::load(folder.path().join(prepare(folder.path(), 0)?))?;
        Job::for_deck(&deck).export(&folder.path().join("job.mtx"))?;
        let (one, two, [operations, theirs]) = (
            on_threads(1, || ours(&deck))?,
            on_threads(2, || ours(&deck))?,
            cholmod(folder.path())?,
        );
        println!(
            "| {name} | {:.0} | {one:.2} s | {two:.2} s | {:.2} | {theirs:.2} s | {:.2} | {:.0} % |",
            operations / 1e9,
            one / two,
            theirs / two,
            100.0 * operations / two / rate
        );
        holds &= one / two >= 1.7 && (name == "tets" || theirs >= two);
    }
    Ok(if holds { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
