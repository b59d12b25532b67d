//! Standard benchmarks, mostly built directly on `mesh` and `fem`.

mod buckling;
mod curved_shells;
mod frames;
mod laminated_plates;
mod large_deflection;
mod patch;
mod plate_vibration;
mod rotors;
mod specimen;
mod spinning;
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
        spinning::studies,
        buckling::studies,
        large_deflection::studies,
    ]
    .iter()
    .flat_map(|family| family())
    .collect()
}
