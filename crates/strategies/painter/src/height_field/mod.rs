//! The order of a height field, which needs no sort.
//!
//! The upright plane between two rows of cells separates them, so the row on the eye's side of it
//! cannot be hidden by the other. The same holds for the cells of one row, and for the two halves
//! of one cell. So the order depends only on where the eye is over the ground, and not on heights.

mod grid;

use hither_stage::bumpalo::collections::Vec as ArenaVec;
use hither_stage::geometry::UpAxis;
use hither_stage::{Error, Frame, Ordered, Piece, Polygons, VisibilityStage, kind};

use self::grid::Grid;

/// Orders the polygons of a height field by walking its grid towards the eye, in linear time.
///
/// Seen along the scene's [up axis](hither_stage::geometry::Scene::up), each triangle must be half
/// a cell of one grid whose lines follow the other two axes. The lines may be unevenly spaced, the
/// triangles may come in any order, and some may be missing. Any other scene is an error.
#[derive(Clone, Debug, Default)]
pub struct HeightField {
    grid: Option<(Key, Grid)>,
}

/// What a grid depends on: the revisions of the geometry and the poses, and which way is up.
type Key = (u64, u64, UpAxis);

impl VisibilityStage for HeightField {
    type Input = kind::Polygons;
    type Output = kind::Ordered;

    fn name(&self) -> &'static str {
        "height-field"
    }

    fn run<'f>(
        &'f mut self,
        frame: &mut Frame<'f>,
        polygons: Polygons<'f>,
    ) -> Result<Ordered<'f>, Error> {
        const NO_GRID: &str = "the scene is not a height field, whose triangles are halves of the \
                               cells of a grid; try the strategy `depth-sort`";
        let (name, scene, polygons) = (self.name(), frame.scene(), polygons.as_slice());
        let key = (scene.geometry_revision(), scene.pose_revision(), scene.up());
        let grid = match self.grid.take() {
            Some((known, grid)) if known == key => Some(grid),
            _ => frame.prepare(|| Grid::of(scene)),
        };
        let grid = grid.ok_or_else(|| Error::in_stage(name, NO_GRID))?;
        let (_, grid) = self.grid.insert((key, grid));

        // An earlier stage may have left several polygons of one triangle, so each has a list.
        let mut first = vec![None; scene.triangle_count()];
        let mut next = Vec::with_capacity(polygons.len());
        for (index, polygon) in polygons.iter().enumerate() {
            let head = first.get_mut(polygon.triangle() as usize);
            next.push(head.ok_or_else(|| Error::in_stage(name, NO_GRID))?.replace(index));
        }
        let mut pieces = ArenaVec::with_capacity_in(polygons.len(), frame.arena());
        for triangle in grid.back_to_front(frame.projection().eye()) {
            let list = std::iter::successors(first[triangle as usize], |&index| next[index]);
            pieces.extend(list.map(|index| Piece::whole(polygons[index])));
        }
        Ok(Ordered::new(pieces.into_bump_slice()))
    }
}
