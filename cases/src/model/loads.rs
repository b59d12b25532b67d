//! The nodal loads of a load case.

use super::Structure;
use super::regions::Extent;
use crate::Vec3;
use crate::diagnostic::Result;
use crate::input::{Load, LoadCase, Region, Selection};
use bladeframe_fem::{NodalField, Wrench};
use bladeframe_mesh::Panel;

impl Structure<'_> {
    pub fn loads(&self, case: &LoadCase) -> Result<NodalField> {
        let mut loads = NodalField::zeros(self.model.nodes().len());
        for load in &case.loads {
            match load {
                Load::Total { on, total } => self.spread(on)?.add_load(&mut loads, *total),
                Load::Pressure { on, value } => self.add_pressure(&mut loads, on, *value)?,
                Load::AlongSpan { on, span, per_length } => {
                    self.add_along_span(&mut loads, on, *span, *per_length)?
                }
                Load::RoundSection { on, per_length } => {
                    self.add_round_section(&mut loads, on, *per_length)?
                }
                Load::Gravity(acceleration) => self.model.add_gravity(&mut loads, *acceleration),
            }
        }
        loads.scale(case.factor);
        Ok(loads)
    }

    fn add_pressure(&self, loads: &mut NodalField, on: &Region, pressure: f64) -> Result<()> {
        let Extent::Surface(elements) = self.extent(on)? else {
            let remedy = "name a surface such as `skin` or `upper`, or use a line load";
            return Err(on
                .place
                .error(format!("a pressure cannot act on the line `{}`", on.name), remedy));
        };
        let part = &self.parts[on.part];
        let (skin, inner): (Vec<usize>, Vec<usize>) =
            elements.iter().partition(|&&e| matches!(part.panel(e), Panel::Skin { .. }));
        if on.selection == Selection::Whole && !inner.is_empty() {
            return Err(on.place.error(
                format!("a pressure on `{}` would also push on its webs and ribs", on.name),
                format!("name the surfaces that you mean, such as `{}.skin`", on.name),
            ));
        }
        // The pressure acts on the outline, which is wider than the mid-surface of the skin.
        let placement = part.surface.placement();
        self.model.add_pressure(loads, &skin, |at| {
            let section = part.surface.section((at - placement.root()).dot(&placement.span()));
            pressure * section.chord / section.width
        });
        self.model.add_pressure(loads, &inner, |_| pressure);
        Ok(())
    }

    fn add_along_span(
        &self,
        loads: &mut NodalField,
        on: &Region,
        span: [f64; 2],
        per_length: [Vec3; 2],
    ) -> Result<()> {
        let (part, extent) = (&self.parts[on.part], self.extent(on)?);
        let intensity = |ring: usize| {
            per_length[0]
                .lerp(&per_length[1], (part.rings[ring].at - span[0]) / (span[1] - span[0]))
        };
        for inner in part.ring_at(span[0])..part.ring_at(span[1]) {
            let bay = part.rings[inner + 1].at - part.rings[inner].at;
            for (near, far) in [(inner, inner + 1), (inner + 1, inner)] {
                let force = Wrench::force((2.0 * intensity(near) + intensity(far)) * bay / 6.0);
                match &extent {
                    Extent::Edge(shares) => shares[near]
                        .iter()
                        .for_each(|share| loads.add(share.node, force * share.weight)),
                    _ => self.section_spread(on, &part.rings[near])?.add_load(loads, force),
                }
            }
        }
        Ok(())
    }

    fn add_round_section(
        &self,
        loads: &mut NodalField,
        on: &Region,
        per_length: Vec3,
    ) -> Result<()> {
        if let Extent::Section(ring) = self.extent(on)? {
            for edge in &self.parts[on.part].rings[ring].edges {
                let half = Wrench::force(per_length * 0.5 * self.length_of(edge));
                edge.nodes.iter().for_each(|&node| loads.add(node, half));
            }
        }
        Ok(())
    }
}
