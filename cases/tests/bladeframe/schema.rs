//! The JSON Schema knows the keys that the reader knows.

use crate::*;
use serde_json::Value;
use std::collections::BTreeSet;

/// What no example has.
const REST: &str = r#"
failure.criterion = "tsai-wu"
output.plies = "all"
mesh.refinement = 1
sizing = { variables.title = ["a"], limits.deflection = 1 }
fatigue.duty = [{ between = ["all_v1", "all_v2"], cycles = 1 }]
fatigue.curves.cfrp-fabric = { points = [[1, "100%"], [1e7, "50%"]], shear.points = [[1, "100%"], [1e7, "30%"]] }
materials.core = { type = "isotropic", e = 5e7, nu = 0.3, density = 60, strength = { xt = 1e6, xc = 1e6, s = 1e6 } }
[parts]
a = { type = "strut", tip = [1, 0, 0], root = [0, 0, 0], path = { type = "arc", through = [0.5, 0.1, 0] }, section = { shape = "rod", diameter = 0.01 }, material = "core" }
b = { type = "blade", span = 1, section = { shape = "rectangle", width = 0.1, height = 0.1 }, material = "core", rotate = { axis = [0, 0, 1], angle = 5 } }
c = { type = "blade", span = 1, section = { shape = "box", width = 0.1, height = 0.1, wall = 0.01 }, material = "core" }
d = { type = "blade", span = 1, section = { shape = "I", width = 0.1, height = 0.1, web = 0.01, flange = 0.01 }, material = "core" }
e = { type = "blade", span = 1, section = { shape = "matrix", stiffness = [1, 1, 1, 1, 1, 1], mass = [1, 1, 1, 1, 1, 1] } }
f = { type = "blade", span = 1, airfoil = "circle", chord = 0.1, skin = "skin", ribs = [{ at = 0, laminate = "skin" }] }
g = { type = "cover", on = "f.tip", thickness = 0.01, material = "core", regions.a = { type = "plane", point = [0, 0, 0], normal = [1, 0, 0] } }
h = { type = "tube", root = [0, 0, 0], tip = [1, 0, 0], diameter = 0.1, wall = 0.01, material = "core", regions.a = { type = "box", from = [0, 0, 0], to = [1, 1, 1] } }
[parts.i]
type = "plate"
centre = [0, 0, 0]
normal = [0, 0, 1]
length_direction = [1, 0, 0]
diameter = 1
thickness = 0.1
material = "core"
holes = [{ at = [0, 0], diameter = 0.1 }]
bolt_circle = { count = 3, diameter = 0.5, hole = 0.1 }
regions.a = { type = "cylinder", point = [0, 0, 0], axis = [0, 0, 1], diameter = 0.1 }
[laminates.skin]
material = "cfrp-fabric"
layup = "0"
[fluid]
density = 1000
viscosity = 1e-3
[rotor]
type = "axial"
blade = "f"
blades = 2
axis = [0, 0, 1]
[[connections]]
type = "spring"
between = ["a.tip", "b.tip"]
stiffness = 1
[[connections]]
type = "pin"
between = ["a.tip", "c.tip"]
[load_cases.all]
rotor = { flow_speed = { from = 1, to = 2, step = 1 }, rotor_speed = "1 rpm" }
loads = [{ type = "buoyancy", on = "a" }, { type = "temperature", change = 1 }, { type = "pressure", on = "f.skin", value = 1 }]
"#;

fn cases() -> Vec<(PathBuf, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let paths = std::fs::read_dir(&folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension() == Some("toml".as_ref()));
    paths
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .chain([(folder.join("rest.toml"), REST.to_owned())])
        .collect()
}

/// Calls `visit` with the JSON pointer of each table that has fixed keys, and with those keys.
fn walk(
    root: &Value,
    node: &Value,
    value: &Value,
    path: String,
    visit: &mut impl FnMut(&str, &Value),
) {
    if let Some(reference) = node["$ref"].as_str() {
        return walk(root, root.pointer(&reference[1..]).unwrap(), value, path, visit);
    }
    for option in
        ["allOf", "anyOf", "oneOf"].iter().filter_map(|key| node[key].as_array()).flatten()
    {
        let is_other_kind = |key: &&str| {
            node["oneOf"].is_array()
                && option["required"].as_array().unwrap().last().unwrap() == key
                && !option["properties"][key]["enum"].as_array().unwrap().contains(&value[key])
        };
        if !["type", "shape"].iter().any(is_other_kind) {
            walk(root, option, value, path.clone(), visit);
        }
    }
    if node["properties"].is_object() && value.is_object() {
        visit(&path, &node["properties"]);
    }
    for (key, inner) in value.as_object().into_iter().flatten().filter(|_| node["type"] == "object")
    {
        walk(
            root,
            node["properties"].get(key).unwrap_or(&node["additionalProperties"]),
            inner,
            format!("{path}/{key}"),
            visit,
        );
    }
    for (k, inner) in
        value.as_array().into_iter().flatten().enumerate().filter(|_| node["type"] == "array")
    {
        walk(root, &node["items"], inner, format!("{path}/{k}"), visit);
    }
}

/// The reader lists a table's keys when it meets one that is like none of them.
#[test]
fn every_table_of_the_schema_has_the_keys_of_the_reader() {
    let (schema, mut seen) = (Desk::new().json(&["schema"]), BTreeSet::new());
    for (path, text) in cases() {
        let case: Value = toml::from_str(&text).unwrap();
        walk(&schema, &schema, &case, String::new(), &mut |pointer, properties| {
            if seen.insert(properties.to_string()) {
                let mut case = case.clone();
                case.pointer_mut(pointer).unwrap()["qqqqqqq"] = 1.into();
                let error =
                    Case::parse(&toml::to_string(&case).unwrap(), &path).unwrap_err().to_string();
                let known: BTreeSet<&str> = error
                    .split_once("use one of")
                    .expect(&error)
                    .1
                    .split('`')
                    .skip(1)
                    .step_by(2)
                    .collect();
                assert_eq!(
                    known,
                    properties.as_object().unwrap().keys().map(String::as_str).collect(),
                    "{pointer}"
                );
            }
        });
    }
    for (name, table) in schema["definitions"].as_object().unwrap() {
        for kind in table["oneOf"].as_array().map_or(std::slice::from_ref(table), Vec::as_slice) {
            assert!(
                seen.contains(&kind["properties"].to_string()),
                "no case has this {name}: {kind}"
            );
        }
    }
}

#[test]
#[ignore = "needs Python's check-jsonschema"]
fn a_validator_accepts_the_examples_and_refuses_slips() {
    let desk = Desk::new();
    desk.write("schema.json", desk.command(&["schema"]).stdout);
    let accepts = |files: &[PathBuf]| {
        let mut validator = outside::python();
        let output = validator
            .args(["-m", "check_jsonschema", "--schemafile"])
            .arg(desk.path("schema.json"))
            .args(files)
            .output()
            .unwrap();
        (output.status.success(), String::from_utf8(output.stdout).unwrap())
    };
    let (is_valid, said) = accepts(
        &cases()
            .iter()
            .enumerate()
            .map(|(k, case)| desk.write(&format!("{k}.toml"), &case.1))
            .collect::<Vec<_>>(),
    );
    assert!(is_valid, "{said}");
    for slip in [
        ("chord =", "cord ="),
        ("\"all\"", "\"every\""),
        ("[0, 0, ", "[0, "),
        ("e = \"70 GPa\"", ""),
    ] {
        assert!(!accepts(&[desk.write("slip.toml", edited(STRIP, &[slip]))]).0, "{slip:?}");
    }
}
