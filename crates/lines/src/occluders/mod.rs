//! The faces of one view, as what may hide a line.

mod contours;
mod leaf;

use std::ops::ControlFlow;

use hither_clip::ScreenPolygon;
use hither_kit::simd::{Level, dispatch};
use hither_kit::threads;
use hither_stage::geometry::Projection;
use hither_stage::geometry::glam::DVec3;

pub use self::contours::{Contour, Contours};
use self::leaf::{Leaf, Segment};
use crate::box_tree::{BoxTree, CHILDREN, Corridor, PARALLEL_ITEMS, list_children};
use crate::find::Facing;
use crate::model::{Face, Model, Solid};
use crate::oriented::{Depths, HullTree};
use crate::{Edges, Remainder, sample};

/// Building hulls takes about as long as to visit so many leaves of boxes for each face, and searching them
/// as so many for each edge.
const HULLS_IN_LEAVES: (usize, usize) = (16, 40);

/// The faces of a view in screen space, with an index.
#[derive(Debug)]
pub struct Occluders<'f> {
    edges: &'f Edges<'f>,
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
    /// Where the boxes overlap too much, a tree to search in their place. Its items are these triangles.
    hulls: Option<(HullTree, Vec<Shard>)>,
    level: Level,
}

/// A face, or one of the triangles that are left of it if it was cut.
#[derive(Debug)]
struct Shard {
    corners: [DVec3; 3],
    triangle: u32,
    solid: Option<usize>,
}

/// A triangle that may hide a line.
#[derive(Clone, Copy, Debug)]
pub struct Occluder<'o> {
    corners: [&'o DVec3; 3],
    triangle: u32,
    solid: Option<usize>,
}

impl Occluder<'_> {
    /// Its corners in screen space. They may run either way round, or lie in one line.
    #[inline]
    pub fn corners(&self) -> [DVec3; 3] {
        let [a, b, c] = self.corners;
        [*a, *b, *c]
    }

    /// The scene's number for the triangle that it is, or that it is a part of if that was clipped.
    #[inline]
    pub fn triangle(&self) -> u32 {
        self.triangle
    }

    /// Which of the [convex solids](Occluders::convex_solids) it belongs to, if any.
    #[inline]
    pub fn solid(&self) -> Option<usize> {
        self.solid
    }
}

impl<'f> Occluders<'f> {
    pub(crate) fn new(edges: &'f Edges<'f>) -> Self {
        let Edges { model, ref view, ref facing, level, .. } = *edges;
        let surface = &model.surface;
        let corner = |point: usize| view.corner(surface.points[point]).unwrap_or(DVec3::NAN);
        let points = threads::tabulate(surface.points.len(), PARALLEL_ITEMS, corner);
        let narrowed =
            threads::tabulate(points.len(), PARALLEL_ITEMS, |it| points[it].as_vec3().to_array());

        let leaf = |leaf: usize| {
            let own = leaf * CHILDREN..facing.len().min((leaf + 1) * CHILDREN);
            let (facing, faces) = (&facing[own.clone()], &surface.faces[own]);
            match facing.iter().rfold(0, |bits, &it| bits << 1 | u32::from(it != Facing::Culled)) {
                0 => Leaf::EMPTY,
                wanted => dispatch!(level, simd => Leaf::of(simd, &narrowed, faces, wanted)),
            }
        };
        let mut leaves =
            threads::tabulate(facing.len().div_ceil(CHILDREN), PARALLEL_ITEMS / CHILDREN, leaf);
        let suspects = if view.holds_all() { 0 } else { facing.len() };
        let clipped = threads::gather(suspects, PARALLEL_ITEMS, |face, clipped| {
            if facing[face] != Facing::Culled
                && needs_clipping(gather(&points, surface.faces[face].corners))
            {
                clipped.extend(view.polygon(surface.corners(face)).map(|polygon| (face, polygon)));
            }
        });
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
        let is_solid_whole =
            threads::tabulate(model.solids.all.len(), 64, |it| is_whole(&model.solids.all[it]));

        let mut occluders = Self {
            edges,
            model,
            facing,
            points,
            leaves,
            clipped,
            is_solid_whole,
            tree,
            hulls: None,
            level,
        };
        let budget = HULLS_IN_LEAVES.0 * facing.len() + HULLS_IN_LEAVES.1 * edges.lines.len();
        if is_crowded(&occluders.tree, edges, budget) {
            occluders.hulls = Some(occluders.hull_tree(&view.projection));
        }
        occluders
    }

    fn hull_tree(&self, projection: &Projection) -> (HullTree, Vec<Shard>) {
        let mut shards = Vec::new();
        for face in (0..self.facing.len()).filter(|&it| self.facing[it] != Facing::Culled) {
            _ = self.visit_face(face, &mut |it| {
                shards.push(Shard {
                    corners: it.corners(),
                    triangle: it.triangle,
                    solid: it.solid,
                });
                ControlFlow::Continue(())
            });
        }
        (HullTree::new(shards.len(), |it| shards[it].corners, projection), shards)
    }

    /// The triangles that may hide some of a segment in screen space. All that do are among them.
    pub fn over(&self, ends: [DVec3; 2]) -> Vec<Occluder<'_>> {
        self.listed(ends, Depths::Nearer)
    }

    /// The triangles through which a segment may pass.
    pub fn pierced_by(&self, ends: [DVec3; 2]) -> Vec<Occluder<'_>> {
        self.listed(ends, Depths::Same)
    }

    fn listed(&self, ends: [DVec3; 2], depths: Depths) -> Vec<Occluder<'_>> {
        let mut found = Vec::new();
        self.search(ends, depths, &mut Remainder::whole(), |occluder, _| found.push(occluder));
        found
    }

    /// Visits the triangles [over](Self::over) what is left of a segment, until nothing is. `visit` may take from
    /// it, and the sooner it does, the fewer triangles follow. It is inlined into the search's vector code.
    #[inline(always)]
    pub fn search_in_front(
        &self,
        ends: [DVec3; 2],
        left: &mut Remainder,
        visit: impl FnMut(Occluder, &mut Remainder),
    ) {
        self.search(ends, Depths::Nearer, left, visit);
    }

    #[inline(always)]
    fn search<'s>(
        &'s self,
        ends: [DVec3; 2],
        depths: Depths,
        left: &mut Remainder,
        mut visit: impl FnMut(Occluder<'s>, &mut Remainder),
    ) {
        if let Some((tree, shards)) = &self.hulls {
            return tree.search(ends, depths, left, |members, left| {
                for shard in members.iter().map(|it| &shards[it.item as usize]) {
                    let Shard { ref corners, triangle, solid } = *shard;
                    visit(Occluder { corners: corners.each_ref(), triangle, solid }, left);
                }
            });
        }
        self.search_boxes(
            ends,
            depths,
            #[inline(always)]
            |occluder| {
                visit(occluder, left);
                if left.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            },
        );
    }

    #[inline(always)]
    fn search_boxes<'s>(
        &'s self,
        ends: [DVec3; 2],
        depths: Depths,
        mut visit: impl FnMut(Occluder<'s>) -> ControlFlow<()>,
    ) {
        let corridor = corridor(ends, depths);
        let ends = [ends[0].truncate(), ends[1].truncate()];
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
    fn visit_face<'s>(
        &'s self,
        face: usize,
        visit: &mut impl FnMut(Occluder<'s>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Face { corners, triangle } = self.model.surface.faces[face];
        let corners = gather(&self.points, corners);
        if !self.clipped.is_empty() && needs_clipping(corners) {
            return self
                .fan(face)
                .try_for_each(|corners| visit(Occluder { corners, triangle, solid: None }));
        }
        let solid = self.model.solids.with_face(face).filter(|&it| self.is_solid_whole[it]);
        visit(Occluder { corners, triangle, solid })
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
fn corridor([from, to]: [DVec3; 2], depths: Depths) -> Corridor {
    let nearest = if depths == Depths::Same { from.z.min(to.z) } else { f64::MIN };
    Corridor::new([from.truncate(), to.truncate()], 0.0, &(nearest..=from.z.max(to.z)))
}

/// Whether the edges have more of a tree's boxes in front of them, all told, than a budget.
fn is_crowded(tree: &BoxTree, edges: &Edges, budget: usize) -> bool {
    sample::exceeds(edges.lines.len(), budget, |edge| {
        let (corridor, mut count) = (corridor(edges.edge(edge).probe(), Depths::Nearer), 0);
        tree.along(edges.level, &corridor, &mut |found| {
            count += found.len();
            ControlFlow::Continue(())
        });
        count
    })
}

#[inline(always)]
fn gather(points: &[DVec3], [a, b, c]: [u32; 3]) -> [&DVec3; 3] {
    [&points[a as usize], &points[b as usize], &points[c as usize]]
}

#[inline(always)]
fn needs_clipping([a, b, c]: [&DVec3; 3]) -> bool {
    (a.x + b.x + c.x).is_nan()
}
