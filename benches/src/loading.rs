//! The readers, beside other crates' readers, on files of any size.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use hither::Mesh;
use hither::glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::memory::PeakWatch;

const RUNS: usize = 3;

/// A way to store a mesh.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Encoding {
    /// STL in binary.
    BinaryStl,
    /// STL as text.
    TextStl,
    /// OBJ, with positions alone.
    Obj,
    /// PLY in binary.
    Ply,
}

/// Reads a file into shared vertices, and returns how many triangles it has.
pub(crate) type Reader = fn(&Path) -> Result<usize, Error>;

/// What one reader needs for one file.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Measurement {
    /// The triangles that it found.
    pub(crate) triangles: usize,
    /// The least of three runs, with the file in the system's cache.
    pub(crate) time: Duration,
    /// The most bytes by which the resident memory grew, if the system says.
    pub(crate) memory: Option<u64>,
}

impl Encoding {
    /// All of them.
    pub(crate) const ALL: [Self; 4] = [Self::BinaryStl, Self::TextStl, Self::Obj, Self::Ply];

    /// Its name in a table.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::BinaryStl => "binary STL",
            Self::TextStl => "text STL",
            Self::Obj => "OBJ",
            Self::Ply => "binary PLY",
        }
    }

    /// Hither's reader, and then any peer's, with their names.
    pub(crate) fn readers(self) -> Vec<(&'static str, Reader)> {
        let own: Reader =
            |path| Ok(hither::import::load(path).map_err(failure("hither"))?.triangle_count());
        let stl_io: Reader =
            |path| Ok(stl_io::read_stl(&mut BufReader::new(File::open(path)?))?.faces.len());
        let tobj: Reader = |path| {
            let (models, _) =
                tobj::load_obj(path, &tobj::LoadOptions::default()).map_err(failure("tobj"))?;
            Ok(models.iter().map(|model| model.mesh.indices.len() / 3).sum())
        };
        match self {
            Self::BinaryStl | Self::TextStl => vec![("hither", own), ("stl_io", stl_io)],
            Self::Obj => vec![("hither", own), ("tobj", tobj)],
            Self::Ply => vec![("hither", own)],
        }
    }

    /// Writes a mesh with coordinates in `f32`.
    pub(crate) fn write(self, path: &Path, mesh: &Mesh) -> io::Result<()> {
        let mut out = BufWriter::new(File::create(path)?);
        let floats = |point: DVec3| point.as_vec3().to_array();
        let bytes = |point: DVec3| floats(point).map(f32::to_le_bytes);
        let (positions, count) = (mesh.positions(), mesh.triangle_count());
        match self {
            Self::BinaryStl => {
                out.write_all(&[[0; 80].as_slice(), &(count as u32).to_le_bytes()].concat())?;
                for (_, triangle) in mesh.triangles() {
                    out.write_all(
                        &[&[0; 12], triangle.0.map(bytes).as_flattened().as_flattened(), &[0; 2]]
                            .concat(),
                    )?;
                }
            }
            Self::TextStl => {
                writeln!(out, "solid ball")?;
                for (_, triangle) in mesh.triangles() {
                    writeln!(out, "facet normal 0 0 0\nouter loop")?;
                    triangle
                        .0
                        .map(floats)
                        .iter()
                        .try_for_each(|[x, y, z]| writeln!(out, "vertex {x} {y} {z}"))?;
                    writeln!(out, "endloop\nendfacet")?;
                }
                writeln!(out, "endsolid ball")?;
            }
            Self::Obj => {
                positions
                    .iter()
                    .copied()
                    .map(floats)
                    .try_for_each(|[x, y, z]| writeln!(out, "v {x} {y} {z}"))?;
                mesh.indices()
                    .iter()
                    .try_for_each(|[a, b, c]| writeln!(out, "f {} {} {}", a + 1, b + 1, c + 1))?;
            }
            Self::Ply => {
                writeln!(
                    out,
                    "ply\nformat binary_little_endian 1.0\nelement vertex {}",
                    positions.len()
                )?;
                writeln!(
                    out,
                    "property float x\nproperty float y\nproperty float z\nelement face {count}"
                )?;
                writeln!(out, "property list uchar int vertex_indices\nend_header")?;
                positions
                    .iter()
                    .try_for_each(|&point| out.write_all(bytes(point).as_flattened()))?;
                for vertices in mesh.indices() {
                    out.write_all(&[&[3], vertices.map(u32::to_le_bytes).as_flattened()].concat())?;
                }
            }
        }
        out.flush()
    }
}

impl Measurement {
    /// Measures a reader. The memory means most in a process that has done nothing else.
    pub(crate) fn of(read: Reader, path: &Path) -> Result<Self, Error> {
        let watch = PeakWatch::start();
        let before = watch.peak();
        let mut best = Self { triangles: 0, time: Duration::MAX, memory: None };
        for _ in 0..RUNS {
            let start = Instant::now();
            best.triangles = read(path)?;
            best.time = best.time.min(start.elapsed());
            best.memory =
                best.memory.or(watch.peak().zip(before).map(|(peak, before)| peak - before));
        }
        Ok(best)
    }
}

fn failure<Cause: ToString>(library: &'static str) -> impl Fn(Cause) -> Error {
    move |cause| Error::Peer { library, fault: format!("failed: {}", cause.to_string()) }
}
