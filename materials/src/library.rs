//! The built-in materials, in SI.

use crate::{Elasticity, Material, MaterialError, Orthotropic, PlyStrength, Strength};

const MPA: f64 = 1e6;
const GPA: f64 = 1e9;

/// A built-in material and where its figures come from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// The material, under its library name.
    pub material: Material,
    /// The thickness of one ply, where the source gives it.
    pub ply_thickness: Option<f64>,
    /// The publication.
    pub source: &'static str,
    /// The properties that the source lacks, with the values taken.
    pub assumed: &'static [&'static str],
}

/// The entry of this name.
pub fn find(name: &str) -> Option<Entry> {
    entries().into_iter().find(|entry| entry.material.name() == name)
}

/// Every built-in material.
pub fn entries() -> Vec<Entry> {
    let all = [
        aluminium("al-7075-t6", 71.7, 26.9, 2810.0, 503.0),
        aluminium("al-6063-t6", 68.9, 25.8, 2700.0, 214.0),
        al_5754(),
        cfrp_fabric(),
        airex_c70(),
        pla("pla-fdm", [35.38, 59.37, 14.75, 59.37, 10.18], "Ellis (2018), allowable strengths"),
        pla("pla-fdm-mean", [58.56, 93.98, 30.94, 93.98, 18.00], "Ellis (2018), mean strengths"),
        dyneema_sk75(),
        kevlar_epoxy(),
        boron_aluminium(),
    ];
    let with_expansion = |entry: Entry| {
        // Brach et al. (1992) give these three; the others need the case's own figures.
        let per_million = match entry.material.name() {
            "boron-aluminium" => [20.0; 3],
            "kevlar-epoxy" => [-2.0, 60.0, 60.0],
            name if name.starts_with("al-") => [23.6; 3],
            _ => return entry,
        };
        Entry {
            material: entry.material.with_expansion(per_million.map(|value| value * 1e-6)),
            ..entry
        }
    };
    all.into_iter()
        .map(|entry| with_expansion(entry.expect("the built-in figures are admissible")))
        .collect()
}

type Built = Result<Entry, MaterialError>;

fn entry(
    material: Material,
    strength: Strength,
    source: &'static str,
    assumed: &'static [&'static str],
) -> Built {
    Ok(Entry { material: material.with_strength(strength)?, ply_thickness: None, source, assumed })
}

fn ply_strength(megapascals: [f64; 5]) -> PlyStrength {
    let [xt, xc, yt, yc, s] = megapascals.map(|value| value * MPA);
    PlyStrength::new(xt, xc, yt, yc, s)
}

fn aluminium(name: &str, e: f64, g: f64, density: f64, yield_strength: f64) -> Built {
    let material =
        Material::new(name, Elasticity::isotropic_from_shear(e * GPA, g * GPA)?, density)?;
    entry(material, Strength::Yield(yield_strength * MPA), "Gonçalves (2018), Table 5-4", &[])
}

fn al_5754() -> Built {
    let material = Material::new("al-5754", Elasticity::isotropic(70.0 * GPA, 0.33)?, 2700.0)?;
    entry(material, Strength::Yield(130.0 * MPA), "Kragten (2013)", &["nu = 0.33"])
}

fn cfrp_fabric() -> Built {
    let constants = Orthotropic::ply(70.0 * GPA, 70.0 * GPA, 5.0 * GPA, 0.1)
        .with_transverse_shear(4.0 * GPA, 4.0 * GPA);
    let material = Material::new("cfrp-fabric", Elasticity::orthotropic(constants)?, 1600.0)?;
    let strength = Strength::Ply(ply_strength([600.0, 570.0, 600.0, 570.0, 90.0]));
    let entry = entry(material, strength, "Gonçalves (2018), Table 5-2", &["g13 = g23 = 4 GPa"])?;
    Ok(Entry { ply_thickness: Some(0.22e-3), ..entry })
}

fn airex_c70() -> Built {
    let elasticity = Elasticity::isotropic_from_shear(45.0 * MPA, 22.0 * MPA)?;
    let strength = Strength::Principal {
        tension: 1.3 * MPA,
        compression: Some(0.9 * MPA),
        shear: Some(0.85 * MPA),
    };
    let material = Material::new("airex-c70", elasticity, 60.0)?;
    entry(material, strength, "Gonçalves (2018), Table 5-3", &["xc = 0.9 MPa"])
}

fn pla(name: &str, strengths: [f64; 5], source: &'static str) -> Built {
    let ply = Orthotropic::ply(3396.0 * MPA, 2618.0 * MPA, 1000.0 * MPA, 0.33);
    let constants = Orthotropic { g23: 1064.0 * MPA, nu23: Some(0.23), ..ply };
    let material = Material::new(name, Elasticity::orthotropic(constants)?, 1240.0)?;
    let in_plane = ply_strength(strengths);
    let strength = PlyStrength { transverse_shear: Some([in_plane.s; 2]), ..in_plane };
    let entry = entry(material, Strength::Ply(strength), source, &["density = 1240 kg/m3"])?;
    Ok(Entry { ply_thickness: Some(0.25e-3), ..entry })
}

fn dyneema_sk75() -> Built {
    let material = Material::new("dyneema-sk75", Elasticity::isotropic(113.0 * GPA, 0.3)?, 970.0)?;
    let strength = Strength::Principal { tension: 3.4 * GPA, compression: None, shear: None };
    entry(material, strength, "Gonçalves (2018), Table 5-1", &["nu = 0.3", "density = 970 kg/m3"])
}

fn kevlar_epoxy() -> Built {
    let constants = Orthotropic {
        nu23: Some(0.4),
        ..Orthotropic::ply(100.0 * GPA, 5.5 * GPA, 2.1 * GPA, 0.34)
    };
    entry(
        Material::new("kevlar-epoxy", Elasticity::orthotropic(constants)?, 1380.0)?,
        Strength::Ply(ply_strength([1240.0, 280.0, 30.0, 140.0, 60.0])),
        "Brach et al. (1992), table of unidirectional materials",
        &[
            "e2 = 5.5 GPa",
            "g12 = g13 = g23 = 2.1 GPa",
            "nu12 = 0.34",
            "nu23 = 0.4",
            "xc = 280 MPa",
            "yc = 140 MPa",
        ],
    )
}

fn boron_aluminium() -> Built {
    entry(
        Material::new("boron-aluminium", Elasticity::isotropic(193.0 * GPA, 0.3)?, 2650.0)?,
        Strength::Yield(1320.0 * MPA),
        "Brach et al. (1992)",
        &["isotropic, with the properties along the fibres", "nu = 0.3"],
    )
}
