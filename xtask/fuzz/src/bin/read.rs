//! Any bytes must give a scene or a one-line error, soon and in little memory.

#![no_main]

use std::io::{Cursor, Write};
use std::sync::LazyLock;

use hither_import::{Error, Format, Importer, Limits, Model};
use libfuzzer_sys::{Corpus, fuzz_target};
use tempfile::TempDir;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

static EXTENSION: LazyLock<String> = LazyLock::new(|| std::env::var("HITHER_FUZZ").unwrap());
static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

/// Parts an input into the model and the files that go with it.
const SEPARATOR: u8 = 0x1c;

fuzz_target!(|bytes: &[u8]| -> Corpus {
    match load(bytes) {
        Ok(model) if Some(model.format()) != Format::from_path(format!("a.{}", *EXTENSION)) => {
            return Corpus::Reject;
        }
        Ok(model) => model.scene().meshes().for_each(|mesh| _ = mesh.clusters()),
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
    Corpus::Keep
});

fn load(bytes: &[u8]) -> Result<Model, Error> {
    let limits = Limits::default()
        .with_triangles(1 << 20)
        .with_instances(1 << 14)
        .with_unpacked_bytes(1 << 26);
    let importer = Importer::new().with_limits(limits);
    let parts = bytes.split(|&byte| byte == SEPARATOR);
    match EXTENSION.as_str() {
        // Mutations of an archive would hardly ever get past its checksums.
        "3mf" if !bytes.starts_with(b"PK") => importer.load_bytes(&archive(parts)),
        "obj" if bytes.contains(&SEPARATOR) => {
            for (name, part) in ["a.obj", "a.mtl"].into_iter().zip(parts) {
                std::fs::write(FOLDER.path().join(name), part).unwrap();
            }
            importer.load(FOLDER.path().join("a.obj"))
        }
        _ => importer.load_bytes(bytes),
    }
}

fn archive<'b>(parts: impl Iterator<Item = &'b [u8]>) -> Vec<u8> {
    let names = [
        "3D/3dmodel.model",
        "3D/a.model",
        "Metadata/model_settings.config",
        "Metadata/Slic3r_PE_model.config",
    ];
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, part) in names.into_iter().zip(parts).filter(|(_, part)| !part.is_empty()) {
        archive.start_file(name, stored).unwrap();
        archive.write_all(part).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
