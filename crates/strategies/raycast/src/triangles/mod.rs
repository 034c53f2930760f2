//! A tree whose leaves hold up to eight triangles, laid out to be tested at once.

mod split;

use hither_kit::threads;
use hither_stage::geometry::glam::Vec3A;
use hither_stage::geometry::{Mesh, Triangle};

use crate::tree::{LocalSpace, Reference, Tree, WIDTH};

/// Fewer triangles or leaves than this are not worth handing to another thread.
const PARALLEL_ITEMS: usize = 1024;

/// A triangle in a tree's own space.
type Corners = [Vec3A; 3];

#[derive(Debug)]
pub(crate) struct TriangleTree {
    pub(crate) space: LocalSpace,
    pub(crate) tree: Tree,
    pub(crate) leaves: Vec<Leaf>,
}

/// A triangle that was [split](split) is in several leaves, and whole in each.
#[derive(Debug)]
#[repr(C, align(32))]
pub(crate) struct Leaf {
    /// For each axis, the coordinates of the first, second and third corners.
    pub(crate) corners: [[[f32; WIDTH]; 3]; 3],
    /// Twice the longest side of each one's box: no corner is farther to the side of a ray that hits it. NaN in
    /// a vacant lane, which therefore fails every test.
    pub(crate) extents: [f32; WIDTH],
    pub(crate) ids: [u32; WIDTH],
}

impl TriangleTree {
    /// In the mesh's coordinates. A triangle's id is its index.
    pub(crate) fn of_mesh(mesh: &Mesh) -> Self {
        let space = LocalSpace::new(&mesh.bounds(), mesh.bulk().centre());
        let ids: Vec<u32> = mesh.triangles().map(|(index, _)| index as u32).collect();
        Self::new(space, &ids, &|index| mesh.triangle(index as usize))
    }

    pub(crate) fn new(
        space: LocalSpace,
        ids: &[u32],
        triangle_of: &(dyn Fn(u32) -> Option<Triangle> + Sync),
    ) -> Self {
        let triangles = threads::tabulate(ids.len(), PARALLEL_ITEMS, |item| {
            triangle_of(ids[item]).map_or([Vec3A::ZERO; 3], |it| it.0.map(|it| space.rounded(it)))
        });
        let mut references = split::references(&triangles);
        let (tree, leaves) = Tree::build(&mut references, WIDTH);
        let leaves = threads::tabulate(leaves.len(), PARALLEL_ITEMS, |index| {
            Leaf::new(leaves[index], &triangles, ids)
        });
        Self { space, tree, leaves }
    }
}

impl Leaf {
    /// The id in a lane that holds no triangle.
    pub(crate) const VACANT: u32 = u32::MAX;

    fn new(references: &[Reference], triangles: &[Corners], ids: &[u32]) -> Self {
        let mut leaf = Self {
            corners: [[[0.0; WIDTH]; 3]; 3],
            extents: [f32::NAN; WIDTH],
            ids: [Self::VACANT; WIDTH],
        };
        for (lane, reference) in (0..WIDTH).zip(references) {
            let item = reference.item as usize;
            if leaf.ids.contains(&ids[item]) {
                continue;
            }
            leaf.ids[lane] = ids[item];
            leaf.extents[lane] = 2.0 * split::bounds_of(&triangles[item]).size().max_element();
            for (corner, position) in triangles[item].iter().enumerate() {
                for (axis, coordinate) in position.to_array().into_iter().enumerate() {
                    leaf.corners[axis][corner][lane] = coordinate;
                }
            }
        }
        leaf
    }
}
