//! Files as people save them.

use crate::*;

fn mass(path: PathBuf) -> Result<f64, bladeframe::Error> {
    Ok(Job::new(&Case::load(path)?).check()?.model.mass)
}

#[test]
fn a_case_reads_the_same_in_every_encoding() {
    let text = edited(
        STRIP,
        &[
            ("2700 kg/m3", "2700 kg/m³"),
            ("thickness = \"2 mm\"", "thickness = \"1 mm\", layup = \"[±45°]\""),
        ],
    );
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for bytes in [
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        text.chars().map(|c| c as u8).collect(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
    ] {
        assert_close(mass(Desk::new().write("strip.toml", bytes)).unwrap(), 0.108, 1e-12);
    }
}

fn mass_with_stations(table: &str) -> Result<f64, bladeframe::Error> {
    let desk = Desk::new();
    desk.write("tables/stations.csv", table);
    let stations = "stations = 'tables\\stations.csv'\nroot = [0.1, 0, 0]";
    mass(desk.write("strip.toml", edited(STRIP, &[("chord = \"40 mm\"", stations)])))
}

#[test]
fn a_station_table_reads_the_same_however_it_is_saved() {
    for table in [
        "AT [%],CHORD [MM],NOTE\n0,60.5,hub\n100,19.5,\n",
        "at,chord\n%,(mm)\n0,60.5\n100,19.5\n",
        "My blade, version 2\n\nRadius (m);Chord (mm);Airfoil;\n0,1;60,5;plate;\n;;;\n0,35;;;\n0,6;19,5;plate;\n",
        "\u{feff}at\tchord\ttwist [°]\r\n0 %\t6.05D-2\t−0\r\n\"500 mm\"\t19.5 mm\t0\r\n",
    ] {
        assert_close(mass_with_stations(table).unwrap(), 0.108, 1e-12);
    }
}

#[test]
fn a_bad_station_table_is_refused_by_line() {
    for (table, line, message) in [
        ("at,chord,twsit\n0,1,0\n", 1, "did you mean `twist`"),
        ("at,chord [kg]\n0,1\n", 2, "column `chord`"),
        ("at,chord\n0,0.04\n\n0,5,0,04\n", 4, "more cells"),
        ("at,chord\n0,0.04\n0.5\n", 3, "fewer cells"),
        ("at,chord\n0,0.04\n0.5,n/a\n", 3, "does not start with a number"),
        ("0,0.04\n0.5,0.04\n", 1, "no header"),
        ("at\tchord [mm]\n0\t1,200\n", 2, "ambiguous"),
    ] {
        let error = mass_with_stations(table).unwrap_err().to_string();
        assert!(
            error.contains(&format!("stations.csv:{line}:")) && error.contains(message),
            "{error}"
        );
    }
}

#[test]
fn an_airfoil_file_is_found_beside_the_case_and_refused_by_line() {
    let desk = Desk::new();
    let case = desk.write(
        "in/strip.toml",
        edited(
            STRIP,
            &[
                ("\"plate\"", "\"box\""),
                ("[probes]", "[airfoils]\nbox = { shape = \"box.dat\" }\n[probes]"),
            ],
        ),
    );
    desk.write("in/box.dat", "box\n1 0.25\n0 0.25\n0 -0.25\n1 -0.25\n");
    assert_close(
        mass(case.clone()).unwrap(),
        (40.0 * 20.0 - 36.0 * 16.0) * 1e-6 * 0.5 * 2700.0,
        1e-9,
    );
    desk.write("in/box.dat", "box\n1 0.25\n0 O.25\n0 -0.25\n1 -0.25\n");
    assert!(mass(case).unwrap_err().to_string().contains("box.dat:3:"));
}
