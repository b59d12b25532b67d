use crate::{assert_close, seeded};
use bladeframe_mesh::*;
use proptest::prelude::*;
use std::collections::HashMap;
use std::sync::Arc;

fn along_x(length: f64) -> Placement {
    Placement::new(Vec3::zeros(), Vec3::x() * length, Vec3::y()).unwrap()
}

fn naca(at: f64, digits: &str, chord: f64) -> Station {
    Station::new(at, Arc::new(Airfoil::naca(digits).unwrap()), chord)
}

fn prism(digits: &str) -> Loft {
    Loft::new(along_x(2.0), vec![naca(0.0, digits, 0.4)]).unwrap()
}

fn capped(length: f64) -> ShellLayout {
    let mut layout = ShellLayout::default();
    layout.ribs = vec![0.0, length];
    layout
}

fn area(shell: &ShellMesh, belongs: impl Fn(Panel) -> bool) -> f64 {
    let cells = shell.mesh.cells.iter().zip(&shell.panels).filter(|(_, panel)| belongs(**panel));
    cells.map(|(cell, _)| cell.area_vector(&shell.mesh.nodes).norm()).sum()
}

/// How many cells meet at each side.
fn valences(mesh: &Mesh) -> Vec<usize> {
    let mut counts = HashMap::new();
    for cell in &mesh.cells {
        for (k, &a) in cell.nodes.iter().enumerate() {
            let b = cell.nodes[(k + 1) % cell.nodes.len()];
            *counts.entry((a.min(b), a.max(b))).or_insert(0) += 1;
        }
    }
    counts.into_values().collect()
}

/// By the divergence theorem; right only if the skin is closed and faces outward.
fn volume(shell: &ShellMesh) -> f64 {
    let nodes = &shell.mesh.nodes;
    let skin = shell
        .mesh
        .cells
        .iter()
        .zip(&shell.panels)
        .filter(|(_, panel)| matches!(panel, Panel::Skin { .. }));
    let flux = |cell: &Cell| {
        let (centre, area) =
            (cell.centre(nodes), cell.frame(nodes)[2] * cell.area_vector(nodes).norm());
        0.5 * (centre.y * area.y + centre.z * area.z)
    };
    skin.map(|(cell, _)| flux(cell)).sum()
}

/// A four-digit section encloses 0.6851 t c.
#[test]
fn the_skin_faces_outward_and_encloses_the_section_even_when_mirrored() {
    for placement in [along_x(2.0), along_x(2.0).mirrored()] {
        let loft = Loft::new(placement, vec![naca(0.0, "0018", 0.4)]).unwrap();
        let shell = ShellMesh::new(&loft, &capped(2.0), 0.025, &[]).unwrap();
        let section = 0.6851 * 0.18 * 0.4 * 0.4;
        assert_close(volume(&shell), section * 2.0, 0.005 * section * 2.0);
        assert_close(area(&shell, |panel| panel == Panel::Rib(1)), volume(&shell) / 2.0, 1e-12);
        for (cell, panel) in shell.mesh.cells.iter().zip(&shell.panels) {
            let [zero, _, normal] = cell.frame(&shell.mesh.nodes);
            let along_span = if matches!(panel, Panel::Rib(_)) { normal } else { zero };
            assert_close(along_span.x, 1.0, 1e-12);
        }
    }
}

#[test]
fn webs_share_the_nodes_of_the_skin_and_face_the_trailing_edge() {
    let mut layout = ShellLayout::default();
    layout.webs =
        vec![Web::new(0.3, [0.0, 2.0]), Web::new(0.6, [0.5, 1.0]), Web::new(0.6, [1.0, 1.3])];
    let shell = ShellMesh::new(&prism("0012"), &layout, 0.05, &[]).unwrap();
    let junctions = valences(&shell.mesh).into_iter().filter(|&count| count == 3).count();
    assert_eq!(junctions, 2 * (40 + 16));
    assert_close(area(&shell, |panel| panel == Panel::Web(0)), 2.0 * 0.4 * 0.12004, 2e-5);
    let web = shell.panels.iter().position(|&panel| panel == Panel::Web(2)).unwrap();
    assert_close(shell.mesh.cells[web].frame(&shell.mesh.nodes)[2].y, 1.0, 1e-12);
    let edges = |at: f64| shell.rings[Ring::nearest(&shell.rings, at)].edges.len();
    assert_eq!(
        [edges(0.5), edges(1.0), edges(1.3), edges(2.0)],
        [2, 2, 2, 0].map(|web| web + edges(0.0))
    );
}

#[test]
fn the_nose_is_refined() {
    let shell = ShellMesh::new(&prism("0012"), &ShellLayout::default(), 0.04, &[]).unwrap();
    let (ring, nodes) = (&shell.rings[0], &shell.mesh.nodes);
    let length = |edge: &Edge| (nodes[edge.nodes[0]] - nodes[edge.nodes[1]]).norm();
    let nose = ring.edges.iter().find(|edge| edge.nodes.contains(&ring.leading_edge[0])).unwrap();
    let nose_radius = 1.1019 * 0.12 * 0.12 * 0.4;
    assert!(length(nose) < 0.25 * nose_radius);
    assert!(ring.edges.iter().all(|edge| length(edge) <= 0.04));
}

#[test]
fn zones_cover_their_stated_area_and_the_last_one_holds() {
    let sheet = Station::new(0.0, Arc::new(Airfoil::plate(0.0).unwrap()), 0.4);
    let mut layout = ShellLayout::default();
    layout.zones =
        vec![Zone::new([0.0, 1.23], [0.11, 0.47], None), Zone::new([1.0, 2.0], [0.0, 1.0], None)];
    let shell =
        ShellMesh::new(&Loft::new(along_x(2.0), vec![sheet]).unwrap(), &layout, 0.1, &[0.777])
            .unwrap();
    let zone = |index| {
        area(&shell, |panel| matches!(panel, Panel::Skin { zone, .. } if zone == Some(index)))
    };
    assert_close(zone(0), 1.0 * 0.36 * 0.4, 1e-12);
    assert_close(zone(1), 0.4, 1e-12);
    assert_close(shell.rings[Ring::nearest(&shell.rings, 0.777)].at, 0.777, 1e-12);
}

#[test]
fn twist_sweep_and_prebend_move_the_nose_as_documented() {
    let mut tip = naca(2.0, "0012", 0.4);
    (tip.twist, tip.sweep, tip.prebend) = (30f64.to_radians(), 0.3, 0.2);
    for (placement, hand) in [(along_x(2.0), 1.0), (along_x(2.0).mirrored(), -1.0)] {
        let loft = Loft::new(placement, vec![naca(0.0, "0012", 0.8), tip.clone()]).unwrap();
        let nose = Vec3::new(2.0, hand * (0.3 - 0.1 * 0.75f64.sqrt()), 0.2 - 0.05);
        assert_close((loft.section(2.0).point(0.0, 0.0) - nose).norm(), 0.0, 1e-12);
        assert_close(loft.section(0.5).chord, 0.7, 1e-12);
    }
}

/// The wall of a 0.5 mm NACA 0012 skin of 81.3 mm chord has 81.3 mm², by polygon offsetting.
#[test]
fn an_inset_surface_is_the_middle_of_the_skin() {
    let perimeter = |loft: &Loft, size: f64| {
        let shell = ShellMesh::new(loft, &ShellLayout::default(), size, &[]).unwrap();
        area(&shell, |_| true) / loft.placement().length()
    };
    let blade = Loft::new(along_x(10.0), vec![naca(0.0, "0012", 81.3)]).unwrap();
    assert_close(0.5 * perimeter(&blade.inset(0.25).unwrap(), 2.0), 81.3, 0.4);
    assert_eq!(blade.inset(5.0).unwrap_err().culprit, Culprit::Station(0));

    let circle = Arc::new(Airfoil::circle());
    let cone = vec![Station::new(0.0, circle.clone(), 0.4), Station::new(2.0, circle, 0.1)];
    let cone = Loft::new(along_x(2.0), cone).unwrap().inset(0.01).unwrap();
    let mut layout = ShellLayout::default();
    layout.webs.push(Web::new(0.25, [0.0, 2.0]));
    let shell = ShellMesh::new(&cone, &layout, 0.05, &[]).unwrap();
    for (cell, panel) in shell.mesh.cells.iter().zip(&shell.panels) {
        let node = shell.mesh.nodes[cell.nodes[0]];
        let radius = 0.2 - 0.075 * node.x;
        match panel {
            Panel::Web(_) => assert_close(node.y, 0.0, 1e-12),
            _ => assert_close((node.y - 0.5 * radius).hypot(node.z), radius - 0.01, 2e-4),
        }
    }
}

#[test]
fn a_bad_layout_is_refused_by_its_culprit() {
    let refusal = |change: fn(&mut ShellLayout), size: f64| {
        let mut layout = ShellLayout::default();
        change(&mut layout);
        ShellMesh::new(&prism("0012"), &layout, size, &[]).unwrap_err().culprit
    };
    assert_eq!(refusal(|l| l.webs = vec![Web::new(1.2, [0.0, 2.0])], 0.1), Culprit::Web(0));
    assert_eq!(refusal(|l| l.webs = vec![Web::new(0.3, [0.0, 2.5])], 0.1), Culprit::Web(0));
    assert_eq!(refusal(|l| l.webs = vec![Web::new(0.3, [0.0, 2.0]); 2], 0.1), Culprit::Web(1));
    assert_eq!(refusal(|l| l.ribs = vec![0.0, 3.0], 0.1), Culprit::Rib(1));
    assert_eq!(
        refusal(|l| l.zones = vec![Zone::new([0.0, 1.0], [0.5, 0.2], None)], 0.1),
        Culprit::Zone(0)
    );
    assert_eq!(refusal(|_| (), 1e-9), Culprit::ElementSize);
    assert_eq!(refusal(|_| (), 0.0), Culprit::ElementSize);
}

#[test]
fn a_degenerate_cell_is_named_with_its_position() {
    for (moved_to, fault) in
        [(Vec3::new(1.1, 0.1, 0.0), "concave"), (Vec3::new(2.0, 0.0, 0.0), "collapsed")]
    {
        let mut mesh = surface_grid([2, 1], Shape::Quad, |u, v| Vec3::new(2.0 * u, v, 0.0));
        mesh.nodes[5] = moved_to;
        let error = mesh.check().unwrap_err();
        assert!(
            error.cause.starts_with("element 2 at (1.") && error.cause.contains(fault),
            "{error}"
        );
    }
    let line = surface_grid([1, 1], Shape::Triangle, |u, v| Vec3::x() * (u + v));
    assert!(line.check().unwrap_err().cause.contains("no area"));
}

pub fn any_airfoil() -> impl Strategy<Value = Airfoil> {
    let wedge = [[1.0, 0.0], [0.3, 0.1], [0.0, 0.0], [0.3, -0.05]];
    let flatback = [[1.0, 0.1], [0.0, 0.2], [0.0, -0.2], [1.0, -0.1]];
    prop_oneof![
        (0..7, 3..7, 4..40).prop_map(|(m, p, t)| Airfoil::naca(&format!("{m}{p}{t:02}")).unwrap()),
        Just(Airfoil::circle()),
        Just(Airfoil::from_points(&wedge).unwrap()),
        Just(Airfoil::from_points(&flatback).unwrap()),
    ]
}

proptest! {
    #![proptest_config(seeded(150))]
    #[test]
    fn sharp_open_and_blunt_sections_blend_into_a_watertight_skin(
        root in any_airfoil(), tip in any_airfoil(), twist in -0.5..0.5, size in 0.015..0.1, web in 0.1..0.7,
        inset in prop_oneof![Just(0.0), 1e-4..1e-3],
    ) {
        let mut tip = Station::new(1.0, Arc::new(tip), 0.15);
        tip.twist = twist;
        let loft = Loft::new(along_x(1.0), vec![Station::new(0.0, Arc::new(root), 0.3), tip]).unwrap();
        let loft = if inset > 0.0 { loft.inset(inset).unwrap() } else { loft };
        let mut layout = capped(1.0);
        let shell = ShellMesh::new(&loft, &layout, size, &[]).unwrap();
        prop_assert!(valences(&shell.mesh).iter().all(|&count| count == 2));
        layout.webs.push(Web::new(web, [0.0, 1.0]));
        let shell = ShellMesh::new(&loft, &layout, size, &[]).unwrap();
        prop_assert!(valences(&shell.mesh).iter().all(|count| (2..=3).contains(count)));
    }
}
