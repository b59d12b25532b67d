//! VTK's XML unstructured grid. vtkio encodes and compresses the arrays; the elements round them
//! are written here, because vtkio has neither component names nor field data.

use bladeframe_mesh::{Cell, Shape};
use rayon::prelude::*;
use std::io::{self, Write};
use std::ops::Range;
use vtkio::model::{ByteOrder, CellType, IOBuffer};
use vtkio::xml::{Compressor, Data, DataArray, EncodingInfo, ScalarType};

/// vtkio ends an array that fills its last block of this size with an empty block, which VTK
/// cannot read. A file with such an array is left uncompressed.
const BLOCK_BYTES: usize = 32_768;

#[derive(Clone)]
pub(crate) struct Array {
    name: String,
    /// Empty for a scalar.
    components: &'static [&'static str],
    values: IOBuffer,
}

impl Array {
    pub fn scalars(name: impl Into<String>, values: impl Iterator<Item = f64>) -> Self {
        Self::tuples(name, &[], values.map(|value| [value]))
    }

    pub fn integers(name: &str, values: impl Iterator<Item = usize>) -> Self {
        Self {
            name: name.into(),
            components: &[],
            values: IOBuffer::I32(values.map(|value| value as i32).collect()),
        }
    }

    pub fn tuples<const N: usize>(
        name: impl Into<String>,
        components: &'static [&'static str],
        values: impl Iterator<Item = [f64; N]>,
    ) -> Self {
        Self { name: name.into(), components, values: IOBuffer::F64(values.flatten().collect()) }
    }

    /// The tuples at these indices.
    fn pick(&self, indices: &[usize]) -> Self {
        fn pick<T: Copy>(values: &[T], indices: &[usize], width: usize) -> Vec<T> {
            indices.iter().flat_map(|&k| &values[width * k..width * (k + 1)]).copied().collect()
        }
        let width = self.components.len().max(1);
        let values = match &self.values {
            IOBuffer::F64(values) => pick(values, indices, width).into(),
            IOBuffer::I32(values) => pick(values, indices, width).into(),
            IOBuffer::U8(values) => pick(values, indices, width).into(),
            _ => unreachable!("no array has another type"),
        };
        Self { name: self.name.clone(), components: self.components, values }
    }

    fn into_xml(self, compressor: Compressor) -> io::Result<String> {
        let tuples = self.values.len() / self.components.len().max(1);
        let compression_level = u32::from(compressor != Compressor::None);
        let encoding = EncodingInfo {
            byte_order: ByteOrder::LittleEndian,
            header_type: ScalarType::UInt64,
            compressor,
            compression_level,
        };
        let array = DataArray::from_io_buffer(self.values, encoding)
            .map_err(|error| io::Error::other(error.to_string()))?;
        let [Data::Data(data)] = &array.data[..] else {
            return Err(io::Error::other("vtkio encoded no data"));
        };
        let names: String = self
            .components
            .iter()
            .enumerate()
            .map(|(k, name)| format!(" ComponentName{k}=\"{name}\""))
            .collect();
        Ok(format!(
            "<DataArray type=\"{:?}\" Name=\"{}\" NumberOfTuples=\"{tuples}\" NumberOfComponents=\"{}\"{names} format=\"binary\">{data}</DataArray>\n",
            array.scalar_type,
            self.name,
            self.components.len().max(1),
        ))
    }
}

pub(crate) struct Grid {
    points: Array,
    topology: [Array; 3],
    /// The first is the one that Warp By Vector picks.
    pub point_vectors: Vec<Array>,
    pub point_data: Vec<Array>,
    /// The first is the one that ParaView colours by.
    pub cell_data: Vec<Array>,
    pub field_data: Vec<Array>,
    /// Lists of names, which integer arrays index.
    pub legends: Vec<(&'static str, Vec<String>)>,
}

impl Grid {
    pub fn new<'a>(nodes: &[crate::Vec3], cells: impl Iterator<Item = &'a Cell> + Clone) -> Self {
        let ends = cells.clone().scan(0, |end, cell| {
            *end += cell.nodes.len();
            Some(*end)
        });
        let kind = |cell: &Cell| match cell.shape {
            Shape::Point => CellType::Vertex,
            Shape::Line => CellType::Line,
            Shape::Triangle => CellType::Triangle,
            Shape::Tet4 => CellType::Tetra,
            Shape::Tet10 => CellType::QuadraticTetra,
            Shape::Wedge6 => CellType::Wedge,
            Shape::Wedge15 => CellType::QuadraticWedge,
            Shape::Hex8 => CellType::Hexahedron,
            Shape::Hex20 => CellType::QuadraticHexahedron,
            _ => CellType::Quad,
        } as u8;
        let types = Array {
            name: "types".into(),
            components: &[],
            values: IOBuffer::U8(cells.clone().map(kind).collect()),
        };
        let connectivity =
            Array::integers("connectivity", cells.flat_map(|cell| cell.nodes.iter().copied()));
        Self {
            points: Array::tuples(
                "Points",
                &["x", "y", "z"],
                nodes.iter().map(|&node| <[f64; 3]>::from(node)),
            ),
            topology: [connectivity, Array::integers("offsets", ends), types],
            point_vectors: Vec::new(),
            point_data: Vec::new(),
            cell_data: Vec::new(),
            field_data: Vec::new(),
            legends: Vec::new(),
        }
    }

    /// Some of the cells, with their nodes alone.
    pub fn piece(&self, cells: Range<usize>) -> Self {
        let [IOBuffer::I32(connectivity), IOBuffer::I32(ends)] =
            [0, 1].map(|k| &self.topology[k].values)
        else {
            unreachable!("the topology is of integers")
        };
        let start = |cell: usize| cell.checked_sub(1).map_or(0, |before| ends[before] as usize);
        let own =
            connectivity[start(cells.start)..start(cells.end)].iter().map(|&node| node as usize);
        let mut nodes: Vec<usize> = own.clone().collect();
        nodes.sort_unstable();
        nodes.dedup();
        let (first, cells): (usize, Vec<usize>) = (start(cells.start), cells.collect());
        let pick = |arrays: &[Array], indices: &[usize]| {
            arrays.iter().map(|array| array.pick(indices)).collect()
        };
        Self {
            points: self.points.pick(&nodes),
            topology: [
                Array::integers(
                    "connectivity",
                    own.map(|node| nodes.partition_point(|&other| other < node)),
                ),
                Array::integers("offsets", cells.iter().map(|&cell| start(cell + 1) - first)),
                self.topology[2].pick(&cells),
            ],
            point_vectors: pick(&self.point_vectors, &nodes),
            point_data: pick(&self.point_data, &nodes),
            cell_data: pick(&self.cell_data, &cells),
            field_data: self.field_data.clone(),
            legends: self.legends.clone(),
        }
    }

    pub fn write(self, file: &mut dyn Write) -> io::Result<()> {
        let (points, cells) = (self.points.values.len() / 3, self.topology[2].values.len());
        let active = |role: &str, arrays: &[Array]| {
            arrays.first().map_or(String::new(), |array| format!(" {role}=\"{}\"", array.name))
        };
        let groups = [
            ("FieldData", String::new(), self.field_data),
            (
                "PointData",
                active("Vectors", &self.point_vectors),
                self.point_vectors.into_iter().chain(self.point_data).collect(),
            ),
            ("CellData", active("Scalars", &self.cell_data), self.cell_data),
            ("Points", String::new(), vec![self.points]),
            ("Cells", String::new(), self.topology.into()),
        ];
        let compress = groups
            .iter()
            .flat_map(|group| &group.2)
            .all(|array| array.values.num_bytes() % BLOCK_BYTES != 0);
        let (compressor, attribute) = if compress {
            (Compressor::LZ4, " compressor=\"vtkLZ4DataCompressor\"")
        } else {
            (Compressor::None, "")
        };
        writeln!(file, "<?xml version=\"1.0\"?>")?;
        writeln!(
            file,
            "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\"{attribute}>"
        )?;
        writeln!(file, "<UnstructuredGrid>")?;
        for (tag, attributes, arrays) in groups {
            writeln!(file, "<{tag}{attributes}>")?;
            let encoded: Vec<String> = arrays
                .into_par_iter()
                .map(|array| array.into_xml(compressor))
                .collect::<io::Result<_>>()?;
            encoded.iter().try_for_each(|array| file.write_all(array.as_bytes()))?;
            if tag == "FieldData" {
                self.legends
                    .iter()
                    .try_for_each(|(name, names)| write_strings(file, name, names))?;
                writeln!(
                    file,
                    "</{tag}>\n<Piece NumberOfPoints=\"{points}\" NumberOfCells=\"{cells}\">"
                )?;
            } else {
                writeln!(file, "</{tag}>")?;
            }
        }
        writeln!(file, "</Piece>\n</UnstructuredGrid>\n</VTKFile>")
    }
}

/// VTK's text form of strings: the number of each byte, and a zero after each string.
fn write_strings(file: &mut dyn Write, name: &str, strings: &[String]) -> io::Result<()> {
    let bytes = strings.iter().flat_map(|string| string.bytes().chain([0]));
    let codes: Vec<String> = bytes.map(|byte| byte.to_string()).collect();
    let count = strings.len();
    writeln!(
        file,
        "<Array type=\"String\" Name=\"{name}\" NumberOfTuples=\"{count}\" format=\"ascii\">{}</Array>",
        codes.join(" ")
    )
}
