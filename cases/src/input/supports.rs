//! `[[supports]]`.

use super::value::{Table, Value};
use super::{Part, Region};
use crate::diagnostic::Result;
use bladeframe_fem::Dof;

#[derive(Clone, Debug)]
pub(crate) struct Support {
    pub on: Region,
    pub fix: Vec<Dof>,
}

pub(super) fn read(root: Table, parts: &[Part]) -> Result<Vec<Support>> {
    let mut supports = Vec::new();
    for value in root.list("supports") {
        let table = value.table(&["on", "fix"])?;
        let fix = read_dofs(table.require("fix", "\"all\" or [\"y\", \"z\", \"rx\"]")?)?;
        for region in table.require("on", "\"blade.root\"")?.at_least_one()? {
            supports.push(Support { on: Region::read(region, parts)?, fix: fix.clone() });
        }
    }
    Ok(supports)
}

fn read_dofs(value: Value) -> Result<Vec<Dof>> {
    let names: [(&str, &[Dof]); 7] = [
        ("all", &Dof::ALL),
        ("x", &[Dof::X]),
        ("y", &[Dof::Y]),
        ("z", &[Dof::Z]),
        ("rx", &[Dof::Rx]),
        ("ry", &[Dof::Ry]),
        ("rz", &[Dof::Rz]),
    ];
    Ok(value
        .at_least_one()?
        .iter()
        .map(|name| name.choice(&names))
        .collect::<Result<Vec<_>>>()?
        .concat())
}
