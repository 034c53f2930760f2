//! The faces of one view, as what may hide a line.

mod contours;
mod leaf;

use std::ops::{ControlFlow, RangeInclusive};

use fearless_simd::{Level, dispatch};
use hither_clip::ScreenPolygon;
use hither_stage::geometry::glam::{DVec2, DVec3};
use hither_stage::geometry::threads::prelude::*;

pub use self::contours::{Contour, Contours};
use self::leaf::{Leaf, Segment};
use crate::box_tree::{BoxTree, CHILDREN, Corridor, PARALLEL_ITEMS, list_children};
use crate::find::{Facing, View};
use crate::model::{Model, Solid};

/// A probe lies aside from its point by this share of the image's size. That is thousands of times
/// the rounding, so it is clearly on one side of an outline that the point is on. Yet it is too little
/// to get behind a face next to the point, unless that is edge-on. No round numbers have its slope.
const ASIDE: DVec2 = DVec2::new(0.932_7e-12, 0.360_6e-12);

/// The faces of a view in screen space, with an index.
#[derive(Debug)]
pub struct Occluders<'f> {
    model: &'f Model,
    facing: &'f [Facing],
    /// NaN for a point whose faces must be clipped.
    points: Vec<DVec3>,
    leaves: Vec<Leaf>,
    /// What is left of the faces that were cut, in their order.
    clipped: Vec<(usize, ScreenPolygon)>,
    is_solid_whole: Vec<bool>,
    /// Of the leaves.
    tree: BoxTree,
    level: Level,
    aside: DVec2,
    /// How far behind a face a point must be for that to hide it, in the world.
    lead: f64,
    is_parallel: bool,
}

/// A triangle that may hide a line.
#[derive(Clone, Copy, Debug)]
pub struct Occluder<'o> {
    corners: [&'o DVec3; 3],
    solid: Option<usize>,
}

impl Occluder<'_> {
    /// Its corners in screen space. They may run either way round, or lie in one line.
    #[inline]
    pub fn corners(&self) -> [DVec3; 3] {
        let [a, b, c] = self.corners;
        [*a, *b, *c]
    }

    /// Which of the [convex solids](Occluders::convex_solids) it belongs to, if any.
    #[inline]
    pub fn solid(&self) -> Option<usize> {
        self.solid
    }
}

impl<'f> Occluders<'f> {
    pub(crate) fn new(model: &'f Model, view: &View, facing: &'f [Facing], level: Level) -> Self {
        let surface = &model.surface;
        let corner = |&point: &DVec3| view.corner(point).unwrap_or(DVec3::NAN);
        let (points, narrowed): (Vec<_>, Vec<_>) =
            (surface.points.par_iter().with_min_len(PARALLEL_ITEMS))
                .map(corner)
                .map(|it| (it, it.as_vec3().to_array()))
                .unzip();

        let leaves = facing.par_chunks(CHILDREN).zip(surface.faces.par_chunks(CHILDREN));
        let leaves = leaves.with_min_len(PARALLEL_ITEMS / CHILDREN).map(|(facing, faces)| {
            match facing.iter().rfold(0, |bits, &it| bits << 1 | u32::from(it != Facing::Culled)) {
                0 => Leaf::EMPTY,
                wanted => dispatch!(level, simd => Leaf::of(simd, &narrowed, faces, wanted)),
            }
        });
        let (mut leaves, mut clipped): (Vec<_>, _) = (leaves.collect(), Vec::new());
        if !view.holds_all() {
            let is_cut = |&face: &usize| {
                facing[face] != Facing::Culled
                    && needs_clipping(gather(&points, surface.faces[face].corners))
            };
            let faces =
                (0..facing.len()).into_par_iter().with_min_len(PARALLEL_ITEMS).filter(is_cut);
            clipped = faces
                .filter_map(|face| Some((face, view.polygon(surface.corners(face))?)))
                .collect();
        }
        for (face, polygon) in &clipped {
            leaves[face / CHILDREN].set_polygon(face % CHILDREN, polygon.vertices());
        }
        let tree = BoxTree::new(leaves.len(), |leaf| leaves[leaf].bounds);

        // A face on the far side of a solid hides nothing that the rest does not, so it may be culled.
        let is_whole = |solid: &Solid| {
            solid.faces.iter().map(|&it| it as usize).all(|face| {
                let (corner, normal) = (surface.corners(face)[0], surface.normals[face]);
                let is_far = || {
                    normal.dot(view.to_eye(corner)) * normal.dot(solid.inner_point - corner) >= 0.0
                };
                !needs_clipping(gather(&points, surface.faces[face].corners))
                    && (facing[face] != Facing::Culled || is_far())
            })
        };
        let is_solid_whole = model.solids.all.par_iter().with_min_len(64).map(is_whole).collect();

        let (width, height) = view.projection.size();
        Self {
            model,
            facing,
            points,
            leaves,
            clipped,
            is_solid_whole,
            tree,
            level,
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
    #[inline(always)]
    pub fn search(
        &self,
        ends: [DVec3; 2],
        depths: RangeInclusive<f64>,
        mut visit: impl FnMut(Occluder) -> ControlFlow<()>,
    ) {
        let ends = [ends[0].truncate(), ends[1].truncate()];
        let corridor = Corridor::new(ends, 0.0, &depths);
        let segment = Segment::new(ends, corridor.reach());
        dispatch!(self.level, simd => self.tree.search(simd, &corridor, #[inline(always)] |leaves| {
            for some in leaves.chunks(CHILDREN) {
                let (mut faces, mut count) = ([0; CHILDREN * CHILDREN], 0);
                for &leaf in some {
                    let meeting = self.leaves[leaf as usize].meeting(simd, &segment);
                    count += list_children(simd, leaf, meeting, &mut faces[count..]);
                }
                for &face in &faces[..count] {
                    self.visit_face(face as usize, &mut visit)?;
                }
            }
            ControlFlow::Continue(())
        }));
    }

    #[inline(always)]
    fn visit_face(
        &self,
        face: usize,
        visit: &mut impl FnMut(Occluder) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let corners = gather(&self.points, self.model.surface.faces[face].corners);
        if !self.clipped.is_empty() && needs_clipping(corners) {
            return self.fan(face).try_for_each(|corners| visit(Occluder { corners, solid: None }));
        }
        let solid = self.model.solids.with_face(face).filter(|&it| self.is_solid_whole[it]);
        visit(Occluder { corners, solid })
    }

    /// The closed, convex parts of the surface that have up to 256 triangles. Each comes as one
    /// triangle for each of its planes, wound either way; as none if the view has cut it or culled
    /// any of its near side.
    pub fn convex_solids(&self) -> impl Iterator<Item = impl Iterator<Item = [DVec3; 3]> + Clone> {
        let corners = |&face: &u32| {
            gather(&self.points, self.model.surface.faces[face as usize].corners).map(|it| *it)
        };
        let solids = self.model.solids.all.iter().zip(&self.is_solid_whole);
        solids.map(move |(solid, &is_whole)| {
            solid.sides.iter().filter(move |_| is_whole).map(corners)
        })
    }

    /// Finds the edges at which layers of the surface begin and end, and builds an index of them.
    pub fn contours(&self) -> Contours {
        Contours::of(self)
    }

    /// The triangles that are left of a face that was cut.
    fn fan(&self, face: usize) -> impl Iterator<Item = [&DVec3; 3]> {
        let found = self.clipped.binary_search_by_key(&face, |it| it.0).ok();
        let polygon = found.into_iter().map(|it| self.clipped[it].1.vertices());
        polygon.flat_map(|all| all[1..].windows(2).map(|pair| [&all[0], &pair[0], &pair[1]]))
    }
}

#[inline(always)]
fn gather(points: &[DVec3], [a, b, c]: [u32; 3]) -> [&DVec3; 3] {
    [&points[a as usize], &points[b as usize], &points[c as usize]]
}

#[inline(always)]
fn needs_clipping([a, b, c]: [&DVec3; 3]) -> bool {
    (a.x + b.x + c.x).is_nan()
}
