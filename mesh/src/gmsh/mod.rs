//! Gmsh: its mesh files, and meshing CAD with it.
