//! The quick rows of the verification table.

#[test]
fn every_quick_row_holds_or_is_a_known_miss() {
    let mut faults = Vec::new();
    for study in bladeframe_verification::studies().into_iter().filter(|study| study.quick) {
        let rows = (study.run)().expect(study.title);
        assert!(!rows.is_empty(), "{} has no rows", study.title);
        faults.extend(
            rows.into_iter().filter(|row| !row.is_as_recorded()).map(|row| (study.title, row)),
        );
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
