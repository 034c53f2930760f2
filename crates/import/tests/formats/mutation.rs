//! Damages good files at random. Each must give a scene or a one-line error, and never a panic.
//!
//! The seeds are fixed. `HITHER_MUTATIONS` sets how many are tried on each file.

use std::panic::{RefUnwindSafe, catch_unwind};

use base64::prelude::{BASE64_STANDARD, Engine};
use hither_import::{Error, Importer, Limits};
use serde_json::json;

use crate::check::*;
use crate::{
    cameras, gltf, gltf_materials, gltf_poses, meshopt, obj, off, pictures, ply, stl, textures,
    three_mf, three_mf_colours,
};

/// Sebastiano Vigna's `SplitMix64`.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }
}

fn mutate(bytes: &mut Vec<u8>, random: &mut Random) {
    const NUMBERS: [&str; 12] = [
        "0",
        "1",
        "2",
        "4",
        "-1",
        "0.5",
        "65536",
        "4294967295",
        "-9223372036854775808",
        "1e308",
        "nan",
        "",
    ];
    let start = random.below(bytes.len() + 1);
    let end = (start + random.below(24)).min(bytes.len());
    match random.below(10) {
        0 => bytes.truncate(start),
        1 => _ = bytes.drain(start..end),
        2 => _ = bytes.splice(start..start, bytes[start..end].to_vec()),
        3..=5 if start < bytes.len() => bytes[start] = random.below(256) as u8,
        // Another number leaves the syntax whole, and so reaches further into a reader.
        _ => {
            let start = start + bytes[start..].iter().take_while(|it| !it.is_ascii_digit()).count();
            let end = start + bytes[start..].iter().take_while(|it| it.is_ascii_digit()).count();
            bytes.splice(start..end, NUMBERS[random.below(NUMBERS.len())].bytes());
        }
    }
}

/// `wrap` makes a file of the damaged bytes.
fn survives_within(sample: impl Into<Vec<u8>>, wrap: fn(Vec<u8>) -> Vec<u8>) {
    survives_reading(&sample.into(), |bytes| {
        Ok(try_read(wrap(bytes.to_vec()))?.scene().triangle_count() > 0)
    });
}

/// `read` says whether its result is sound.
fn survives_reading(sample: &[u8], read: impl Fn(&[u8]) -> Result<bool, Error> + RefUnwindSafe) {
    assert!(read(sample).unwrap());
    let count = std::env::var("HITHER_MUTATIONS").map_or(2000, |count| count.parse().unwrap());
    for seed in 0..count {
        let (mut bytes, mut random) = (sample.to_vec(), Random(seed));
        for _ in 0..=random.below(3) {
            mutate(&mut bytes, &mut random);
        }
        let is_sound = catch_unwind(|| {
            read(&bytes).unwrap_or_else(|it| !it.to_string().contains(char::is_control))
        });
        assert!(is_sound.unwrap_or(false), "seed {seed}: {}", bytes.escape_ascii());
    }
}

fn survives(sample: impl Into<Vec<u8>>) {
    survives_within(sample, |bytes| bytes);
}

#[test]
fn stl() {
    survives(stl::TEXT.repeat(2));
    survives(stl::binary("solid", 3, &[TRIANGLE; 3]));
}

#[test]
fn ply() {
    survives(ply::TEXT);
    survives_reading(ply::WEDGES.as_bytes(), |bytes| {
        Ok(load_first(&[("a.ply", bytes), ("a.png", &textures::picture())])?
            .scene()
            .triangle_count()
            > 0)
    });
    survives(ply::TEXT.replace("face", "tristrips"));
    survives(ply::binary("big", "short", [&[0, 0], &[1, 0], &[2, 0], &[3, 0]]));
}

#[test]
fn obj() {
    let more = "o a\nusemtl b\nv 1 0.2 0 1 1 0 1\nvn 0 0 1\nf 2//1 -1/1/1 \\\n3 1 4 2\nl 1 2\n";
    survives(obj::TEXT.to_owned() + more);
}

#[test]
fn off() {
    survives(off::TEXT);
    survives(off::binary());
    survives("STCOFF 3 1\n0 0 0 1 1 1 0 0 2 0 0 1 1 1\n1 0 0 1 0 1 1 1 0 1\n3 0 1\n2 9 9 9");
    survives(
        "CNOFF 4 1\n0 0 0 0 0 1 9 9 9\n4 0 0 0 0 1\n1 1 0 0 0 1\n0 4 0 0 0 1\n4 1 2 3 0 1 1 1",
    );
}

#[test]
fn gltf() {
    survives(gltf::intricate().to_string());
    survives(gltf::instanced().to_string());
    survives(meshopt::older());
    survives(meshopt::newer());
    survives(meshopt::strip());
    survives(gltf::with_draco(3));
}

#[test]
fn gltf_poses_and_materials() {
    survives(gltf_poses::with_targets(gltf_poses::rigged()).to_string());
    let map = json!({"index": 0, "texCoord": 1});
    let mut material = gltf_materials::glass(
        json!({"baseColorTexture": map, "metallicFactor": 0.5, "metallicRoughnessTexture": map}),
        json!({"transmissionFactor": 1, "transmissionTexture": map}),
    );
    material["emissiveFactor"] = json!([1, 1, 1]);
    material["emissiveTexture"] = json!({"index": 0, "texCoord": 0});
    survives(textures::gltf(material, |_| ()));
}

#[test]
fn three_mf_layers_and_filaments() {
    use three_mf_colours::{
        BAMBU, PRUSA, PRUSA_VOLUMES, layered, painted, prusa_project, with_pictures,
    };
    let layers =
        layered(r#"pids="6 4 3 5" blendmethods="mix multiply""#, ["0 0 1 0", "0 3 1 3", "0 2 1 2"]);
    survives_within(layers.replace("wrap", "none"), with_pictures);
    survives_within(painted(&["480C2", "1FC", "4848483"]), |xml| {
        three_mf::package(xml, &[("Metadata/project_settings.config", BAMBU.as_bytes())])
    });
    survives_within(PRUSA_VOLUMES, |volumes| prusa_project(&volumes, PRUSA.as_bytes()));
    survives_within(PRUSA, |settings| prusa_project(PRUSA_VOLUMES.as_bytes(), &settings));
}

#[test]
fn pictures() {
    let importer = Importer::new().with_limits(Limits::default().with_texels(1 << 16));
    let material =
        json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0, "texCoord": 1}}});
    let template =
        textures::gltf(material, |it| it["images"][0]["uri"] = json!("data:;base64,PICTURE"));
    let webps = [pictures::lossless_webp(), pictures::lossy_webp()];
    for sample in [&pictures::tga_samples()[..], &pictures::bmp_samples(), &webps].concat() {
        survives_reading(&sample, |bytes| {
            let file = template.replace("PICTURE", &BASE64_STANDARD.encode(bytes));
            let model = importer.load_bytes(file.as_bytes())?;
            Ok(model.scene().materials()[0].texture().is_some() == model.warnings().is_empty())
        });
    }
}

#[test]
fn three_mf() {
    survives(three_mf::package(three_mf::triangle(), &[]));
    for xml in [three_mf::assembled(), three_mf::coloured()] {
        survives_within(xml, |xml| three_mf::package(xml, &[]));
    }
}

#[test]
fn cameras() {
    survives_reading(format!("/* a */ {} # é", cameras::LIST).as_bytes(), |bytes| {
        Ok(!cameras::list(bytes)?.is_empty())
    });
}

#[test]
fn materials_and_textures() {
    let with = |statements: &[u8], picture: &[u8]| {
        let statements = String::from_utf8_lossy(statements);
        Ok(textures::obj(&statements, &[("a", picture)])?.scene().triangle_count() == 1)
    };
    let statements = b"Kd 1 0 1\nKs 1\nNs 9\nd 0.5\nmap_Kd -s 2 2 -clamp on a\nmap_d -o 1 -imfchan r a\nmap_Ke -mm 0 2 a\nd -halo 1\nKs xyz 1";
    survives_reading(statements, |bytes| with(bytes, &textures::picture()));
    for picture in [textures::picture(), textures::jpeg()] {
        survives_reading(&picture, |bytes| with(b"map_Kd a", bytes));
    }
}
