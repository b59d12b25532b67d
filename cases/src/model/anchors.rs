//! The nodes by which supports and connections take hold of a region.

use super::regions::Extent;
use super::{Role, Structure};
use crate::diagnostic::Result;
use crate::input::{Region, Selection};

impl Structure<'_> {
    /// The one node that stands for a region. A region of many nodes becomes a rigid body.
    pub(super) fn anchor(&mut self, region: &Region, holder: &str) -> Result<usize> {
        let followers = match self.extent(region)? {
            Extent::Node(node) => return Ok(node),
            _ => self.nodes_to_hold(region, holder)?,
        };
        let key = (region.part, followers);
        match (self.leaders.get(&key), &key.1[..]) {
            (Some(&leader), _) | (_, &[leader]) => return Ok(leader),
            _ => {}
        }
        let leader = self.model.add_node(self.spread(region)?.point());
        let link = self.model.link_rigidly(leader, key.1.iter().copied());
        self.label(
            link,
            &format!("the rigid region `{}`", region.name),
            &region.place,
            Role::Other,
        );
        self.leaders.insert(key, leader);
        Ok(leader)
    }

    /// The nodes of a region, recorded as gripped by `holder`.
    pub(super) fn nodes_to_hold(&mut self, region: &Region, holder: &str) -> Result<Vec<usize>> {
        let extent = self.extent(region)?;
        if matches!(extent, Extent::Strips(_))
            && matches!(region.selection, Selection::LeadingEdge | Selection::TrailingEdge)
        {
            return Err(region.place.error(
                format!("a beam cannot be held by its edge `{}`", region.name),
                "hold its sections, or mesh it with shells",
            ));
        }
        let nodes = self.nodes_of(region, &extent);
        if !matches!(extent, Extent::Strips(_) | Extent::Node(_)) {
            self.grip(&nodes, holder);
        }
        Ok(nodes)
    }

    pub(super) fn grip(&mut self, nodes: &[usize], holder: &str) {
        for &node in nodes {
            self.gripped.entry(node).or_insert_with(|| holder.to_owned());
        }
    }
}
