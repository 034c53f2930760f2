//! Views that are too large to hold, a band of rows at a time.

use std::fmt;
use std::ops::Range;

use hither_clip::ClipAndProject;
use hither_geometry::{Camera, Projection, Scene};
use hither_kit::threads;
use hither_raster::{GUARD_BAND, Layers, Rect};
use hither_scanline::{Rows, ScanlineZBuffer};
#[cfg(feature = "shade")]
use hither_shade::{Samples, Shade};
use hither_stage::bumpalo::Bump;
use hither_stage::{
    BoxedStage, Candidate, Clusters, Error, Frame, Kind, PixelBuffer, Pixels, Polygons, ScanRows,
    VectorWidth, VisibilityStage, kind,
};

use crate::strategy::behind_culls;
use crate::{Options, Pipeline};

/// Each thread's share of a band.
const ROWS_FOR_A_THREAD: usize = 32;

/// The strategy `scanline-zbuffer` without the image. It hands over the rows that the strategy's
/// [pipeline](crate::Strategy::pipeline) would give, holes and glass included, and holds 32 for each thread.
pub struct RowStream {
    project: BoxedStage<kind::Clusters, Parted>,
    scissor: Rect,
    vector_width: VectorWidth,
    /// For the polygons, which are needed only until the sweep has its tables.
    arena: Bump,
}

impl RowStream {
    /// A stream with the culls that these options ask for.
    pub fn new(options: &Options) -> Self {
        let project = ProjectOpaque(ClipAndProject::default().with_guard_band(GUARD_BAND));
        Self {
            project: behind_culls(Pipeline::new(project), options).into_stage(),
            scissor: Rect::of_size((Camera::MAX_SIDE, Camera::MAX_SIDE)),
            vector_width: VectorWidth::default(),
            arena: Bump::new(),
        }
    }

    /// Keeps only a rectangle, as [`Mask::scissor`](hither_raster::Mask::scissor) does.
    #[must_use]
    pub fn with_scissor(self, scissor: Rect) -> Self {
        Self { scissor, ..self }
    }

    /// Limits the vector instructions that are used. That never changes a result.
    #[must_use]
    pub fn with_vector_width(self, vector_width: VectorWidth) -> Self {
        Self { vector_width, ..self }
    }

    /// Computes one view, and gives its rows to `visit` in bands from the top, on the calling thread.
    ///
    /// # Errors
    ///
    /// If the camera is impossible, a row is over the strategy's budget, or with the first error of `visit`.
    pub fn run<E: From<Error>>(
        &mut self,
        scene: &Scene,
        camera: &Camera,
        mut visit: impl FnMut(&ScanRows) -> Result<(), E>,
    ) -> Result<(), E> {
        let lasting = Bump::new();
        let mut source = self.open(scene, camera, &lasting)?;
        let mut cutter = self.cutter(scene, camera, source.layers.clone())?;
        let mut buffer = PixelBuffer::default();
        let batch = ROWS_FOR_A_THREAD * threads::count();
        for top in (0..camera.size().1).step_by(batch) {
            source.fill(top..top + batch as u32, &mut buffer)?;
            visit(&cutter.scan(top, buffer.pixels())?)?;
        }
        Ok(())
    }

    /// As [`run`](Self::run), with the [colours](ScanRows::colours) that [`Pipeline::shaded`] would give. The
    /// sweeps for the centres and for each sample go on together, and each keeps its table of triangles.
    ///
    /// # Errors
    ///
    /// As [`run`](Self::run), or if there are shadows.
    #[cfg(feature = "shade")]
    pub fn run_shaded<E: From<Error>>(
        &mut self,
        scene: &Scene,
        camera: &Camera,
        (shade, samples): (&mut Shade, Samples),
        mut visit: impl FnMut(&ScanRows) -> Result<(), E>,
    ) -> Result<(), E> {
        let lasting = Bump::new();
        let mut frame = Frame::new(scene, camera, &lasting)?.with_vector_width(self.vector_width);
        let centres = self.open(scene, camera, &lasting)?;
        let mut cutter = self.cutter(scene, camera, centres.layers.clone())?;
        let (mut centres, scissor) = (Some(centres), self.scissor);
        let open = |camera: &Camera| {
            let mut source =
                centres.take().map_or_else(|| self.open(scene, camera, &lasting), Ok)?;
            let layers = source.layers.clone();
            Ok((layers, move |rows, buffer: &mut PixelBuffer| source.fill(rows, buffer)))
        };
        shade.for_each_band(&mut frame, (samples, scissor), open, |top, band| {
            visit(&cutter.scan(top, band.pixels())?.with_colours(band.colours())?)
        })
    }

    fn open<'s>(
        &mut self,
        scene: &'s Scene,
        camera: &Camera,
        lasting: &'s Bump,
    ) -> Result<Source<'s>, Error> {
        self.arena.reset();
        let mut frame =
            Frame::new(scene, camera, &self.arena)?.with_vector_width(self.vector_width);
        let everything = Clusters::all(&mut frame);
        let (polygons, held_back) = self.project.run_traced(&mut frame, everything)?;
        let held_back: Vec<_> =
            held_back.iter().filter_map(|it| it.carried_to(scene, lasting)).collect();
        Ok(Source {
            opaque: ScanlineZBuffer::default().rows(&frame, &polygons)?,
            layers: Layers::new(scene, frame.projection(), &held_back),
        })
    }

    fn cutter<'s>(
        &self,
        scene: &'s Scene,
        camera: &Camera,
        layers: Layers<'s>,
    ) -> Result<Cutter<'s>, Error> {
        let projection = camera.projection(scene)?;
        let scissor = self.scissor.within(camera.size());
        Ok(Cutter { scene, projection, layers, scissor, buffer: PixelBuffer::default() })
    }
}

/// The rows of one camera.
struct Source<'s> {
    opaque: Rows,
    layers: Layers<'s>,
}

impl Source<'_> {
    fn fill(&mut self, rows: Range<u32>, buffer: &mut PixelBuffer) -> Result<(), Error> {
        let top = rows.start;
        buffer.copy_from(&self.opaque.get(rows)?)?;
        self.layers.draw_solid(top, buffer);
        Ok(())
    }
}

/// Makes a band ready to be handed over.
struct Cutter<'s> {
    scene: &'s Scene,
    projection: Projection,
    layers: Layers<'s>,
    scissor: (Range<u32>, Range<u32>),
    buffer: PixelBuffer,
}

impl Cutter<'_> {
    fn scan<'b>(&'b mut self, top: u32, whole: Pixels<'b>) -> Result<ScanRows<'b>, Error> {
        let (columns, rows) = self.scissor.clone();
        let rows = rows.start.saturating_sub(top)..rows.end.saturating_sub(top);
        let within = whole.cut_from(&whole, (columns.clone(), rows.clone()))?;
        let has_fragments = self.layers.show_before(top, &within);
        let mut pixels = whole;
        if within.scissor() != whole.scissor() {
            self.buffer.copy_from(&whole)?;
            self.buffer.retain(|x, y| columns.contains(&x) && rows.contains(&y));
            pixels = self.buffer.pixels();
        }
        let scan = ScanRows::new(self.scene, &self.projection, top, pixels)?;
        Ok(scan.with_unlisted_fragments(has_fragments))
    }
}

/// The opaque surfaces' polygons, and the clusters that were held back.
enum Parted {}

impl Kind for Parted {
    type Data<'f> = (Polygons<'f>, Vec<Candidate<'f>>);
}

struct ProjectOpaque(ClipAndProject);

impl VisibilityStage for ProjectOpaque {
    type Input = kind::Clusters;
    type Output = Parted;

    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        mut clusters: Clusters<'f>,
    ) -> Result<(Polygons<'f>, Vec<Candidate<'f>>), Error> {
        let held_back = Layers::hold_back(frame.scene(), &mut clusters);
        Ok((self.0.run(frame, clusters)?, held_back))
    }
}

impl fmt::Debug for RowStream {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("RowStream").field("scissor", &self.scissor).finish_non_exhaustive()
    }
}
