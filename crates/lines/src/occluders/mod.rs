//! The faces of one view, as what may hide a line.

mod contours;

use std::ops::{ControlFlow, RangeInclusive};

use hither_clip::ScreenPolygon;
use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::geometry::predicates::{self, Winding};
use hither_stage::geometry::threads::prelude::*;

pub use self::contours::{Contour, Contours};
use crate::box_tree::{self, Bounds, BoxTree};
use crate::find::{Facing, View};
use crate::model::Model;

/// A probe lies aside from its point by this share of the image's size. That is thousands of times
/// the rounding, so it is clearly on one side of an outline that the point is on. Yet it is too little
/// to get behind a face next to the point, unless that is edge-on. No round numbers have its slope.
const ASIDE: DVec2 = DVec2::new(0.932_7e-12, 0.360_6e-12);

/// The faces of a view in screen space, with an index.
#[derive(Debug)]
pub struct Occluders<'f> {
    model: &'f Model,
    /// NaN for a point whose faces must be clipped.
    points: Vec<DVec3>,
    faces: Vec<Shown>,
    clipped: Vec<ScreenPolygon>,
    is_solid_whole: Vec<bool>,
    tree: BoxTree,
    aside: DVec2,
    /// How far behind a face a point must be for that to hide it, in the world.
    lead: f64,
    is_parallel: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shown {
    Nothing,
    Whole(Winding),
    /// As the polygon with this index.
    Clipped(u32),
}

/// A triangle that may hide a line.
#[derive(Clone, Copy, Debug)]
pub struct Occluder {
    corners: [DVec3; 3],
    solid: Option<usize>,
}

impl Occluder {
    /// Its corners in screen space. They enclose a positive area, with x and y as they are.
    #[inline]
    pub fn corners(&self) -> [DVec3; 3] {
        self.corners
    }

    /// Which of the [convex solids](Occluders::convex_solids) it belongs to, if any.
    #[inline]
    pub fn solid(&self) -> Option<usize> {
        self.solid
    }
}

impl<'f> Occluders<'f> {
    pub(crate) fn new(model: &'f Model, view: &View, facing: &[Facing]) -> Self {
        let surface = &model.surface;
        let corner = |&point: &DVec3| view.corner(point).unwrap_or(DVec3::NAN);
        let points: Vec<_> = surface.points.par_iter().with_min_len(4096).map(corner).collect();
        let corners = |face: usize| surface.faces[face].corners.map(|it| points[it as usize]);

        let shown = facing.par_iter().enumerate().with_min_len(4096).map(|(face, &facing)| {
            match corners(face) {
                _ if facing == Facing::Culled => Shown::Nothing,
                [a, b, c] if (a.x + b.x + c.x).is_nan() => Shown::Clipped(0),
                whole => Shown::Whole(winding(whole)),
            }
        });
        let (mut faces, mut clipped): (Vec<_>, _) = (shown.collect(), Vec::new());
        let mut is_solid_whole = vec![true; model.solids.sides.len()];
        for (face, shown) in faces.iter_mut().enumerate() {
            if matches!(shown, Shown::Whole(_)) {
                continue;
            }
            if let Some(solid) = model.solids.with_face(face) {
                is_solid_whole[solid] = false;
            }
            if *shown != Shown::Nothing {
                let polygon = view.polygon(surface.corners(face));
                *shown = polygon
                    .as_ref()
                    .map_or(Shown::Nothing, |_| Shown::Clipped(clipped.len() as u32));
                clipped.extend(polygon);
            }
        }
        let tree = BoxTree::new(faces.len(), |face| match faces[face] {
            Shown::Nothing | Shown::Whole(Winding::Collinear) => Bounds::EMPTY,
            Shown::Whole(_) => Bounds::round(corners(face)),
            Shown::Clipped(it) => Bounds::round(clipped[it as usize].vertices().iter().copied()),
        });

        let (width, height) = view.projection.size();
        Self {
            model,
            points,
            faces,
            clipped,
            is_solid_whole,
            tree,
            aside: ASIDE * f64::from(width.max(height)),
            lead: surface.tolerance * surface.to_world.matrix3.x_axis.x,
            is_parallel: view.projection.is_parallel(),
        }
    }

    /// The point to test in place of one on an edge: a tolerance nearer, and a hair aside.
    ///
    /// So a face does not hide what lies on it, and no line runs exactly along a face's outline,
    /// however well the scene is aligned with the view. Edges that meet have probes that meet.
    #[inline]
    pub fn probe(&self, point: DVec3) -> DVec3 {
        let lead = if self.is_parallel { self.lead } else { self.lead * point.z * point.z };
        point + self.aside.extend(-lead)
    }

    /// Visits the triangles that may overlap a segment in the image and reach into a range of screen
    /// depths, until `visit` breaks.
    #[inline]
    pub fn search(
        &self,
        ends: [DVec3; 2],
        depths: RangeInclusive<f64>,
        mut visit: impl FnMut(Occluder) -> ControlFlow<()>,
    ) {
        let is_near = box_tree::along([ends[0].truncate(), ends[1].truncate()], 0.0, depths);
        self.tree.search(is_near, |face| match self.faces[face] {
            Shown::Nothing => ControlFlow::Continue(()),
            Shown::Whole(winding) => {
                let solid = self.model.solids.with_face(face).filter(|&it| self.is_solid_whole[it]);
                visit(Occluder { corners: anticlockwise(self.corners(face), winding), solid })
            }
            Shown::Clipped(polygon) => {
                self.fan(polygon).try_for_each(|corners| visit(Occluder { corners, solid: None }))
            }
        });
    }

    /// The closed, convex parts of the surface that have up to 256 triangles. Each comes as one
    /// triangle for each of its planes, wound either way; as none if the view has cut or culled it.
    pub fn convex_solids(&self) -> impl Iterator<Item = impl Iterator<Item = [DVec3; 3]> + Clone> {
        self.model.solids.sides.iter().zip(&self.is_solid_whole).map(|(sides, &is_whole)| {
            sides.iter().filter(move |_| is_whole).map(|&face| self.corners(face as usize))
        })
    }

    /// Finds the edges at which layers of the surface begin and end, and builds an index of them.
    pub fn contours(&self) -> Contours {
        Contours::of(self)
    }

    #[inline]
    fn corners(&self, face: usize) -> [DVec3; 3] {
        let [a, b, c] = self.model.surface.faces[face].corners;
        [self.points[a as usize], self.points[b as usize], self.points[c as usize]]
    }

    fn fan(&self, polygon: u32) -> impl Iterator<Item = [DVec3; 3]> {
        let vertices = self.clipped[polygon as usize].vertices();
        vertices[1..].windows(2).filter_map(|pair| {
            let corners = [vertices[0], pair[0], pair[1]];
            let winding = winding(corners);
            (winding != Winding::Collinear).then(|| anticlockwise(corners, winding))
        })
    }
}

#[inline]
fn winding([a, b, c]: [DVec3; 3]) -> Winding {
    predicates::winding(a.truncate(), b.truncate(), c.truncate())
}

#[inline]
fn anticlockwise([a, b, c]: [DVec3; 3], winding: Winding) -> [DVec3; 3] {
    if winding == Winding::Clockwise { [a, c, b] } else { [a, b, c] }
}
