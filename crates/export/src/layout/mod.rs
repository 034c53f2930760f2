//! A drawing as it lies on its page, which is all that the formats need to know.

mod dashes;
mod pen;
mod placement;
mod runs;

use hither_stage::geometry::glam::DVec2;
use hither_stage::{Drawing, Face};

pub(crate) use self::pen::{DASH, GAP, Pen};
pub(crate) use self::placement::{Placement, Unit, bounds};
use self::runs::Run;
use crate::{Error, Page};

/// Viewers smooth each path by itself, so the background shows through where two meet. A stroke of
/// this many millimetres (0.7 pixel), in the path's own colour, leaves about 2% of it.
pub(crate) const FILL_OVERLAP: f64 = 0.7 * Unit::Pixel.millimetres();

/// No image reaches this many pixels, and the formats' readers lose their way in longer numbers.
const FARTHEST: f64 = 1e10;

/// An object's number and name.
pub(crate) type Object<'d> = (usize, &'d str);

/// Everything in the order of painting, and in the page's unit, with y down.
pub(crate) struct Layout<'d> {
    pub(crate) placement: Placement,
    pub(crate) fills: Vec<Fill>,
    /// Only those with content.
    pub(crate) layers: Vec<Layer<'d>>,
}

/// An area under the even-odd rule.
pub(crate) struct Fill {
    pub(crate) colour: [u8; 3],
    /// The shell and then the holes, each of at least three points.
    pub(crate) rings: Vec<Vec<DVec2>>,
}

/// What one pen draws.
pub(crate) struct Layer<'d> {
    pub(crate) pen: Pen,
    /// Whether the dashes are left to the reader of the file.
    pub(crate) needs_dash_style: bool,
    pub(crate) groups: Vec<Group<'d>>,
}

/// Successive paths on the same objects.
pub(crate) struct Group<'d> {
    /// By number. There are several where the pen passes from one to another without lifting.
    pub(crate) objects: Vec<Object<'d>>,
    pub(crate) paths: Vec<Path>,
}

/// What the pen draws between going down and coming up.
pub(crate) struct Path {
    /// At least two. A closed path does not repeat its first.
    pub(crate) points: Vec<DVec2>,
    pub(crate) is_closed: bool,
}

impl<'d> Layout<'d> {
    pub(crate) fn new(drawing: &Drawing<'d>, page: &Page) -> Result<Self, Error> {
        let placement = Placement::new(drawing, page)?;
        let mut points = placement::points(drawing).map(|it| placement.place(it));
        if let Some(point) = points.find(|it| it.abs().max_element() > FARTHEST) {
            return Err(Error::FarOutside { point: point.into() });
        }
        let fills = drawing.faces().iter().filter_map(|it| Fill::new(it, &placement)).collect();

        let mut layers = Vec::new();
        for pen in [Pen::Hidden, Pen::Visible] {
            let is_hidden = pen == Pen::Hidden;
            let strokes = drawing.strokes().iter().filter(|it| it.is_hidden() == is_hidden);
            let runs = runs::join(strokes, &placement);
            let is_cut = is_hidden && page.has_dashes_as_geometry;
            let groups = if is_cut {
                dashes::check_count(&runs, placement.unit)?;
                group(runs, |run| dashes::cut(&run, placement.unit))
            } else {
                group(runs, |run| [run.into_path()])
            };
            if !groups.is_empty() {
                layers.push(Layer { pen, needs_dash_style: is_hidden && !is_cut, groups });
            }
        }
        Ok(Self { placement, fills, layers })
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = DVec2> {
        let rings = self.fills.iter().flat_map(|fill| &fill.rings);
        let paths = self.layers.iter().flat_map(Layer::paths).map(|path| &path.points);
        rings.chain(paths).flatten().copied()
    }
}

impl Fill {
    fn new(face: &Face<'_>, placement: &Placement) -> Option<Self> {
        let has_area = |ring: &&&[DVec2]| ring.len() >= 3;
        face.rings().first().filter(has_area)?;
        let place = |ring: &&[DVec2]| ring.iter().map(|&it| placement.place(it)).collect();
        let rings = face.rings().iter().filter(has_area).map(place).collect();
        Some(Self { colour: face.colour(), rings })
    }
}

impl Layer<'_> {
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.groups.iter().flat_map(|group| &group.paths)
    }
}

fn group<'d, Paths: IntoIterator<Item = Path>>(
    runs: Vec<Run<'d>>,
    paths_of: impl Fn(Run<'d>) -> Paths,
) -> Vec<Group<'d>> {
    let mut groups: Vec<Group<'d>> = Vec::new();
    for run in runs {
        let objects = run.objects();
        let paths = paths_of(run).into_iter();
        match groups.last_mut() {
            Some(last) if last.objects == objects => last.paths.extend(paths),
            _ => groups.push(Group { objects, paths: paths.collect() }),
        }
    }
    groups
}
