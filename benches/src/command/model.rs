//! What is measured on: a fixture or a file, and the views of it.

use std::path::Path;

use hither::{Camera, Framing, Scene, View};
use hither_fixtures::{Fixture, Recipe, large, small};

use super::Result;
use super::size::Size;

const VIEWS: usize = 8;

pub(super) enum Model {
    Fixture(Fixture),
    File(Scene),
}

impl Model {
    /// The fixture of this name, or else the file.
    pub(super) fn open(source: &Path) -> Result<Self> {
        if let Some(recipe) = large().iter().find(|it| source == Path::new(it.name())) {
            return Ok(Self::Fixture(recipe.build()));
        }
        if let Some(fixture) = small().into_iter().find(|it| source == Path::new(it.name())) {
            return Ok(Self::Fixture(fixture));
        }
        match hither::import::load(source) {
            Ok(scene) => Ok(Self::File(scene)),
            Err(error) if source.exists() => Err(error.into()),
            Err(error) => Err(format!("{error}; the fixtures are {}", fixture_names()).into()),
        }
    }

    pub(super) fn scene(&self) -> &Scene {
        match self {
            Self::Fixture(fixture) => fixture.scene(),
            Self::File(scene) => scene,
        }
    }

    /// The view for a line drawing.
    pub(super) fn main_camera(&self, Size(width, height): Size) -> Camera {
        match self {
            Self::Fixture(fixture) => fixture.camera((width, height)),
            Self::File(scene) => Framing::new(View::Iso).parallel().camera(scene, (width, height)),
        }
    }

    pub(super) fn cameras(&self, Size(width, height): Size) -> Vec<Camera> {
        let size = (width, height);
        match self {
            Self::Fixture(fixture) => fixture.orbit(size, VIEWS),
            Self::File(scene) => Framing::new(View::Iso).orbit(scene, size, VIEWS).collect(),
        }
    }
}

/// A model's name in the table.
pub(super) fn name_of(source: &Path) -> String {
    source.file_name().unwrap_or(source.as_os_str()).display().to_string()
}

fn fixture_names() -> String {
    let (large, small) = (large(), small());
    let names = large.iter().map(Recipe::name).chain(small.iter().map(Fixture::name));
    names.collect::<Vec<_>>().join(", ")
}
