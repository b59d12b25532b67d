//! The local axes of *ORIENTATION and *TRANSFORM.

use super::cards::Card;
use super::keywords::Scope;
use crate::Vec3;
use crate::diagnostic::Result;
use nalgebra::{Matrix3, Rotation3};

#[derive(Clone, Copy)]
pub(super) struct Axes {
    /// For a cylindrical system, only the third column counts.
    columns: Matrix3<f64>,
    /// For a cylindrical system, a point of its axis.
    centre: Option<Vec3>,
    /// A further turn, about one of the local axes.
    pub turn: Option<(usize, f64)>,
}

impl Axes {
    /// `system` is the parameter that says which kind they are.
    pub fn read(card: &Card, system: &str, scope: &Scope) -> Result<Self> {
        if !["", "COORDINATES"].contains(&&*card.word("DEFINITION")) {
            return Err(card.unsupported("DEFINITION", "COORDINATES"));
        }
        let (row, turn) = (card.row(0)?, card.rows.get(1));
        let [a, b, origin] = [row.vector(0)?, row.vector(3)?, row.vector(6)?]
            .map(|point| scope.pose.transform_point(&point.into()).coords);
        let (third, first, centre) = match &*card.word(system) {
            "" | "R" | "RECTANGULAR" => ((a - origin).cross(&(b - origin)), a - origin, None),
            "C" | "CYLINDRICAL" => {
                (b - a, (b - a).cross(&Vec3::ith((b - a).iamin(), 1.0)), Some(a))
            }
            _ => return Err(card.unsupported(system, "a rectangular or a cylindrical system")),
        };
        let third = third.try_normalize(0.0).ok_or_else(|| {
            row.0.error(
                "these points define no axes",
                "give two that differ and do not lie in line with the origin",
            )
        })?;
        let turn = turn
            .map(|row| {
                Ok((row.dof(row.text(0))? % 3, row.optional(1)?.unwrap_or(0.0).to_radians()))
            })
            .transpose()?;
        Ok(Self {
            columns: Matrix3::from_columns(&[
                first.normalize(),
                third.cross(&first.normalize()),
                third,
            ]),
            centre,
            turn,
        })
    }

    /// As columns, before the further turn.
    pub fn unturned(&self, point: Vec3) -> Matrix3<f64> {
        let axial: Vec3 = self.columns.column(2).into();
        let round = self.centre.and_then(|centre| {
            axial.cross(&(point - centre)).try_normalize(1e-12 * (point - centre).norm())
        });
        round.map_or(self.columns, |round| {
            Matrix3::from_columns(&[round.cross(&axial), round, axial])
        })
    }

    pub fn at(&self, point: Vec3) -> Matrix3<f64> {
        self.unturned(point)
            * Rotation3::new(
                self.turn.map_or(Vec3::zeros(), |(axis, angle)| Vec3::ith(axis, angle)),
            )
    }
}
