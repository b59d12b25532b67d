//! Gonçalves (2018), *Structural Analysis of a Vertical Axis Wind Turbine with a Cylinder in the
//! Central Axis*, MSc thesis, IST Lisbon.

use super::{NO_BUCKLING, NO_MODES, edited, run};
use crate::row::{Fallible, Tolerance};
use crate::{Class, Outcome, Row, Study};
use bladeframe::{Figures, Job};

const BLADE: &str = include_str!("../../../cases/examples/h-rotor-blade.toml");
const SOURCE: &str = "Gonçalves (2018)";
const CALCULIX: &str = "CalculiX S8R";
const LAMINATE_FACTOR: f64 = 2.205;

pub(super) fn studies() -> Vec<Study> {
    vec![
        Study::new(
            "Gonçalves: carbon fabric",
            SOURCE,
            "The design strains follow from the strengths and a material factor of 2.205. Each is \
             measured here as the strain of one ply at failure. The skin is `[0/±45/90]s`.",
            material,
        ),
        Study::new(
            "Gonçalves: the 6 m blade",
            SOURCE,
            "Table 6-4, from one sweep of `cases/examples/h-rotor-blade.toml` with 25 mm elements. The thesis does not \
             place its webs: the quarter chord is assumed, and half the chord for the second web of \
             iteration 2. It leaves its fixed end free to turn about the span; here both ends hold that \
             turn. Iteration 3 cannot be rebuilt, since its web structure is not given. The failure index \
             divides by the unfactored strains, as the thesis does, and peaks at a support, where it depends \
             on the mesh. The CalculiX values are from an independent model with a smeared skin.",
            blade,
        ),
    ]
}

fn material() -> Outcome {
    let one_ply = "[safety_factors]\nlaminates = 2.205\n[laminates.ply]\nmaterial = \"cfrp-fabric\"\nlayup = \"[0]\"\n[modal]";
    let case = edited(BLADE, &[("[modal]", one_ply)])?;
    let (ply, skin) = (case.laminate("ply")?, case.laminate("skin")?);
    let strain = |load: usize, modulus: f64| ply.first_ply_failure[load].stress / modulus;
    Ok(vec![
        Row::within(0.5, "Design strain in tension", 0.00388, strain(0, ply.ex)),
        Row::within(0.5, "Design strain in compression", 0.00369, strain(1, ply.ex)),
        Row::within(0.5, "Design strain in shear", 0.00816, strain(4, ply.gxy)),
        Row::within(0.5, "Modulus of the skin, GPa", 49.98, skin.ex / 1e9)
            .source("Laminate theory"),
        Row::within(0.5, "Poisson's ratio of the skin", 0.357, skin.nu_xy)
            .source("Laminate theory"),
    ])
}

struct Iteration {
    number: usize,
    /// Mass in kg, displacement in mm and failure index.
    thesis: [f64; 3],
    calculix: Option<f64>,
}

/// In the order of the example's variants.
const ITERATIONS: [Iteration; 6] = [
    Iteration { number: 1, thesis: [14.20, 583.0, 1.601], calculix: Some(586.0) },
    Iteration { number: 2, thesis: [14.75, 616.0, 1.738], calculix: None },
    Iteration { number: 4, thesis: [27.75, 314.0, 0.916], calculix: Some(293.0) },
    Iteration { number: 5, thesis: [14.57, 437.0, 1.417], calculix: Some(430.0) },
    Iteration { number: 6, thesis: [18.73, 282.0, 1.116], calculix: Some(278.0) },
    Iteration { number: 7, thesis: [14.20, 49.0, 0.451], calculix: Some(52.0) },
];

fn blade() -> Outcome {
    let (mut rows, mut indices) = (Vec::new(), Vec::new());
    let case = edited(BLADE, &[NO_BUCKLING, NO_MODES])?
        .with(&["sweep.variants.'7: middle support'.load_cases.cut_out.buckling_modes = 1"])?;
    for (iteration, variant) in ITERATIONS.iter().zip(Job::new(&case).sweep()?.variants) {
        let figures = variant.figures.ok_or_else(|| variant.error.unwrap_or_default())?;
        let miss = "the models differ in some way that is not known; with a smeared skin and 30 mm elements, CalculiX gives 0.533 on our exported deck and we give 0.530";
        rows.extend(figures.buckling_factor.map(|factor| {
            Row::within(20.0, "Iteration 7: buckling factor", 0.44, factor)
                .source(CALCULIX)
                .class(Class::Indicative)
                .known_miss(miss)
        }));
        indices.push(failure_index(&figures)?);
        rows.extend(iteration_rows(iteration, &figures)?);
    }
    for (k, (mode, reference)) in
        run(BLADE, &[NO_BUCKLING])?.modes.iter().zip([9.48, 29.6, 42.4]).enumerate()
    {
        rows.push(
            Row::within(
                4.0,
                format!("Iteration 1: frequency {}, Hz", k + 1),
                reference,
                mode.frequency,
            )
            .source(CALCULIX),
        );
    }
    for size in ["100 mm", "50 mm", "16 mm"] {
        let summary = run(BLADE, &[("25 mm", size), NO_BUCKLING])?;
        let ours = [
            ("displacement, mm", 586.0, 1e3 * summary.load_cases["cut_out"].max_displacement),
            ("frequency 1, Hz", 9.48, summary.modes[0].frequency),
        ];
        rows.extend(ours.map(|(quantity, reference, ours)| {
            Row::within(4.0, format!("Iteration 1: {quantity}"), reference, ours)
                .source(CALCULIX)
                .on_mesh(size)
        }));
    }
    let next_lowest = indices[..5].iter().copied().fold(f64::MAX, f64::min);
    let lead = Row::within(
        30.0,
        "Iteration 7: failure index over the next lowest",
        0.451 / 0.916,
        indices[5] / next_lowest,
    );
    rows.push(lead.class(Class::Indicative));
    Ok(rows)
}

fn failure_index(figures: &Figures) -> Fallible<f64> {
    Ok(figures.max_failure_index.ok_or("the blade has no failure index")?)
}

fn iteration_rows(iteration: &Iteration, figures: &Figures) -> Outcome {
    let name = |quantity: &str| format!("Iteration {}: {quantity}", iteration.number);
    let ([mass, displacement, index], ours) =
        (iteration.thesis, 1e3 * figures.max_displacement.ok_or("the blade has no load")?);
    let (class, tolerances) = if iteration.number == 2 {
        (Class::Indicative, [15.0; 2])
    } else {
        (Class::Match, [3.0, 10.0])
    };
    let mut rows = vec![
        Row::within(tolerances[0], name("mass, kg"), mass, figures.mass).class(class),
        Row::within(tolerances[1], name("displacement, mm"), displacement, ours).class(class),
    ];
    rows.extend(iteration.calculix.map(|reference| {
        Row::within(4.0, name("displacement, mm"), reference, ours).source(CALCULIX)
    }));
    rows.push(
        Row::within(30.0, name("failure index"), index, failure_index(figures)?)
            .class(Class::Indicative),
    );
    if [1, 5, 6].contains(&iteration.number) {
        let design_index = LAMINATE_FACTOR * failure_index(figures)?;
        rows.push(Row::new(name("strain over design strain"), 1.0, design_index, Tolerance::Above));
    }
    Ok(rows)
}
