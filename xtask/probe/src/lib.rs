//! Renders and draws the small fixtures with every strategy, and gives the bytes of the files.

use std::sync::{Mutex, PoisonError};

use hither::export::{Page, dxf, json, npy, pdf, png, svg};
use hither::import::Importer;
use hither::lines::{HiddenLines, LineStyle};
use hither::shade::{FillStyle, Samples, Shade};
use hither::{Camera, Options, Pipeline, Scene, Strategies, View};

type Failure = Box<dyn std::error::Error + Send + Sync>;

const SIZE: (u32, u32) = (160, 120);

/// Each file's name and length on a line, and then its bytes. A failure takes the place of them all.
pub fn report() -> Vec<u8> {
    let mut report = Report(Vec::new());
    if let Err(failure) = report.add_all() {
        report.0.clear();
        report.add("failure", failure.to_string().as_bytes());
    }
    report.0
}

/// The names and the bytes of a report's files. `None` if it is no report.
pub fn files(mut report: &[u8]) -> Option<Vec<(&str, &[u8])>> {
    let mut files = Vec::new();
    while !report.is_empty() {
        let heading = report.split_off(..=report.iter().position(|&byte| byte == b'\n')?)?;
        let (name, length) = str::from_utf8(heading).ok()?.trim_end().rsplit_once(' ')?;
        files.push((name, report.split_off(..length.parse().ok()?)?));
    }
    Some(files)
}

/// The report's address in the module's memory, above its length.
#[cfg(target_family = "wasm")]
#[expect(unsafe_code, reason = "JavaScript finds it by its name")]
#[unsafe(no_mangle)]
pub extern "C" fn hither_report() -> u64 {
    let report = report().leak();
    (report.as_ptr().addr() as u64) << 32 | report.len() as u64
}

struct Report(Vec<u8>);

impl Report {
    fn add_all(&mut self) -> Result<(), Failure> {
        for fixture in hither_fixtures::small() {
            let (name, scene, camera) = (fixture.name(), fixture.scene(), fixture.camera(SIZE));
            self.add_maps(name, scene, &camera)?;
            self.add_pictures(name, scene, &camera)?;
            self.add_drawings(name, scene, &camera)?;
        }
        let model =
            Importer::new().load_bytes(include_bytes!("../../../fixtures/models/part.obj"))?;
        let scene = model.into_scene();
        self.add_pictures("part.obj", &scene, &Camera::framing(&scene, View::Iso, SIZE))
    }

    fn add_maps(&mut self, fixture: &str, scene: &Scene, camera: &Camera) -> Result<(), Failure> {
        for strategy in Strategies::built_in().for_pixels() {
            let mut pipeline = strategy.pipeline(&Options::default())?;
            let pixels = pipeline.run(scene, camera)?;
            let mut file = Vec::new();
            npy::write_depths(&mut file, &pixels)?;
            npy::write_triangles(&mut file, &pixels)?;
            self.add(&format!("{fixture} by {}", strategy.name()), &file);
        }
        Ok(())
    }

    fn add_pictures(
        &mut self,
        fixture: &str,
        scene: &Scene,
        camera: &Camera,
    ) -> Result<(), Failure> {
        let cameras: Vec<_> = camera.orbit(scene.up().vector(), 3).collect();
        let pictures = || -> Result<_, Failure> {
            let shade = Shade::default().with_shadows(Pipeline::named("zbuffer")?.into_stage());
            Ok(Pipeline::named("zbuffer")?.shaded(shade, Samples::Four))
        };
        let files = Mutex::new(vec![Vec::new(); cameras.len()]);
        hither::for_each_view(scene, &cameras, pictures, |view, image| {
            Ok(png::write_image(
                &mut files.lock().unwrap_or_else(PoisonError::into_inner)[view],
                &image,
            )?)
        })?;
        for (view, file) in
            files.into_inner().unwrap_or_else(PoisonError::into_inner).iter().enumerate()
        {
            self.add(&format!("{fixture}, picture {view}"), file);
        }
        Ok(())
    }

    fn add_drawings(
        &mut self,
        fixture: &str,
        scene: &Scene,
        camera: &Camera,
    ) -> Result<(), Failure> {
        let table = Strategies::built_in();
        let options =
            Options::default().with_line_style(LineStyle::default().with_hidden(HiddenLines::All));
        for strategy in table.for_lines() {
            let faces = table.get("pairwise")?.filled_faces(&options, FillStyle::default())?;
            let mut pipeline = strategy.line_drawing(&options)?.over(faces);
            let drawing = pipeline.run(scene, camera)?;
            let (mut file, page) = (Vec::new(), Page::default());
            json::write_drawing(&mut file, &drawing, &page)?;
            svg::write_drawing(&mut file, &drawing, &page)?;
            pdf::write_drawing(&mut file, &drawing, &page)?;
            dxf::write_drawing(&mut file, &drawing, &page)?;
            self.add(&format!("{fixture} by {}", strategy.name()), &file);
        }
        Ok(())
    }

    fn add(&mut self, name: &str, file: &[u8]) {
        self.0.extend(format!("{name} {}\n", file.len()).bytes());
        self.0.extend(file);
    }
}
