//! `sweep --slurm`: a job array for Slurm.

use super::arguments::Target;
use std::io;

fn quoted(word: &str) -> String {
    format!("'{}'", word.replace('\'', r"'\''"))
}

pub fn script(target: &Target, shards: u16, threads: u16, is_strict: bool) -> io::Result<String> {
    let [program, home, case, out] = [
        std::env::current_exe()?,
        std::env::current_dir()?,
        target.input.case.clone(),
        target.folder("-sweep"),
    ]
    .map(|path| quoted(&path.to_string_lossy()));
    let changes: String =
        target.input.set.iter().map(|change| format!(" --set={}", quoted(change))).collect();
    let (sweep, strict) =
        (format!("{case} --out={out}{changes}"), if is_strict { " --strict" } else { "" });
    Ok(format!(
        r#"#!/bin/sh
#SBATCH --job-name=bladeframe-sweep
#SBATCH --array=1-{shards}
#SBATCH --cpus-per-task={threads}
# Submit with `sh THIS_FILE [options of sbatch]`: that queues the shards, and a merge after them.
# Every node must see the paths below. Submit again to resume.
set -eu
case "${{1:-}}:${{SLURM_ARRAY_TASK_ID:-}}" in
merge:*)
  cd {home}
  exec {program} merge {sweep}{strict} ;;
*:)
  array=$(sbatch --parsable "$@" "$0")
  sbatch "$@" --array=1 --cpus-per-task=1 --dependency="afterany:${{array%%;*}}" "$0" merge ;;
*)
  cd {home}
  exec {program} sweep {sweep} --shard "$SLURM_ARRAY_TASK_ID/{shards}" --threads "${{SLURM_CPUS_PER_TASK:-{threads}}}" ;;
esac
"#
    ))
}
