//! What the tests share.

use std::fs;

use hither_geometry::glam::Vec3;
use hither_geometry::{Finish, Scene};
use hither_import::{Error, ErrorKind, Importer, Model};
use tempfile::TempDir;

pub(crate) type Corners = [[f64; 3]; 3];

/// The triangle that most of the files hold.
pub(crate) const TRIANGLE: Corners = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 1.5, 0.0]];

pub(crate) fn try_read(bytes: impl AsRef<[u8]>) -> Result<Model, Error> {
    Importer::new().load_bytes(bytes.as_ref())
}

/// The scene of a file that gives no warning.
#[track_caller]
pub(crate) fn read(bytes: impl AsRef<[u8]>) -> Scene {
    let model = try_read(bytes).unwrap();
    assert_eq!(model.warnings(), []);
    model.into_scene()
}

/// The scene of a file that gives just one warning, with these words in it.
#[track_caller]
pub(crate) fn warned(result: Result<Model, Error>, words: &str) -> Scene {
    let model = result.unwrap();
    let warnings = model.warnings();
    assert!(matches!(warnings, [only] if only.to_string().contains(words)), "{warnings:?}");
    model.into_scene()
}

#[track_caller]
pub(crate) fn assert_error(result: Result<Model, Error>, kind: ErrorKind, words: &str) {
    let error = result.map(drop).unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}

#[track_caller]
pub(crate) fn assert_refused(bytes: impl AsRef<[u8]>, kind: ErrorKind, words: &str) {
    assert_error(try_read(bytes), kind, words);
}

/// The triangles in world space, in the order of their numbers.
pub(crate) fn corners(scene: &Scene) -> Vec<Corners> {
    scene.triangles().map(|triangle| triangle.in_world().0.map(Into::into)).collect()
}

pub(crate) fn names(scene: &Scene) -> Vec<&str> {
    scene.objects().map(|(_, name)| name).collect()
}

pub(crate) fn vertex_colours(scene: &Scene, number: u32) -> [Vec3; 3] {
    let triangle = scene.triangle(number).unwrap();
    triangle.instance().mesh().colours_of(triangle.index()).unwrap()
}

pub(crate) fn material_colours(scene: &Scene) -> Vec<Option<Vec3>> {
    scene.triangles().map(|triangle| scene.material(triangle.material()?)?.colour()).collect()
}

/// The colour and the opacity at each corner of the first triangle.
pub(crate) fn at_corners(scene: &Scene) -> [(Vec3, f32); 3] {
    let finish = Finish::of(scene, scene.triangle(0).unwrap());
    Vec3::AXES.map(|corner| {
        (finish.colour_at(corner, [Vec3::ZERO; 2]).unwrap(), finish.opacity_at(corner))
    })
}

pub(crate) fn floats(values: &[f32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub(crate) fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

/// Saves the files in a folder, and loads the first.
pub(crate) fn load_first(files: &[(&str, &[u8])]) -> Result<Model, Error> {
    Importer::new().load(folder(files).path().join(files[0].0))
}

#[track_caller]
pub(crate) fn assert_same_but_for_the_path(from_file: &Error, from_memory: &Error) {
    assert!(from_file.path().is_some() && from_memory.path().is_none());
    assert_eq!(from_file.kind(), from_memory.kind());
    assert!(from_file.to_string().ends_with(&from_memory.to_string()), "{from_memory}");
}
