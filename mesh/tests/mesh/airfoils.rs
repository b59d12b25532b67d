use crate::{assert_close, seeded};
use bladeframe_mesh::{Airfoil, AirfoilFile, Culprit};
use proptest::prelude::*;

/// Points of NACA 2412 on one side, from nose to tail.
fn side(side: usize) -> Vec<[f64; 2]> {
    let airfoil = Airfoil::naca("2412").unwrap();
    let x = (0..=20).map(|k| 0.5 - 0.5 * (f64::from(k) * std::f64::consts::PI / 20.0).cos());
    x.map(|x| [x, airfoil.ordinates(x)[side]]).collect()
}

fn selig() -> Vec<[f64; 2]> {
    side(1).into_iter().rev().chain(side(0).into_iter().skip(1)).collect()
}

fn rows(points: &[[f64; 2]], row: impl Fn(f64, f64) -> String) -> String {
    points.iter().map(|&[x, y]| row(x, y) + "\n").collect()
}

fn plain(points: &[[f64; 2]]) -> String {
    rows(points, |x, y| format!("{x:.6} {y:.6}"))
}

/// Abbott and von Doenhoff (1959) tabulate these ordinates.
#[test]
fn naca_sections_have_the_published_ordinates() {
    let symmetric = Airfoil::naca("0012").unwrap();
    for (x, y) in [(0.0125, 0.01894), (0.3, 0.06002), (0.9, 0.01448), (1.0, 0.00126)] {
        assert_close(symmetric.ordinates(x)[1], y, 2e-5);
        assert_close(symmetric.ordinates(x)[0], -y, 2e-5);
    }
    let cambered = Airfoil::naca("4412").unwrap();
    for (x, lower, upper) in
        [(0.1, -0.0286, 0.0659), (0.4, -0.0180, 0.0980), (0.8, -0.0039, 0.0489)]
    {
        assert_close(cambered.ordinates(x)[0], lower, 2e-4);
        assert_close(cambered.ordinates(x)[1], upper, 2e-4);
    }
    for code in ["0000", "4012", "23012", "44x2"] {
        assert!(Airfoil::naca(code).is_err(), "{code}");
    }
}

#[test]
fn a_cambered_plate_is_a_circular_arc() {
    for camber in [0.0714, 0.5] {
        let radius = (0.25 + camber * camber) / (2.0 * camber);
        let plate = Airfoil::plate(camber).unwrap();
        for x in [0.0, 0.1, 0.5, 0.8] {
            assert_close((x - 0.5f64).hypot(plate.ordinates(x)[1] + radius - camber), radius, 1e-5);
        }
    }
}

#[test]
fn every_layout_of_a_file_gives_the_same_section() {
    let reversed: Vec<_> = selig().into_iter().rev().collect();
    let from_nose: Vec<_> = side(1).into_iter().chain(side(0).into_iter().rev()).collect();
    let files = [
        format!("NACA 2412\n{}\nsource: a book, 1959\n", plain(&selig())),
        format!("three\nheader lines, TP-2890\n2412\n{}", plain(&reversed)),
        plain(&from_nose),
        format!("swapped counts\n 19. 23.\n\n{}\n{}", plain(&side(1)), plain(&side(0))),
        format!("42 NumCoords ! count\n! reference\n0.25 0\n! shape\n{}", plain(&selig())),
        rows(&selig(), |x, y| format!("{:.4}\t{:.4}\r", 100.0 * x, 100.0 * y)),
        format!("x,y\n{}", rows(&selig(), |x, y| format!("{x:.6},{y:.6},0"))),
        rows(&selig(), |x, y| format!("{x:.6};{y:.6}").replace('.', ",").replace('-', "−")),
        rows(&selig(), |x, y| format!("{x:.6} {y:.6}").replace('.', ",")),
        rows(&selig(), |x, y| format!("{x:.6E}, ({y:.6E})").replace('E', "D")),
        format!("1.0 ......\n{}100.00 0.0\n", plain(&selig())),
    ];
    let exact = Airfoil::naca("2412").unwrap();
    for text in files {
        let read = AirfoilFile::parse(&text).expect(&text).airfoil;
        for (x, side) in [0.01, 0.2, 0.55, 0.97, 1.0].into_iter().flat_map(|x| [(x, 0), (x, 1)]) {
            let error = (read.ordinates(x)[side] - exact.ordinates(x)[side]).abs();
            assert!(error < 2e-4, "{error} at {x} in\n{text}");
        }
    }
}

#[test]
fn polygons_keep_their_straight_sides() {
    let rectangle =
        Airfoil::from_points(&[[2.0, 0.5], [0.0, 0.5], [0.0, -0.5], [2.0, -0.5], [2.0, 0.5]]);
    for x in [0.0, 0.3, 1.0] {
        assert_eq!(rectangle.as_ref().unwrap().ordinates(x), [-0.25, 0.25]);
    }
    let diamond = Airfoil::from_points(&[[1.0, 0.0], [0.5, 0.1], [0.0, 0.0], [0.5, -0.1]]).unwrap();
    assert_close(diamond.ordinates(0.75)[0], -0.05, 1e-12);
}

#[test]
fn damaged_files_are_refused() {
    let whole = plain(&selig());
    let broken = |line: &str| {
        let mut lines: Vec<&str> = whole.lines().collect();
        lines[4] = line;
        AirfoilFile::parse(&lines.join("\n")).unwrap_err()
    };
    assert_eq!(broken("0.9 0.o2").culprit, Culprit::Line(5));
    assert_eq!(broken("o.9 0.02").culprit, Culprit::Line(5));
    assert!(broken("0.4 0.02").cause.contains("doubles back"));
    assert!(broken("0.9045 -0.05").cause.contains("cross"));
    assert!(AirfoilFile::parse(&plain(&selig()[..32])).unwrap_err().cause.contains("short of"));
    assert!(AirfoilFile::parse("name only").unwrap_err().cause.contains("0 points"));
}

proptest! {
    #![proptest_config(seeded(3000))]
    #[test]
    fn any_points_give_a_finite_section_or_an_error(points in prop::collection::vec((0..5_i32, -2..3_i32), 0..14)) {
        let points: Vec<[f64; 2]> = points.iter().map(|&(x, y)| [x.into(), y.into()]).collect();
        if let Ok(file) = AirfoilFile::parse(&plain(&points)) {
            for x in [0.0, 0.3, 1.0] {
                prop_assert!(file.airfoil.ordinates(x).iter().all(|y| y.is_finite()));
            }
        }
    }
}
