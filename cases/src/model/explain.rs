//! A solver's refusal in the user's terms: parts, directions and places.

use super::{Role, Structure};
use crate::diagnostic::Result;
use crate::output::format::point;
use crate::progress::Progress;
use crate::{Error, Vec3};
use bladeframe_fem::{Analysis, FemError, RigidMotion};

pub(crate) const CONDITIONING: &str = "check the units of moduli and thicknesses, and look for a nearly free motion \
                            or for elements far smaller than their neighbours";

impl Structure<'_> {
    /// Refuses a hinge or pin whose freedom another joint takes away, and doubts any other
    /// constraints that hold the same motion.
    pub fn check_redundancy(&self, analysis: &Analysis, progress: &Progress) -> Result<()> {
        for (later, earlier) in analysis.redundant_constraints() {
            let mut labels: Vec<_> = earlier
                .iter()
                .chain([&later])
                .filter_map(|constraint| self.labels.get(constraint))
                .collect();
            labels.dedup_by_key(|label| &label.name);
            let Some(last) =
                labels.last().filter(|_| labels.iter().any(|label| label.role != Role::Spread))
            else {
                continue;
            };
            let names: Vec<&str> = labels.iter().map(|label| &*label.name).collect();
            let cause = format!("{} hold the same motion", names.join(" and "));
            let are_joints =
                labels.iter().all(|label| matches!(label.role, Role::Joint | Role::Release));
            if are_joints && labels.iter().any(|label| label.role == Role::Release) {
                return Err(last.place.error(
                    format!("constraints conflict: {cause}"),
                    "remove one; two pins on one axis are a hinge",
                ));
            }
            progress.warn(
                &last.place.warning(format!(
                    "{cause}, so only the sum of the loads through them is known"
                )),
            );
        }
        Ok(())
    }

    pub fn explain(&self, error: FemError) -> Error {
        let cause = error.to_string();
        match error {
            FemError::FreeToMove { node, motions, .. } => {
                let part = self.part_of_node(node).part;
                let (cause, remedy) = free_to_move(&part.name, &motions);
                Error::analysis(cause, remedy).at(&part.design.place)
            }
            FemError::Singular { node, dof, .. } => {
                let (part, at) =
                    (self.part_of_node(node).part, point(self.model.nodes()[node].into()));
                let direction = format!("{dof:?}").to_lowercase();
                let cause = format!(
                    "part `{}` has next to no stiffness in {direction} at {at} m",
                    part.name
                );
                Error::analysis(cause, CONDITIONING).at(&part.design.place)
            }
            FemError::Slack { cables, .. } => {
                let names: Vec<&str> =
                    cables.iter().map(|&cable| &*self.part_of_element(cable).part.name).collect();
                let cause = format!(
                    "the model is free to move once the cables `{}` go slack",
                    names.join("`, `")
                );
                Error::analysis(cause, "give them a `pretension`, or hold the model in another way")
            }
            FemError::Unstable { factor: 0.0, .. } => Error::analysis(
                "the structure is not stable even without its loads",
                "lower the `pretension`, and check that it stands without its slack cables",
            ),
            FemError::Unstable { .. } => {
                Error::analysis(cause, "lower the load, or stiffen the structure")
            }
            FemError::NothingFree => {
                Error::input(cause, "put the supports on sections or edges").at(&self.case.place)
            }
            FemError::TooManyModes { .. } => {
                Error::input(cause, "ask for fewer, or reduce `element_size`")
            }
            FemError::Overflow => {
                Error::analysis(cause, "check the units of the loads and the moduli")
            }
            FemError::TooLarge { needed, available, .. } => {
                let largest = self
                    .parts
                    .iter()
                    .max_by_key(|placed| placed.elements.len())
                    .map(|placed| &placed.part.design);
                let sized =
                    largest.and_then(|design| Some((&*design.name, design.member()?.element_size)));
                super::memory::too_large(&self.model, [needed, available], sized)
            }
            FemError::OutOfMemory => Error::analysis(cause, "raise `element_size`"),
            _ => Error::analysis(cause, CONDITIONING),
        }
    }
}

fn free_to_move(part: &str, motions: &[RigidMotion]) -> (String, String) {
    if motions.len() == 6 {
        return (
            format!(
                "part `{part}` is free to move in every direction (x, y, z, rx, ry and rz), so statics has no solution"
            ),
            format!(
                "hold it, for instance with [[supports]] on = \"{part}.root\" and fix = \"all\""
            ),
        );
    }
    let (ways, names) = describe_motions(motions);
    (
        format!("part `{part}` is free to move: it can {}", ways.join(" and ")),
        format!(
            "add \"{}\" to the `fix` of a support on it, or join it more firmly, even if no load acts that way; \
             where only tension or spin should hold it, add a soft spring",
            names.join("\", \"")
        ),
    )
}

/// How each goes, and the name of what would hold it.
pub(crate) fn describe_motions(motions: &[RigidMotion]) -> (Vec<String>, Vec<String>) {
    let describe = |motion: &RigidMotion| match *motion {
        RigidMotion::Translation(along) => {
            (format!("slide along {}", direction(along)), axis_name(along).to_owned())
        }
        RigidMotion::Rotation { axis, through } => (
            format!("turn about {} through {} m", direction(axis), point(through.into())),
            format!("r{}", axis_name(axis)),
        ),
        _ => ("move".to_owned(), "all".to_owned()),
    };
    motions.iter().map(describe).unzip()
}

fn axis_name(direction: Vec3) -> &'static str {
    ["x", "y", "z"][direction.iamax()]
}

fn direction(direction: Vec3) -> String {
    if direction.amax() > 1.0 - 1e-9 {
        axis_name(direction).to_owned()
    } else {
        point(direction.into())
    }
}
