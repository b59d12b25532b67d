//! Standard benchmarks, mostly built directly on `mesh` and `fem`.

mod curved_shells;
mod frames;
mod laminated_plates;
mod patch;
mod plate_vibration;
mod rotors;
mod specimen;
mod strips;
mod thick_plate;

use crate::Study;

pub(crate) fn studies() -> Vec<Study> {
    [
        patch::studies,
        strips::studies,
        curved_shells::studies,
        plate_vibration::studies,
        laminated_plates::studies,
        thick_plate::studies,
        frames::studies,
        rotors::studies,
    ]
    .iter()
    .flat_map(|family| family())
    .collect()
}
