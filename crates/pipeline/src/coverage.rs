//! How much of each object can be seen, and what it would cover alone.

use std::ops::Range;

use hither_geometry::ObjectId;
use hither_raster::Rect;
use hither_stage::bumpalo::Bump;
use hither_stage::{Clusters, Error, Frame, Kind, PixelBuffer, Pixels, VisibilityStage, kind};

use crate::Pipeline;

/// Runs a stage on the whole scene, and then on each object alone, for the ground truth of pose estimation and of
/// amodal segmentation. As in an id map, translucent surfaces cover nothing.
#[derive(Debug)]
#[doc(alias("amodal", "visible fraction", "BOP"))]
pub struct FindCoverage<Visibility> {
    visibility: Visibility,
    whole: PixelBuffer,
    objects: Vec<ObjectCoverage>,
    arena: Bump,
}

/// What [`FindCoverage`] gives. `Coverage<'static>` is its [`Kind`].
#[derive(Clone, Copy, Debug)]
pub struct Coverage<'f> {
    pixels: Pixels<'f>,
    objects: &'f [ObjectCoverage],
}

/// One object in one view.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ObjectCoverage {
    object: ObjectId,
    unoccluded: Area,
    visible: Area,
    /// For each pixel of the unoccluded box, by rows.
    mask: Vec<bool>,
}

/// How many some pixels are, and the box round them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Area {
    count: usize,
    bounds: Option<Rect>,
}

impl Kind for Coverage<'static> {
    type Data<'f> = Coverage<'f>;

    const NAME: &'static str = "the coverage of objects";
}

impl<'f> Coverage<'f> {
    /// The view of the whole scene.
    pub fn pixels(&self) -> Pixels<'f> {
        self.pixels
    }

    /// All the scene's objects, in the order of their ids.
    pub fn objects(&self) -> &'f [ObjectCoverage] {
        self.objects
    }
}

impl ObjectCoverage {
    /// Which it is.
    pub fn object(&self) -> ObjectId {
        self.object
    }

    /// Its unoccluded mask: whether it would cover a pixel if it were alone.
    pub fn covers(&self, x: u32, y: u32) -> bool {
        self.unoccluded.bounds.is_some_and(|bounds| {
            let (columns, rows) = bounds.within((u32::MAX, u32::MAX));
            let index = || (y - rows.start) as usize * columns.len() + (x - columns.start) as usize;
            columns.contains(&x) && rows.contains(&y) && self.mask[index()]
        })
    }

    /// How many pixels it would cover alone. What is outside the image does not count.
    pub fn unoccluded_pixels(&self) -> usize {
        self.unoccluded.count
    }

    /// The box round those, if there are any.
    pub fn unoccluded_box(&self) -> Option<Rect> {
        self.unoccluded.bounds
    }

    /// How many pixels of the whole scene show it.
    pub fn visible_pixels(&self) -> usize {
        self.visible.count
    }

    /// The box round those, if there are any.
    pub fn visible_box(&self) -> Option<Rect> {
        self.visible.bounds
    }

    /// The share of its unoccluded pixels that show it; 0 if there are none.
    pub fn visible_fraction(&self) -> f64 {
        self.visible.count as f64 / self.unoccluded.count.max(1) as f64
    }

    fn take_mask(&mut self, alone: &Pixels) {
        for (y, columns, _) in runs(alone) {
            self.unoccluded.add(y, columns);
        }
        let Some(bounds) = self.unoccluded.bounds else { return };
        let (columns, rows) = bounds.within(alone.size());
        let in_row = |y: u32| columns.clone().map(move |x| alone.at(x, y).is_some());
        self.mask = rows.flat_map(in_row).collect();
    }
}

impl Area {
    fn add(&mut self, y: i32, columns: Range<i32>) {
        self.count += columns.len();
        let run = Rect::new(columns, y..y + 1);
        self.bounds = Some(self.bounds.map_or(run, |bounds| bounds.union(&run)));
    }
}

impl Pipeline {
    /// The pipeline that also [finds](FindCoverage) each object's unoccluded mask, visible fraction and boxes.
    pub fn with_coverage(self) -> Pipeline<Coverage<'static>> {
        self.wrapped(FindCoverage::new)
    }
}

impl<Visibility> FindCoverage<Visibility> {
    /// Runs `visibility`, which should hold the culls too.
    pub fn new(visibility: Visibility) -> Self {
        Self { visibility, whole: PixelBuffer::default(), objects: Vec::new(), arena: Bump::new() }
    }
}

impl<Visibility> VisibilityStage for FindCoverage<Visibility>
where
    Visibility: VisibilityStage<Input = kind::Clusters, Output = kind::Pixels>,
{
    type Input = kind::Clusters;
    type Output = Coverage<'static>;

    fn name(&self) -> &'static str {
        "find-coverage"
    }

    fn follows_lenses(&self) -> bool {
        self.visibility.follows_lenses()
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        clusters: Clusters<'f>,
    ) -> Result<Coverage<'f>, Error> {
        let Self { visibility, whole, objects, arena } = self;
        let (scene, projection) = (frame.scene(), frame.projection());
        // Or they would be fitted to every instance again, for each object.
        let camera = frame.camera().with_near(projection.near()).with_far(projection.far());
        let mut draw = |clusters: &Clusters<'f>,
                        take: &mut dyn FnMut(&Pixels) -> Result<(), Error>| {
            arena.reset();
            frame.other_view(&camera, arena, |frame| {
                let clusters = clusters.copied(frame);
                take(&visibility.run_traced(frame, clusters)?)
            })
        };

        draw(&clusters, &mut |pixels| whole.copy_from(pixels))?;
        let blank = |(object, _)| ObjectCoverage {
            object,
            unoccluded: Area::default(),
            visible: Area::default(),
            mask: Vec::new(),
        };
        *objects = scene.objects().map(blank).collect();
        for (y, columns, number) in runs(&whole.pixels()) {
            let triangle = scene.triangle(number).ok_or(Error::UnknownTriangle(number))?;
            objects[triangle.object().index()].visible.add(y, columns);
        }
        for (object, own) in clusters.by_object() {
            draw(&own, &mut |alone| {
                objects[object.index()].take_mask(alone);
                Ok(())
            })?;
        }
        Ok(Coverage { pixels: whole.pixels(), objects })
    }
}

/// The row, the columns and the triangle of each run of pixels that show one.
fn runs(pixels: &Pixels) -> impl Iterator<Item = (i32, Range<i32>, u32)> {
    let ((columns, rows), width) = (pixels.drawn_area(), pixels.size().0 as usize);
    let triangles = pixels.triangles();
    rows.flat_map(move |y| {
        let row = &triangles[y as usize * width..][columns.start as usize..columns.end as usize];
        let mut end = columns.start as i32;
        row.chunk_by(u32::eq).filter_map(move |run| {
            let start = end;
            end += run.len() as i32;
            (run[0] != Pixels::NOTHING).then_some((y as i32, start..end, run[0]))
        })
    })
}
