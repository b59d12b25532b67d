//! The Saint-Venant solution of any anisotropic section (Giavotto et al. 1983).
//!
//! The section moves rigidly and warps by w, so that its strain is ε = Z ψ + B w + N w′, where ψ
//! holds the beam's strains and ′ is the derivative along the beam. Far from the ends the forces
//! θ vary linearly, θ′ = T θ, and with K = ∫ [B Z]ᵀ C [B Z] equilibrium gives
//!
//! ```text
//! K (w′, ψ′) = (0, θ′)
//! K (w, ψ)   = (∫ Nᵀ C (B w′ + Z ψ′) - ∫ Bᵀ C N w′,  θ - ∫ Zᵀ C N w′)
//! ```
//!
//! Six unknowns of w are held, to keep rigid motion out of it; the strains do not depend on which.

use crate::FemError;
use faer::prelude::*;
use faer::sparse::{SparseColMat, Triplet};
use nalgebra::{DMatrix, DVector, Matrix6, Vector6};

/// A point of the quadrature over a section.
pub(super) struct Point {
    /// The law C, times the weight.
    pub law: DMatrix<f64>,
    /// B.
    pub across: DMatrix<f64>,
    /// N.
    pub along: DMatrix<f64>,
    /// The free strain per degree.
    pub expansion: DVector<f64>,
    /// The axial strain y² + z².
    pub polar: DVector<f64>,
}

/// An element of a section.
pub(super) struct Piece {
    pub dofs: Vec<usize>,
    /// How its unknowns follow the section's rigid motion; Z is N times this.
    pub rigid: DMatrix<f64>,
    pub points: Vec<Point>,
}

impl Piece {
    /// Its unknowns, then the six of ψ, which follow all of w.
    fn rows(&self, warping: usize) -> Vec<usize> {
        self.dofs.iter().copied().chain(warping..warping + 6).collect()
    }

    /// [B Z].
    fn strain_map(&self, point: &Point) -> DMatrix<f64> {
        let mut map = point.across.clone().resize_horizontally(self.dofs.len() + 6, 0.0);
        map.columns_mut(self.dofs.len(), 6).copy_from(&(&point.along * &self.rigid));
        map
    }
}

/// At each point of each piece, under the six unit forces and then one degree of warming.
pub(super) type Strains = Vec<Vec<DMatrix<f64>>>;

/// The section's compliance, its free strains per degree, and ∫ σ (y² + z²) under each force.
pub(super) type Response = (Matrix6<f64>, Vector6<f64>, Vector6<f64>);

pub(super) fn solve(
    pieces: &[Piece],
    warping: usize,
    held: [usize; 6],
) -> Result<(Strains, Response), FemError> {
    let mut entries: Vec<Triplet<usize, usize, f64>> =
        held.iter().map(|&dof| Triplet::new(dof, dof, 1.0)).collect();
    for piece in pieces {
        let energy = |point: &Point| {
            piece.strain_map(point).transpose() * &point.law * piece.strain_map(point)
        };
        let (rows, matrix) = (
            piece.rows(warping),
            piece.points.iter().map(energy).reduce(|a, b| a + b).unwrap_or_default(),
        );
        let free = || rows.iter().enumerate().filter(|row| !held.contains(row.1));
        entries.extend(
            free()
                .flat_map(|(i, &row)| {
                    free()
                        .filter(move |column| *column.1 <= row)
                        .map(move |(j, &column)| (i, j, row, column))
                })
                .map(|(i, j, row, column)| Triplet::new(row, column, matrix[(i, j)])),
        );
    }
    let unsound = FemError::BadSection("stiffness");
    let matrix = SparseColMat::try_new_from_triplets(warping + 6, warping + 6, &entries)
        .map_err(|_| unsound.clone())?;
    let factor = matrix.sp_cholesky(faer::Side::Lower).map_err(|_| unsound)?;
    let solve = |mut loads: DMatrix<f64>| {
        held.iter().for_each(|&dof| loads.row_mut(dof).fill(0.0));
        factor.solve_in_place(MatMut::from_column_major_slice_mut(
            loads.as_mut_slice(),
            warping + 6,
            7,
        ));
        loads
    };

    // My′ = Vz and Mz′ = -Vy.
    let mut loads = DMatrix::zeros(warping + 6, 7);
    (loads[(warping + 4, 2)], loads[(warping + 5, 1)]) = (1.0, -1.0);
    let rates = solve(loads);
    let mut loads = DMatrix::from_fn(warping + 6, 7, |i, j| f64::from(i == warping + j));
    for (piece, point) in
        pieces.iter().flat_map(|piece| piece.points.iter().map(move |point| (piece, point)))
    {
        let (rows, map) = (piece.rows(warping), piece.strain_map(point));
        let gained = point.along.transpose() * (&point.law * (&map * rates.select_rows(&rows)));
        let lost = map.transpose() * (&point.law * (&point.along * rates.select_rows(&piece.dofs)));
        let mut net = gained.resize_vertically(rows.len(), 0.0) - lost;
        net.set_column(6, &map.tr_mul(&(&point.law * &point.expansion)));
        rows.iter()
            .zip(net.row_iter())
            .for_each(|(&row, net)| loads.row_mut(row).zip_apply(&net, |load, net| *load += net));
    }
    let state = solve(loads);

    let strains = |piece: &Piece| -> Vec<DMatrix<f64>> {
        let (own, rate) = (state.select_rows(&piece.rows(warping)), rates.select_rows(&piece.dofs));
        piece
            .points
            .iter()
            .map(|point| piece.strain_map(point) * &own + &point.along * &rate)
            .collect()
    };
    let strains: Strains = pieces.iter().map(strains).collect();
    let points = pieces.iter().flat_map(|piece| &piece.points).zip(strains.iter().flatten());
    let compliance = points
        .clone()
        .map(|(point, strain)| (strain.transpose() * &point.law * strain).fixed_resize::<6, 6>(0.0))
        .sum();
    // By reciprocity, the free strain that goes with each force is the work of its stresses.
    let work = |free: fn(&Point) -> &DVector<f64>| {
        points
            .clone()
            .map(|(point, strain)| {
                strain.tr_mul(&(&point.law * free(point))).fixed_resize::<6, 1>(0.0)
            })
            .sum()
    };
    let response = (compliance, work(|point| &point.expansion), work(|point| &point.polar));
    Ok((strains, response))
}
