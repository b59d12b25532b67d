//! The case files of the speed benchmarks that are no examples.

const GLASS_BLADE: &str = include_str!("../../../cases/examples/glass-blade.toml");

/// A steel bar of ten-node tets, four times as long as it is thick, under its weight.
pub fn stocky_bar(element_size: &str) -> String {
    format!(
        r#"[parts.bar]
type = "strut"
elements = "solid"
root = [0, 0, 0]
tip = ["400 mm", 0, 0]
chord_direction = [0, 1, 0]
section = {{ shape = "rectangle", width = "100 mm", height = "100 mm" }}
material = "steel-s355"
element_size = "{element_size}"

[[supports]]
on = "bar.root"
fix = "all"

[load_cases.weight]
loads = [{{ type = "gravity", acceleration = [0, 0, "-9.8 m/s2"] }}]
"#
    )
}

/// A tapered blade as beams, with a cap of constant width in 40 zones. Each needs its own sections.
pub fn stepped_cap() -> String {
    let zone = |k: u32| {
        let [from, to] = [k, k + 1].map(|end| 2.5 * f64::from(end));
        let half = 0.03 / (0.4 - 0.25 * (from + to) / 200.0);
        let [fore, aft] = [0.3 - half, 0.3 + half];
        format!(
            "  {{ laminate = 'cap', from = '{from}%', to = '{to}%', chord = [{fore:.4}, {aft:.4}] }},\n"
        )
    };
    let zones: String = (0..40).map(zone).collect();
    format!(
        "[materials.m]
type = 'isotropic'
e = 2e10
nu = 0.3
density = 1900

[laminates]
skin = {{ plies = [{{ material = 'm', thickness = '2 mm' }}] }}
cap = {{ plies = [{{ material = 'm', thickness = '4 mm' }}] }}

[parts.blade]
type = 'blade'
elements = 'beam'
span = 4
skin = 'skin'
stations = [{{ at = '0%', chord = 0.4, airfoil = 'NACA 4424' }}, {{ at = '100%', chord = 0.15, airfoil = 'NACA 4415' }}]
zones = [
{zones}]
"
    )
}

/// `glass-blade.toml` with 40 variables: the amount of each of its six layers at several places.
/// It is to be lighter, and about as stiff.
pub fn layered_sizing() -> String {
    let thin = "{ from = '0.2 mm', to = '2 mm' }";
    let tenths = [0, 10, 20, 30, 40, 50, 60, 70, 80, 92];
    let sevenths = [0, 15, 30, 45, 60, 75, 100];
    let layers: [(&str, &[u32], &[f64], &str); 6] = [
        ("thickness", &sevenths, &[0.6; 7], thin),
        ("thickness", &[0, 8, 16, 26], &[6.0, 6.0, 4.0, 2.0], "{ from = '0.2 mm', to = '10 mm' }"),
        (
            "plies",
            &tenths,
            &[12.0, 11.0, 10.0, 10.0, 9.0, 7.0, 6.0, 4.0, 3.0, 1.0],
            "{ from = 1, to = 20, step = 1 }",
        ),
        ("thickness", &[20, 30, 40, 50, 60], &[4.0; 5], "{ from = '1 mm', to = '6 mm' }"),
        ("thickness", &sevenths, &[0.9; 7], thin),
        ("thickness", &sevenths, &[0.6; 7], thin),
    ];
    let mut lines: Vec<String> = GLASS_BLADE.lines().map(str::to_owned).collect();
    let first = lines.iter().position(|line| line == "layers = [").map_or(0, |line| line + 1);
    let mut variables = String::new();
    for (layer, (key, places, values, range)) in layers.into_iter().enumerate() {
        let unit =
            |value: &f64| if key == "plies" { format!("{value}") } else { format!("'{value} mm'") };
        let pair = |(place, value): (&u32, &f64)| format!("['{place}%', {}]", unit(value));
        let pairs: Vec<String> = places.iter().zip(values).map(pair).collect();
        let line = &mut lines[first + layer];
        // The amount is the last key of each layer.
        line.truncate(line.rfind(&format!(" {key} = ")).unwrap_or(line.len()));
        *line += &format!(" {key} = [{}] }},", pairs.join(", "));
        for place in 1..=places.len() {
            variables +=
                &format!("'parts.blade.layers[{}].{key}[{place}][2]' = {range}\n", layer + 1);
        }
    }
    let limits =
        "failure_index = 0.25\nbuckling_factor = 5\ndeflection = '100 mm'\nfrequency = '12 Hz'";
    format!("{}\n\n[sizing.limits]\n{limits}\n\n[sizing.variables]\n{variables}", lines.join("\n"))
}
