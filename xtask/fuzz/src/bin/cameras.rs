//! Any bytes must give cameras or a one-line error, and any camera must give a ray or a refusal.

#![no_main]

use std::sync::LazyLock;

use hither_import::Importer;
use hither_import::geometry::Scene;
use hither_import::geometry::glam::{DVec2, DVec3};
use libfuzzer_sys::{Corpus, fuzz_target};

static SUBJECT: LazyLock<String> = LazyLock::new(|| std::env::var("HITHER_FUZZ").unwrap());

/// Parts an input into COLMAP's `cameras` and `images`.
const SEPARATOR: &[u8] = b"\x1c\x1d\x1e";

fuzz_target!(|bytes: &[u8]| -> Corpus {
    let (is_binary, is_object) = (bytes.contains(&0), bytes.trim_ascii_start().starts_with(b"{"));
    let outcome = match (SUBJECT.as_str(), is_binary, is_object) {
        ("colmap-binary", true, _) | ("colmap-text", false, _) => {
            let Some(end) = bytes.windows(SEPARATOR.len()).position(|it| it == SEPARATOR) else {
                return Corpus::Reject;
            };
            Importer::new().load_colmap_bytes(&bytes[..end], &bytes[end + SEPARATOR.len()..])
        }
        ("transforms", _, true) | ("camera-list", _, false) => {
            Importer::new().load_camera_set_bytes(bytes, (64, 48), DVec3::Y)
        }
        _ => return Corpus::Reject,
    };
    match outcome {
        Ok(set) => {
            let cameras = set.cameras().iter().map(|named| named.camera());
            for projection in cameras.filter_map(|it| it.projection_through_lens(&Scene::new()).ok()) {
                projection.project(projection.unproject(DVec2::ONE, 1.0));
            }
        }
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
    Corpus::Keep
});
