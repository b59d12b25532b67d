//! Standard benchmarks, built directly on `mesh` and `fem`.

mod beams;
mod curved_shells;
mod laminated_plates;
mod patch;
mod plate_vibration;
mod specimen;

use crate::Study;

pub(crate) fn studies() -> Vec<Study> {
    [
        patch::studies,
        beams::studies,
        curved_shells::studies,
        plate_vibration::studies,
        laminated_plates::studies,
    ]
    .iter()
    .flat_map(|family| family())
    .collect()
}
