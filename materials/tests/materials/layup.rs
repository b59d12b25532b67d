use bladeframe_materials::{MAX_PLIES, parse_layup};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[track_caller]
fn assert_reads(codes: &[&str], expected: &[i32]) {
    let expected: Vec<f64> = expected.iter().map(|&angle| angle.into()).collect();
    for code in codes {
        assert_eq!(parse_layup(code).as_ref(), Ok(&expected), "{code}");
    }
}

#[test]
fn reads_codes_as_engineers_type_them() {
    assert_reads(
        &[
            "[0/±45/90]s",
            "[0/+-45/90]S",
            "[0°/+/-45°/90°]_s",
            " [ 0, 45, −45, 90 ] s",
            "(0/±45/90)ₛ",
        ],
        &[0, 45, -45, 90, 90, -45, 45, 0],
    );
    assert_reads(
        &["[0_2/+-45/90]2s", "[0₂/±45/90]₂s", "[0_{2}/±45/90]_{2s}"],
        &[0, 0, 45, -45, 90, 0, 0, 45, -45, 90, 90, -45, 45, 0, 0, 90, -45, 45, 0, 0],
    );
    assert_reads(&["[(0/90)3/45]T", "[(0/90)_3/45]", "(0/90)3/45"], &[0, 90, 0, 90, 0, 90, 45]);
    assert_reads(&["[∓30_2]", "[-+30]2", "[(-30/+30)2]t"], &[-30, 30, -30, 30]);
    assert_reads(&["[0/90]s2"], &[0, 90, 90, 0, 0, 90, 90, 0]);
    assert_eq!(parse_layup("[±22.5]"), Ok(vec![22.5, -22.5]));
}

#[test]
fn a_middle_ply_is_not_doubled() {
    assert_reads(
        &["[0/45/90']s", "[0/45/90\u{304}]s", "[0/45/9\u{305}0\u{305}]s", "[0/45/90]os"],
        &[0, 45, 90, 45, 0],
    );
}

#[test]
fn refuses_what_it_would_have_to_guess() {
    for (code, cause) in [
        ("", "an angle"),
        ("[0/45", "`]`"),
        ("[0//45]", "an angle"),
        ("[0 45]", "`/` or `]`"),
        ("[0/45]x", "at `x`"),
        ("[02/90]s", "`02`"),
        ("[0/452]s", "`452`"),
        ("[22,5/0]", "mixes"),
        ("[0'/90]s", "middle"),
        ("[0/90']", "middle"),
        ("[0/90']2s", "middle"),
        ("[0_0]", "0 times"),
        ("[0_99999999999999999999999]", "more than"),
        ("[[[[0]99]99]99]99", "more than"),
        ("((((((((((0))))))))))", "nests"),
    ] {
        let error = parse_layup(code).expect_err(code);
        assert!(error.cause.contains(cause), "{code}: {error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 4000, failure_persistence: None, ..ProptestConfig::default() })]
    #[test]
    fn any_text_gives_plies_or_an_error(code in r"[\[\]()/,0-9_±+\-sTo'₂ .]{0,16}") {
        if let Ok(angles) = parse_layup(&code) {
            prop_assert!((1..=MAX_PLIES).contains(&angles.len()));
            prop_assert!(angles.iter().all(|angle| angle.abs() <= 180.0));
        }
    }
}
