//! Gmsh as a program.

use super::cad::failure;
use crate::{Culprit, MeshError};
use std::path::Path;
use std::process::{Command, Stdio};

pub(super) fn generate(script: &Path, dimension: i32, result: &Path) -> Result<(), MeshError> {
    let program = std::env::var_os("BLADEFRAME_GMSH").unwrap_or("gmsh".into());
    let mut command = Command::new(&program);
    command
        .arg(script)
        .args([&format!("-{dimension}"), "-v", "2", "-o"])
        .arg(result)
        .stdin(Stdio::null());
    let output = command.output().map_err(|error| {
        Culprit::Shape.error(
            format!("meshing it needs Gmsh, but `{}` does not start: {error}", program.display()),
            "install Gmsh 4.8 or later (`apt install gmsh`, `brew install gmsh` or `pip install gmsh`), \
             or set BLADEFRAME_GMSH to its path",
        )
    })?;
    let log = String::from_utf8_lossy(&[output.stderr, output.stdout].concat()).into_owned();
    if output.status.success() { Ok(()) } else { Err(failure(&log.lines().collect::<Vec<_>>())) }
}
