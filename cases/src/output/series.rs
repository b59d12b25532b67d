//! `.pvd` files, which let ParaView step through load cases and modes.

use super::vtu::Grid;
use super::{OutputFolder, Scene};
use crate::diagnostic::Result;
use crate::input::LoadCase;
use crate::results::degrees;
use maud::{Markup, html};

/// Beyond this many files, a step is one block.
const MAX_PIECES: usize = 5000;

struct Step {
    label: String,
    /// The name and the file of each block.
    blocks: Vec<(String, String)>,
}

/// Every step of a run, with a block for each part.
pub(super) struct Series {
    expected: usize,
    steps: Vec<Step>,
}

impl Series {
    pub fn new(expected: usize) -> Self {
        Self { expected, steps: Vec::new() }
    }

    /// Writes a step's blocks. If `is_kept`, it is also a result file of its own, `stem.vtu`.
    pub fn add(
        &mut self,
        folder: &mut OutputFolder,
        scene: &Scene,
        (label, stem): (&str, &str),
        mut grid: Grid,
        is_kept: bool,
    ) -> Result<()> {
        grid.legends.push(("step_name", vec![label.to_owned()]));
        let mut blocks = Vec::new();
        if scene.parts.len() > 1 && scene.parts.len() * self.expected <= MAX_PIECES {
            for (k, (name, cells)) in scene.parts.iter().enumerate() {
                // No load case has brackets in its name.
                let file = format!("paraview/{stem}({}).vtu", k + 1);
                folder.write(&file, |out| grid.piece(cells.clone()).write(out))?;
                blocks.push((name.clone(), file));
            }
        }
        if is_kept || blocks.is_empty() {
            let file = format!("{}{stem}.vtu", if is_kept { "" } else { "paraview/" });
            folder.write(&file, |out| grid.write(out))?;
            blocks.extend(blocks.is_empty().then(|| (String::new(), file)));
        }
        self.steps.push(Step { label: label.to_owned(), blocks });
        Ok(())
    }

    /// With the steps in the order of `rank`. Returns their labels.
    pub fn write(
        mut self,
        folder: &mut OutputFolder,
        name: &str,
        rank: impl Fn(&str) -> usize,
    ) -> Result<Vec<String>> {
        self.steps.sort_by_cached_key(|step| rank(&step.label));
        if !self.steps.is_empty() {
            let sets = html! {
                @for (time, step) in self.steps.iter().enumerate() {
                    @for (part, (name, file)) in step.blocks.iter().enumerate() {
                        DataSet timestep=(time) part=(part) name=(name.replace(char::is_control, " ")) file=(file) {} "\n"
                    }
                }
            };
            folder.write_text(name, &collection(sets))?;
        }
        Ok(self.steps.into_iter().map(|step| step.label).collect())
    }
}

fn collection(sets: Markup) -> String {
    format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n{}</Collection>\n</VTKFile>\n",
        sets.0.replace("></DataSet>", "/>")
    )
}

/// Through the members of one load case: by azimuth in degrees, if only that varies.
pub(crate) fn of_family(cases: &[&LoadCase]) -> String {
    let is_revolution = cases
        .iter()
        .all(|case| case.running.as_ref().is_some_and(|running| running.point == case.family));
    let time = |k: usize| {
        cases[k]
            .running
            .as_ref()
            .filter(|_| is_revolution)
            .map_or(k as f64, |running| degrees(running.azimuth))
    };
    collection(html! {
        @for (k, case) in cases.iter().enumerate() { DataSet timestep=(time(k)) file={ (case.name) ".vtu" } {} "\n" }
    })
}
