//! Where the fields of a run go as they are found: to its `.vtu` files, its ParaView series and
//! its report.

use super::report::{self, Gallery};
use super::series::Series;
use super::{OutputFolder, Scene, Shapes, fatigue, fields, tables};
use crate::diagnostic::{Place, Result};
use crate::results::Envelope;
use crate::{Case, FatigueSummary, Summary};
use bladeframe_fem::{Recovery, StaticSolution};

/// The largest displacement of a mode in the series, over the size of the model. Warp By Vector
/// then shows it without a scale factor.
const MODE_SIZE: f64 = 0.05;

pub(crate) struct Outlet {
    pub folder: OutputFolder,
    pub gallery: Gallery,
    series: Series,
}

impl Outlet {
    /// For about this many load cases and this many modes.
    pub fn new(folder: OutputFolder, [load_cases, shapes]: [usize; 2]) -> Self {
        Self {
            folder,
            gallery: Gallery::new(load_cases, shapes),
            series: Series::new(load_cases + shapes),
        }
    }

    pub fn load_case(
        &mut self,
        scene: &Scene,
        [name, family]: [&str; 2],
        solution: &StaticSolution,
        recovery: &Recovery,
        is_finite: bool,
    ) -> Result<()> {
        self.gallery.add_load_case(
            scene,
            [name, family],
            (&solution.displacements, is_finite),
            recovery,
        );
        let grid = fields::load_case(scene, &solution.displacements, recovery);
        self.series.add(&mut self.folder, scene, (name, name), grid, true)
    }

    /// `stem` names the file that holds them all, if that is not the usual one.
    pub fn shapes(&mut self, scene: &Scene, shapes: &Shapes, stem: Option<&str>) -> Result<()> {
        let stem = stem.map_or_else(|| shapes.stem(), str::to_owned);
        self.folder.write(&format!("{stem}.vtu"), |file| shapes.grid(scene).write(file))?;
        self.gallery.add_shapes(scene, shapes);
        for k in 0..shapes.each.len() {
            let mut grid = fields::outline(scene);
            grid.point_vectors.push(shapes.array(
                scene,
                k,
                "displacement",
                MODE_SIZE * scene.model.size(),
            ));
            self.series.add(
                &mut self.folder,
                scene,
                (&shapes.label(k), &format!("{stem}({})", k + 1)),
                grid,
                false,
            )?;
        }
        Ok(())
    }

    /// Of one load case that expands, or of the whole run.
    pub fn envelope(
        &mut self,
        scene: &Scene,
        family: Option<&str>,
        envelope: &Envelope,
    ) -> Result<()> {
        if family.is_none() {
            self.gallery.add_envelope(scene, envelope);
        }
        self.folder.write(&format!("{}.vtu", family.unwrap_or("envelope")), |file| {
            fields::envelope(scene, envelope).write(file)
        })
    }

    pub fn fatigue(
        &mut self,
        scene: &Scene,
        summary: &FatigueSummary,
        damages: &[Option<f64>],
    ) -> Result<()> {
        self.gallery.add_still(scene, "Fatigue", "Damage in a year", |element| damages[element]);
        fatigue::write_cycles(summary, &mut self.folder)?;
        self.series.add(
            &mut self.folder,
            scene,
            ("fatigue", "fatigue"),
            fatigue::grid(scene, damages),
            true,
        )
    }

    /// Writes all that needs the whole summary, but for the summary itself.
    pub fn finish(
        mut self,
        origin: &Place,
        case: Option<&Case>,
        summary: &mut Summary,
    ) -> Result<OutputFolder> {
        if !summary.deck_units {
            tables::write(summary, &mut self.folder)?;
        }
        // A load case of that name has the file if it expands.
        let is_taken = summary
            .load_cases
            .iter()
            .any(|(name, case)| name.eq_ignore_ascii_case("results") && !case.cases.is_empty());
        let series = if is_taken { "results(all).pvd" } else { "results.pvd" };
        let rank = |label: &str| summary.load_cases.get_index_of(label).unwrap_or(usize::MAX);
        summary.steps = self.series.write(&mut self.folder, series, rank)?;
        self.folder.write("report.html", |file| {
            file.write_all(report::render(origin, case, summary, self.gallery)?.as_bytes())
        })?;
        Ok(self.folder)
    }
}
