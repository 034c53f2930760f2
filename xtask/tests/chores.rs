//! The chores, run as a person runs them.

#![cfg(test)]

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use hither::geometry::SceneTriangle;
use hither::{Mesh, Scene};

/// The exit status, the output and the messages.
fn xtask(arguments: &[&str]) -> (i32, String, String) {
    let done = Command::new(env!("CARGO_BIN_EXE_xtask")).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (done.status.code().unwrap(), text(done.stdout), text(done.stderr))
}

fn models() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("fixtures/models")
}

fn files_in(folder: &Path) -> BTreeMap<OsString, Vec<u8>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries.map(|entry| (entry.file_name(), fs::read(entry.path()).unwrap())).collect()
}

#[test]
fn the_stored_models_are_current() {
    let fresh = tempfile::tempdir().unwrap();
    assert_eq!(xtask(&["fixtures", fresh.path().to_str().unwrap()]).0, 0);
    assert!(files_in(fresh.path()) == files_in(&models()), "run `cargo xtask fixtures`");
}

#[test]
fn the_stored_models_load_as_the_scenes_that_they_came_from() {
    let colour = |scene: &Scene, it: SceneTriangle<'_>| scene.material(it.material()?)?.colour();
    for fixture in hither_fixtures::small() {
        let (name, built) = (fixture.name(), fixture.scene());
        let loaded = hither::import::load(models().join(format!("{name}.obj"))).unwrap();
        assert_eq!(loaded.triangle_count(), built.triangle_count(), "{name}");
        // The files have four decimals, and the thinnest bar is 0.2 across.
        assert!((loaded.area() / built.area() - 1.0).abs() < 1e-3, "{name}");

        let height = |scene: &Scene| scene.bounds().max().dot(scene.up().vector());
        assert!((height(&loaded) - height(built)).abs() < 1e-4, "{name}");
        let is_solid = |scene: &Scene| scene.meshes().all(Mesh::is_outward_wound);
        assert_eq!(is_solid(&loaded), is_solid(built), "{name}");
        for (a, b) in loaded.triangles().zip(built.triangles()) {
            let (a, b) = (colour(&loaded, a).unwrap(), colour(built, b).unwrap());
            assert!(a.abs_diff_eq(b, 1e-3), "{name}: {a} for {b}");
        }
    }
}

#[test]
fn bench_measures_fixtures_and_files() {
    let file = models().join("cycle.obj");
    let (status, table, messages) = xtask(&[
        "bench",
        "room",
        file.to_str().unwrap(),
        "--strategy",
        "zbuffer",
        "--size",
        "64x48",
    ]);
    assert_eq!(status, 0, "{messages}");
    let rows = table.lines().skip(2).map(|row| {
        let cells: Vec<_> = row.split('|').map(str::trim).collect();
        [cells[1], cells[2], cells[3], cells[8]]
    });
    let expected = [["room", "zbuffer", "372", "0"], ["cycle.obj", "zbuffer", "36", "0"]];
    assert_eq!(rows.collect::<Vec<_>>(), expected);
}

#[test]
fn a_row_that_runs_out_of_time_is_left_empty() {
    let (status, table, messages) =
        xtask(&["bench", "part", "--strategy", "pairwise", "--time-limit", "0"]);
    assert!(status == 0 && messages.contains("pairwise gave up on part"), "{messages}");
    assert!(table.ends_with(" - |\n"), "{table}");
}

#[test]
fn each_peer_gets_a_row_or_a_reason() {
    let (status, table, messages) = xtask(&["bench", "cycle", "--peers", "--size", "64x48"]);
    assert_eq!(status, 0, "{messages}");
    assert!(table.contains("| roberts ") && table.contains("| appel "), "{table}");
    for name in ["llvmpipe", "embree", "embree-high", "line-art"] {
        let has_row = table.contains(&format!("| {name} "));
        assert_ne!(has_row, messages.contains(&format!("{name} is left out: ")), "{name}");
    }
}

#[test]
fn bad_requests_are_refused_before_any_measuring() {
    for (arguments, expected_status, advice) in [
        (["bench", "room", "missing.stl"], 1, "the fixtures are gears, scan"),
        (["bench", "--strategy", "guess"], 2, "choose from zbuffer"),
        (["bench", "--size", "0x9"], 2, "like 1920x1080"),
        (["bench", "--size", "large"], 2, "like 1920x1080"),
    ] {
        let (status, table, messages) = xtask(&arguments);
        assert_eq!((status, table.as_str()), (expected_status, ""), "{arguments:?}");
        assert!(messages.contains(advice), "{messages}");
    }
}
