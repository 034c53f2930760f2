//! The ZIP archives round 3MF.

use std::io::Write;

use flate2::Compression;
use flate2::write::DeflateEncoder;
use hither_import::ErrorKind::Malformed;
use rawzip::{CompressionMethod, ZipArchiveWriter};

use crate::check::*;
use crate::three_mf::triangle;

const ROOT: &str = "3D/3dmodel.model";

pub(crate) fn archive(parts: &[(&str, &[u8])]) -> Vec<u8> {
    packed_with(parts, Some(Compression::fast()))
}

/// `None` stores the parts as they are.
fn packed_with(parts: &[(&str, &[u8])], level: Option<Compression>) -> Vec<u8> {
    let mut writer = ZipArchiveWriter::new(Vec::new());
    let method = level.map_or(CompressionMethod::STORE, |_| CompressionMethod::DEFLATE);
    for &(name, bytes) in parts {
        let (mut entry, config) = writer.new_file(name).compression_method(method).start().unwrap();
        let mut counted = config.wrap(match level {
            Some(level) => Box::new(DeflateEncoder::new(&mut entry, level)) as Box<dyn Write>,
            None => Box::new(&mut entry),
        });
        counted.write_all(bytes).unwrap();
        let (_, descriptor) = counted.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    writer.finish().unwrap()
}

fn find(archive: &[u8], bytes: &[u8]) -> usize {
    archive.windows(bytes.len()).rposition(|it| it == bytes).unwrap()
}

#[test]
fn a_long_part_is_read_however_it_is_packed() {
    let comments = (0..40_000_u64).map(|it| format!("<!-- {} -->", it * it % 4093));
    let comments = comments.collect::<Vec<_>>().concat();
    let model = triangle().replace("<resources", &format!("{comments}<resources"));
    assert!(model.len() > 500_000);
    for level in [None, Some(0), Some(1), Some(9)] {
        let file = packed_with(&[(ROOT, model.as_bytes())], level.map(Compression::new));
        assert_eq!(corners(&read(file)), [TRIANGLE]);
    }
}

#[test]
fn a_directory_that_does_not_fit_its_part_is_noticed() {
    let sound = archive(&[(ROOT, triangle().as_bytes())]);
    let record = find(&sound, b"PK\x01\x02");
    for (offset, bytes, words) in [
        (8, &[1][..], "encrypted"),
        (10, &[12], "is not read"),
        (16, &[1, 2, 3, 4], "checksum"),
        (20, &[20, 0], "deflate"),
        (24, &[20, 0], "longer than it claims"),
    ] {
        let mut file = sound.clone();
        file[record + offset..][..bytes.len()].copy_from_slice(bytes);
        assert_refused(file, Malformed, words);
    }
}

#[test]
fn a_name_may_be_in_the_code_page_of_dos() {
    let relationships = r#"<Relationship Target="/für.model" Type="/3dmodel"/>"#;
    let mut file =
        archive(&[("_rels/.rels", relationships.as_bytes()), ("fur.model", triangle().as_bytes())]);
    let name = find(&file, b"fur.model");
    file[name + 1] = 0x81;
    assert_eq!(corners(&read(file)), [TRIANGLE]);
}
