//! Where a model may and may not send the reader.

use hither_import::ErrorKind::{Io, OutsideFolder, Unsupported};
use hither_import::Importer;

use crate::check::*;
use crate::{gltf, obj};

fn model(uri: &str) -> Vec<u8> {
    let mut document = gltf::triangle();
    document["buffers"][0]["uri"] = uri.into();
    document.to_string().into()
}

#[test]
fn a_buffer_may_lie_in_or_below_the_folder() {
    let names =
        [("a%20b.bin", "a b.bin"), ("a%20b.bin", "a%20b.bin"), ("./x/../y\\a.bin", "y/a.bin")];
    for (uri, file) in names {
        let loaded = load_first(&[("a.gltf", &model(uri)), (file, &gltf::positions())]).unwrap();
        assert_eq!(corners(loaded.scene()), [TRIANGLE]);
    }
    assert_error(load_first(&[("a.gltf", &model("a.bin"))]), Io, "\"a.bin\" is missing");
}

#[test]
fn leaving_the_folder_must_be_allowed() {
    let folder = folder(&[("inner/a.gltf", b""), ("a.bin", &gltf::positions())]);
    let (path, outside) = (folder.path().join("inner/a.gltf"), folder.path().join("a.bin"));
    let mut uris = vec!["../a.bin", "%2e%2e%2fa.bin", "..\\a.bin", outside.to_str().unwrap()];
    #[cfg(unix)]
    std::os::unix::fs::symlink(&outside, folder.path().join("inner/link.bin")).unwrap();
    uris.extend(cfg!(unix).then_some("link.bin"));
    for uri in uris {
        std::fs::write(&path, model(uri)).unwrap();
        assert_error(Importer::new().load(&path), OutsideFolder, "allow outside references");
        assert!(Importer::new().with_outside_references(true).load(&path).is_ok(), "{uri}");
    }
}

#[test]
fn a_library_outside_the_folder_is_left_out() {
    let text = format!("mtllib ../a.mtl\nusemtl red\n{}", obj::TEXT);
    let result =
        load_first(&[("inner/a.obj", text.as_bytes()), ("a.mtl", b"newmtl red\nKd 1 0 0")]);
    assert_eq!(material_colours(&warned(result, "outside the model's folder")), [None]);
}

#[test]
fn an_address_is_refused_even_if_it_leads_into_the_folder() {
    let folder = folder(&[("a.bin", &gltf::positions())]);
    let path = folder.path().join("a.gltf");
    std::fs::write(&path, model(&format!("file://{}/a.bin", folder.path().display()))).unwrap();
    let importer = Importer::new().with_outside_references(true);
    assert_error(importer.load(path), Unsupported, "not fetched");
}

#[test]
fn a_model_in_memory_has_no_folder() {
    assert_refused(model("Cargo.toml"), Io, "load the model by its path");
}

#[test]
fn the_files_are_listed_whether_or_not_they_were_of_use() {
    let text = format!("mtllib a.mtl\nmtllib ../far.mtl\nusemtl red\n{}", obj::TEXT);
    let library = b"newmtl red\nmap_Kd DAMAGED.png\nmap_d missing.png\nbump -bm 2 bumps.png
        newmtl unused\nmap_Kd unused.png";
    let mut document = gltf::triangle();
    document["buffers"][0]["uri"] = "a%20b.bin".into();
    document["images"] = serde_json::json!([{"uri": "normals.png"}]);
    let folder = folder(&[
        ("in/a.obj", text.as_bytes()),
        ("in/a.mtl", library),
        ("in/damaged.png", b"no picture"),
        ("in/a.gltf", document.to_string().as_bytes()),
        ("in/a b.bin", &gltf::positions()),
    ]);
    let root = folder.path().canonicalize().unwrap();
    let of_obj = [
        "in/a.mtl",
        "far.mtl",
        "in/damaged.png",
        "in/missing.png",
        "in/bumps.png",
        "in/unused.png",
    ];
    for (model, named) in
        [("in/a.obj", &of_obj[..]), ("in/a.gltf", &["in/a b.bin", "in/normals.png"])]
    {
        let loaded = Importer::new().load(root.join(model)).unwrap();
        assert_eq!(loaded.files()[0], root.join(model));
        for name in named {
            assert!(loaded.files().contains(&root.join(name)), "{name}: {:?}", loaded.files());
        }
    }
    assert!(try_read(obj::TEXT).unwrap().files().is_empty());
}
