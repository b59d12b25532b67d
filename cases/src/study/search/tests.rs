//! The search on formulas whose optimum is known. The sensitivities are differences of 2 %.

use super::*;

type Limits = Vec<Vec<f64>>;

struct Formula {
    axes: Vec<Axis>,
    start: Point,
    mass: fn(&[f64]) -> f64,
    limits: fn(&[f64]) -> Limits,
}

impl Formula {
    /// Like a search for one buckling factor, it sees only the way that governs at `base`.
    fn response(&self, point: &[f64], base: &[f64]) -> Response {
        let seen = |(ways, at_base): (Vec<f64>, Vec<f64>)| {
            vec![ways[(0..ways.len()).max_by(|&a, &b| at_base[a].total_cmp(&at_base[b])).unwrap()]]
        };
        let limits = (self.limits)(point).into_iter().zip((self.limits)(base)).map(seen).collect();
        Response { mass: (self.mass)(point), limits }
    }

    #[track_caller]
    fn assert_finds(&self, least: f64, tolerance: f64) {
        let outcome = search(self, 200);
        let best = outcome.best.unwrap();
        assert!(best.is_feasible() && !outcome.is_cut_short);
        let excess = best.response.mass / least - 1.0;
        assert!((-1e-9..=tolerance).contains(&excess), "{excess} from {:?}", self.start);
    }
}

impl Problem for Formula {
    fn axes(&self) -> Vec<Axis> {
        self.axes.clone()
    }

    fn start(&self) -> Point {
        self.start.clone()
    }

    fn has_islands(&self) -> bool {
        false
    }

    fn masses(&self, points: &[Point]) -> Vec<Option<f64>> {
        points.iter().map(|point| Some((self.mass)(point))).collect()
    }

    fn solve(&self, point: &[f64]) -> Option<Response> {
        Some(self.response(point, point))
    }

    fn estimate(&self, point: &[f64], variables: &[usize]) -> Vec<Option<Probe>> {
        let probe = |&k: &usize| {
            let [above, below] = self.axes[k].neighbours(point[k]);
            let share = if self.axes[k].ends[0] < 0.0 { 0.004 } else { 0.02 };
            let to = above.or(below).unwrap_or(point[k] + share * self.axes[k].scale(point[k]));
            Some(Probe {
                step: to - point[k],
                response: self.response(&moved(point, k, to), point),
            })
        };
        variables.iter().map(probe).collect()
    }
}

fn between(from: f64, to: f64) -> Axis {
    Axis { ends: [from, to], listed: Vec::new(), is_index: false }
}

fn whole(from: u8, to: u8) -> Axis {
    Axis { listed: (from..=to).map(f64::from).collect(), ..between(from.into(), to.into()) }
}

/// The share of a cantilever's deflection that comes from the `k`th of some equal pieces.
fn share(k: usize, pieces: usize) -> f64 {
    let arm = |k: usize| 1.0 - k as f64 / pieces as f64;
    arm(k).powi(3) - arm(k + 1).powi(3)
}

/// By Lagrange, d² is in proportion to the cube root of each share.
#[test]
fn rods_in_a_row_reach_a_smooth_optimum() {
    let roots: f64 = (0..5).map(|k| share(k, 5).cbrt()).sum();
    for start in [12.0, 20.0, 45.0, 70.0] {
        let rods = Formula {
            axes: vec![between(10.0, 80.0); 5],
            start: vec![start; 5],
            mass: |d| d.iter().map(|d| d * d).sum(),
            limits: |d| {
                vec![vec![(0..5).map(|k| share(k, 5) * (42.0 / d[k]).powi(4)).sum::<f64>().ln()]]
            },
        };
        rods.assert_finds(roots.powf(1.5) * 42.0 * 42.0, 5e-3);
    }
}

/// A flat bar is stiff only while its force lies within half a degree of its plane.
#[test]
fn a_narrow_valley_is_followed_to_its_end() {
    for start in [[0.0, 20.0], [30.0, 10.0], [-20.0, 40.0], [5.0, 20.0]] {
        let bar = Formula {
            axes: vec![between(-45.0, 45.0), between(5.0, 60.0)],
            start: start.into(),
            mass: |x| x[1],
            limits: |x| {
                let (across, along) = (x[0] + 28.65).to_radians().sin_cos();
                vec![vec![(9.0 / x[1] * along.hypot(across * (100.0 / x[1]).powi(2))).ln()]]
            },
        };
        bar.assert_finds(9.0, 0.02);
    }
}

/// A skin gives four fifths of a cap's stiffness for its mass, so it goes to its least. The caps
/// then follow the square root of each share.
#[test]
fn one_layer_gives_way_to_a_better_one() {
    let roots: f64 = (0..4).map(|k| share(k, 4).sqrt()).sum();
    let layers = Formula {
        axes: [vec![between(0.5, 30.0); 4], vec![between(0.4, 3.0); 4]].concat(),
        start: [[2.0; 4], [3.0; 4]].concat(),
        mass: |x| (0..4).map(|k| x[k] + 4.0 * x[4 + k]).sum(),
        limits: |x| {
            vec![vec![
                (0..4).map(|k| 10.0 * share(k, 4) / (x[k] + 3.2 * x[4 + k])).sum::<f64>().ln(),
            ]]
        },
    };
    layers.assert_finds(10.0 * roots * roots + 4.0 * 0.4 * 0.8, 0.01);
}

#[test]
fn places_that_buckle_are_found_one_by_one() {
    const NEEDED: [f64; 5] = [2.9, 9.7, 8.5, 4.6, 6.8];
    for start in [4.0, 12.0] {
        let zones = Formula {
            axes: vec![whole(1, 12); 5],
            start: vec![start; 5],
            mass: |plies| plies.iter().sum(),
            limits: |plies| {
                vec![(0..5).map(|k| 2.6 * ((NEEDED[k] + 2.0) / (plies[k] + 2.0)).ln()).collect()]
            },
        };
        zones.assert_finds(NEEDED.iter().map(|plies| plies.ceil()).sum(), 0.0);
    }
}
