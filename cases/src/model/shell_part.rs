//! A blade or strut as shells.

use crate::diagnostic::Result;
use crate::input::{Blade, Case, Lining, Load, Part, Selection, Skin};
use crate::progress::Progress;
use bladeframe_fem::{Model, ShellSection};
use bladeframe_mesh::{Loft, Panel, Ring, ShellMesh, Side};
use indexmap::IndexSet;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

/// A meshed part. Its rings count nodes and elements as the model does.
pub(crate) struct ShellPart<'a> {
    pub part: &'a Part,
    /// The surface that the nodes lie on.
    pub surface: Loft,
    pub nodes: Range<usize>,
    pub elements: Range<usize>,
    pub rings: Vec<Ring>,
    panels: Vec<Panel>,
}

impl<'a> ShellPart<'a> {
    pub fn build(
        case: &'a Case,
        index: usize,
        model: &mut Model,
        progress: &Progress,
    ) -> Result<Self> {
        let part = &case.parts[index];
        let Blade { loft, skin, element_size, .. } = &part.blade;
        let locate = |error| part.blade.locate(error).within(&format!("part `{}`", part.name));
        // The nodes lie in the middle of the thinnest skin, and thicker zones grow inward from
        // its outside. Nodes on the outline would count the material of every bend twice.
        let thinnest =
            [&skin.base].into_iter().chain(&skin.zones).map(thickness).fold(f64::MAX, f64::min);
        let surface = if skin.inside_outline {
            loft.inset(0.5 * thinnest).map_err(locate)?
        } else {
            loft.clone()
        };
        let shell =
            ShellMesh::new(&surface, &skin.layout, *element_size, &named_sections(case, index))
                .map_err(locate)?;

        let mut sections = HashMap::new();
        for &panel in &shell.panels {
            sections
                .entry(panel)
                .or_insert_with(|| Arc::new(section(&part.blade, panel, thinnest)));
        }
        let (first_node, first_element) = (model.nodes().len(), model.elements().len());
        model
            .add_shells(&shell.mesh, |cell| sections[&shell.panels[cell]].clone())
            .map_err(locate)?;
        warn_if_coarse(part, shell.rings.len() - 1, progress);
        warn_of_overlap(part, &surface, &shell, &sections, progress);
        warn_of_unchecked_plies(case, skin, progress);

        let ShellMesh { mut rings, panels, .. } = shell;
        rings.iter_mut().for_each(|ring| ring.renumber(first_node, first_element));
        let (nodes, elements) =
            (first_node..model.nodes().len(), first_element..model.elements().len());
        Ok(Self { part, surface, nodes, elements, rings, panels })
    }

    pub fn panel(&self, element: usize) -> Panel {
        self.panels[element - self.elements.start]
    }

    pub fn lining(&self, element: usize) -> &'a Lining {
        lining(&self.part.blade.skin, self.panel(element))
    }

    pub fn length(&self) -> f64 {
        self.surface.placement().length()
    }

    /// The index of the ring nearest to a distance from the root.
    pub fn ring_at(&self, at: f64) -> usize {
        self.rings.windows(2).take_while(|pair| at > 0.5 * (pair[0].at + pair[1].at)).count()
    }

    /// The narrowest region that holds an element.
    pub fn region_name(&self, element: usize) -> String {
        let piece = self.lining(element).name.as_deref().unwrap_or(match self.panel(element) {
            Panel::Skin { side: Some(Side::Upper), .. } if !self.surface.is_sheet() => "upper",
            Panel::Skin { side: Some(Side::Lower), .. } => "lower",
            Panel::Web(_) => "webs",
            Panel::Rib(_) => "ribs",
            _ => "skin",
        });
        format!("{}.{piece}", self.part.name)
    }
}

/// The distances from the root at which the case needs nodes.
fn named_sections(case: &Case, part: usize) -> Vec<f64> {
    let length = case.parts[part].blade.loft.placement().length();
    let sections = case.regions().filter(|region| region.part == part).filter_map(|region| {
        match region.selection {
            Selection::Section(fraction) => Some(fraction * length),
            _ => None,
        }
    });
    let ends = case.load_cases.iter().flat_map(|case| &case.loads).filter_map(|load| match load {
        Load::AlongSpan { on, span, .. } if on.part == part => Some(*span),
        _ => None,
    });
    sections.chain(ends.flatten()).collect()
}

fn lining(skin: &Skin, panel: Panel) -> &Lining {
    match panel {
        Panel::Skin { zone: Some(zone), .. } => &skin.zones[zone],
        Panel::Web(web) => &skin.webs[web],
        Panel::Rib(rib) => &skin.ribs[rib],
        _ => &skin.base,
    }
}

fn thickness(lining: &Lining) -> f64 {
    lining.layup.laminate.thickness()
}

fn section(blade: &Blade, panel: Panel, thinnest: f64) -> ShellSection {
    let lining = lining(&blade.skin, panel);
    let on_lower_skin = matches!(panel, Panel::Skin { side: Some(Side::Lower), .. });
    // A reflected part has reflected fibres.
    let mirrored = (lining.mirror_plies && on_lower_skin) != blade.loft.placement().is_mirrored();
    let laminate =
        if mirrored { lining.layup.laminate.mirrored() } else { lining.layup.laminate.clone() };
    let grows_inward = blade.skin.inside_outline && matches!(panel, Panel::Skin { .. });
    let offset = if grows_inward { 0.5 * (thinnest - thickness(lining)) } else { 0.0 };
    ShellSection::new(laminate).with_offset(offset).with_check(lining.layup.check)
}

fn warn_if_coarse(part: &Part, bays: usize, progress: &Progress) {
    if bays < 10 {
        progress.warn(&part.place.warning(format!(
            "part `{}` has only {bays} elements along its span, so peak strains come out low; reduce `element_size`",
            part.name,
        )));
    }
}

/// Where a section is shallower than its two skins, shells count the same material twice.
fn warn_of_overlap(
    part: &Part,
    surface: &Loft,
    shell: &ShellMesh,
    sections: &HashMap<Panel, Arc<ShellSection>>,
    progress: &Progress,
) {
    let (mut volume, mut twice) = (0.0, 0.0);
    for (cell, panel) in shell.mesh.cells.iter().zip(&shell.panels) {
        if matches!(panel, Panel::Skin { side: Some(_), .. }) && !surface.is_sheet() {
            let (centre, area) =
                (cell.centre(&shell.mesh.nodes), cell.area_vector(&shell.mesh.nodes).norm());
            let cut = surface
                .section((centre - surface.placement().root()).dot(&surface.placement().span()));
            let (wall, offset) = (sections[panel].laminate().thickness(), sections[panel].offset());
            // Only where the skin lies along the chord does the height measure its room.
            let lies_flat = cell.frame(&shell.mesh.nodes)[2].dot(&cut.up_axis).abs();
            volume += area * wall;
            twice += area
                * lies_flat
                * (0.5 * wall - offset - 0.5 * cut.height(cut.x_of(centre))).max(0.0);
        }
    }
    if twice > 0.05 * volume {
        progress.warn(&part.place.warning(format!(
            "the upper and lower skins of `{}` overlap by {:.0} % of their volume, so the section is nearly solid \
             and shells do not model it well; thin the skin or deepen the section",
            part.name,
            100.0 * twice / volume,
        )));
    }
}

fn warn_of_unchecked_plies(case: &Case, skin: &Skin, progress: &Progress) {
    for layup in skin.linings().map(|lining| &lining.layup).filter(|_| !case.load_cases.is_empty())
    {
        let materials = layup.laminate.plies().iter().map(|ply| &ply.material);
        let names: IndexSet<&str> =
            materials.filter(|material| material.strength().is_none()).map(|m| m.name()).collect();
        for name in names {
            progress.warn(&layup.place.warning(format!(
                "material `{name}` has no strength, so its plies in laminate `{}` are left out of the failure index",
                layup.name,
            )));
        }
    }
}
