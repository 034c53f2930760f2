//! Rows that are streamed, and the files that are written from them, are those of the whole image.

use std::error::Error;
use std::io::Cursor;

use hither::export::{self, RowFile, RowFormat, RowWriter, exr, npy, png};
use hither::raster::{Mask, Rect};
use hither::shade::{Samples, Shade};
use hither::stage::{DepthMeasure, NormalSpace, ScanRows};
use hither::{Options, Pipeline, RowStream, Scan};

use super::glassware::*;
use crate::studio::zbuffer;

type Outcome = Result<(), Box<dyn Error>>;

fn stream() -> RowStream {
    RowStream::new(&Options::default())
}

fn scanline() -> Pipeline {
    Pipeline::named("scanline-zbuffer").unwrap()
}

/// With one thread a band has 32 rows, so the image has three.
fn on_one_thread(test: impl FnOnce() -> Outcome + Send) {
    rayon_core::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap()
        .install(|| test().unwrap());
}

#[test]
fn the_rows_are_those_of_the_pipeline() {
    on_one_thread(|| {
        let (scene, shade) = (glassware(), || Shade::default().with_background([1, 2, 3, 4]));
        for area in [Rect::of_size(SIZE), Rect::new(11..60, 35..99), Rect::new(0..3, 0..3)] {
            for (camera, samples) in
                cameras().iter().zip([Samples::Four, Samples::One, Samples::Eight])
            {
                let mut pipeline = scanline().then(Mask::scissor(area)).shaded(shade(), samples);
                let whole = pipeline.run(&scene, camera)?;
                let (mut colours, mut ids, mut has_glass) =
                    (Vec::<[u8; 4]>::new(), Vec::<u32>::new(), false);
                let mut stream = stream().with_scissor(area);
                stream.run_shaded(&scene, camera, (&mut shade(), samples), |rows| -> Outcome {
                    assert!(rows.rows().len() <= 32);
                    colours.extend(rows.colours().unwrap());
                    ids.extend(rows.pixels().triangles());
                    Ok(())
                })?;
                let mut depths = Vec::<f32>::new();
                stream.run(&scene, camera, |rows| -> Outcome {
                    depths.extend(rows.pixels().depths());
                    has_glass |= rows.has_fragments();
                    Ok(())
                })?;
                assert!(colours == whole.colours());
                assert!(ids == whole.pixels().triangles() && depths == whole.pixels().depths());
                assert_eq!(has_glass, !whole.pixels().fragments().is_empty());
            }
        }
        Ok(())
    });
}

#[test]
fn shadows_are_refused() {
    let mut shade = Shade::default().with_shadows(zbuffer().into_stage());
    let shading = (&mut shade, Samples::One);
    let outcome: Outcome = stream().run_shaded(&glassware(), &cameras()[0], shading, |_| Ok(()));
    assert!(outcome.unwrap_err().to_string().contains("shadows"));
}

/// A PNG as its description and its samples, and any other file as it is.
fn content(file: Vec<u8>) -> (String, Vec<u8>) {
    if !file.starts_with(b"\x89PNG") {
        return (String::new(), file);
    }
    let mut reader = ::png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut samples).unwrap();
    reader.finish().unwrap();
    (format!("{:?}", reader.info()), samples)
}

fn streamed(format: RowFormat) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut writer = RowWriter::new(Vec::new(), SIZE, format)?;
    let write = |rows: &ScanRows| -> Outcome { Ok(writer.write(rows)?) };
    stream().run_shaded(
        &glassware(),
        &cameras()[0],
        (&mut Shade::default(), Samples::One),
        write,
    )?;
    Ok(writer.finish()?)
}

#[test]
fn each_format_holds_what_it_would_of_the_whole_image() {
    type Write<'w> = &'w dyn Fn(&mut Vec<u8>) -> Result<(), export::Error>;
    on_one_thread(|| {
        let (scene, mut pipeline) = (glassware(), scanline().then(Shade::default()));
        let image = pipeline.run(&scene, &cameras()[0])?;
        let scan = Scan::new(&scene, &cameras()[0], image.pixels())?;
        let (measure, space) = (DepthMeasure::AlongRay, NormalSpace::Camera);
        let formats: [(RowFormat, Write); 10] = [
            (RowFormat::NpyDepths(measure), &|out| npy::write_depths(out, scan.depths(measure))),
            (RowFormat::NpyTriangles, &|out| npy::write_triangles(out, &scan.pixels())),
            (RowFormat::NpyObjects, &|out| npy::write_objects(out, &scan)),
            (RowFormat::NpyNormals(space), &|out| npy::write_normals(out, &scan, space)),
            (RowFormat::ExrDepths(measure), &|out| exr::write_depths(out, scan.depths(measure))),
            (RowFormat::ExrNormals(space), &|out| exr::write_normals(out, &scan, space)),
            (RowFormat::PngDepths(measure, 1e3), &|out| {
                png::write_depths(out, scan.depths(measure), 1e3)
            }),
            (RowFormat::PngObjects, &|out| png::write_objects(out, &scan)),
            (RowFormat::PngNormals(space), &|out| png::write_normals(out, &scan, space)),
            (RowFormat::PngPicture, &|out| png::write_image(out, &image)),
        ];
        for (format, write) in formats {
            let mut whole = Vec::new();
            write(&mut whole)?;
            assert!(content(streamed(format)?) == content(whole), "{format:?}");
        }

        let overflow = png::write_depths(Vec::new(), scan.depths(measure), 1e5).unwrap_err();
        let in_stream = streamed(RowFormat::PngDepths(measure, 1e5)).unwrap_err();
        assert_eq!(in_stream.to_string(), overflow.to_string());
        Ok(())
    });
}

#[test]
fn a_file_with_rows_missing_or_repeated_never_appears() {
    on_one_thread(|| {
        let folder = tempfile::tempdir()?;
        let create = |format| RowFile::create(folder.path().join("out"), SIZE, format);
        let is_refused = |outcome| matches!(outcome, Err(export::Error::WrongRows { .. }));
        let (mut short, mut colourless) =
            (create(RowFormat::PngObjects)?, create(RowFormat::PngPicture)?);
        stream().run(&glassware(), &cameras()[0], |rows| -> Outcome {
            if rows.rows().start == 0 {
                short.write(rows)?;
                assert!(is_refused(short.write(rows)) && is_refused(colourless.write(rows)));
            }
            Ok(())
        })?;
        assert!(is_refused(short.finish()));
        drop(colourless);
        assert_eq!(std::fs::read_dir(folder.path())?.count(), 0);
        Ok(())
    });
}
