//! Rainflow counting of a history that repeats, as in ASTM E1049. Read from its highest peak round to
//! that peak again, every cycle of it closes.

/// Calls `count` with the indices of the two turning points of each cycle. `stack` is room to work in.
pub(super) fn cycles(history: &[f64], stack: &mut Vec<usize>, mut count: impl FnMut([usize; 2])) {
    let Some(start) = (0..history.len()).max_by(|&a, &b| history[a].total_cmp(&history[b])) else {
        return;
    };
    let rise = |from: usize, to: usize| history[to] - history[from];
    stack.clear();
    for next in (start..history.len()).chain(0..=start) {
        match stack[..] {
            [.., last] if rise(last, next) == 0.0 => continue,
            [.., before, last] if (rise(before, last) > 0.0) == (rise(last, next) > 0.0) => {
                _ = stack.pop()
            }
            _ => {}
        }
        while let [.., before, last] = stack[..]
            && rise(last, next).abs() >= rise(before, last).abs()
        {
            count([before, last]);
            stack.truncate(stack.len() - 2);
        }
        stack.push(next);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The range and the mean of each cycle, sorted.
    fn counted(history: &[f64]) -> Vec<(f64, f64)> {
        let mut found = Vec::new();
        cycles(history, &mut Vec::new(), |[a, b]| {
            found.push(((history[a] - history[b]).abs(), 0.5 * (history[a] + history[b])))
        });
        found.sort_by(|a, b| a.partial_cmp(b).unwrap());
        found
    }

    /// Worked by hand from 5: the ranges -1 to 3, -2 to 1 and 4 to -3 close within 5 to -4.
    #[test]
    fn a_repeating_history_gives_whole_cycles() {
        assert_eq!(
            counted(&[-2.0, 1.0, -3.0, 5.0, -1.0, 3.0, -4.0, 4.0]),
            [(3.0, -0.5), (4.0, 1.0), (7.0, 0.5), (9.0, 0.5)]
        );
        assert_eq!(counted(&[1.0, 1.0, 2.0, 3.0, 3.0, 2.0]), [(2.0, 2.0)]);
        assert_eq!((counted(&[4.0, 4.0]), counted(&[])), (vec![], vec![]));
    }

    /// That package counts half cycles, so one period is what a third adds to two.
    #[test]
    #[ignore = "needs Python's rainflow"]
    fn counts_agree_with_the_rainflow_package() {
        let mut random = fastrand::Rng::with_seed(9);
        let histories: Vec<Vec<f64>> = (0..300)
            .map(|k| (0..2 + k % 70).map(|_| f64::from(random.i32(-k / 3 - 2..=k + 2))).collect())
            .collect();
        let python =
            std::env::var_os("BLADEFRAME_PYTHON").expect("set BLADEFRAME_PYTHON, as .ci/run does");
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/count_cycles.py");
        let output = std::process::Command::new(python)
            .args([script, &serde_json::to_string(&histories).unwrap()])
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let theirs: Vec<Vec<(f64, f64)>> = serde_json::from_slice(&output.stdout).unwrap();
        assert!(theirs.concat().len() > 3000);
        assert_eq!(histories.iter().map(|history| counted(history)).collect::<Vec<_>>(), theirs);
    }
}
