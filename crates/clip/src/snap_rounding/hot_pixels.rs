//! A set of grid points, in a k-d tree that finds those near an edge.

use hither_stage::geometry::glam::DVec2;

use crate::sweep::GridPoint;

/// So few points are quicker to try than to divide.
const MOST_IN_LEAF: usize = 6;

#[derive(Clone, Copy, Debug)]
pub(super) struct HotPixel {
    pub(super) centre: GridPoint,
    /// Where a corner in it is to come out.
    pub(super) position: DVec2,
}

#[derive(Debug)]
pub(super) struct HotPixels {
    /// In the order of their centres, each once.
    pixels: Vec<HotPixel>,
    tree: Tree,
}

#[derive(Debug, Default)]
struct Tree {
    /// Each node has a run of them, and its children have the two halves of that run.
    centres: Vec<GridPoint>,
    /// The bounding box of each node. The children of node n are 2n + 1 and 2n + 2.
    boxes: Vec<[GridPoint; 2]>,
}

/// The points within some steps of an edge, along each axis.
struct Corridor {
    from: GridPoint,
    direction: GridPoint,
    bounds: [GridPoint; 2],
    /// The greatest cross product of the direction with the way from the edge to such a point.
    half_width: i128,
}

impl HotPixels {
    /// Of pixels with one centre, the first is kept.
    pub(super) fn new(mut pixels: Vec<HotPixel>) -> Self {
        pixels.sort_by_key(|pixel| pixel.centre);
        pixels.dedup_by_key(|pixel| pixel.centre);
        Self { tree: Tree::new(&pixels), pixels }
    }

    pub(super) fn at(&self, centre: GridPoint) -> Option<HotPixel> {
        self.index_of(centre).map(|index| self.pixels[index])
    }

    /// Changes the position in a pixel that is hot.
    pub(super) fn place(&mut self, pixel: HotPixel) {
        if let Some(index) = self.index_of(pixel.centre) {
            self.pixels[index] = pixel;
        }
    }

    pub(super) fn keep_only(&mut self, centres: impl Iterator<Item = GridPoint>) {
        *self = Self::new(centres.filter_map(|centre| self.at(centre)).collect());
    }

    /// Visits each centre that is at most `steps` from an edge, along each axis.
    pub(super) fn visit_near(
        &self,
        [from, to]: [GridPoint; 2],
        steps: i64,
        visit: &mut impl FnMut(GridPoint),
    ) {
        let [min, max] = bounding_box(&[from, to]);
        let direction = to - from;
        let corridor = Corridor {
            from,
            direction,
            bounds: [(min, -steps), (max, steps)]
                .map(|(corner, shift)| GridPoint { y: corner.y + shift, x: corner.x + shift }),
            half_width: i128::from(steps * (direction.x.abs() + direction.y.abs())),
        };
        self.tree.visit(0, &self.tree.centres, &corridor, visit);
    }

    fn index_of(&self, centre: GridPoint) -> Option<usize> {
        self.pixels.binary_search_by_key(&centre, |pixel| pixel.centre).ok()
    }
}

impl Tree {
    fn new(pixels: &[HotPixel]) -> Self {
        let mut centres: Vec<_> = pixels.iter().map(|pixel| pixel.centre).collect();
        let mut tree = Self::default();
        tree.divide(0, &mut centres);
        Self { centres, ..tree }
    }

    fn divide(&mut self, node: usize, centres: &mut [GridPoint]) {
        if centres.len() <= MOST_IN_LEAF {
            return;
        }
        let [min, max] = bounding_box(centres);
        self.boxes.resize(self.boxes.len().max(node + 1), [min, max]);
        self.boxes[node] = [min, max];
        let is_wide = max.x - min.x > max.y - min.y;
        let middle = centres.len() / 2;
        centres.select_nth_unstable_by_key(middle, |it| if is_wide { it.x } else { it.y });
        let (low, high) = centres.split_at_mut(middle);
        self.divide(2 * node + 1, low);
        self.divide(2 * node + 2, high);
    }

    fn visit(
        &self,
        node: usize,
        centres: &[GridPoint],
        corridor: &Corridor,
        visit: &mut impl FnMut(GridPoint),
    ) {
        if centres.len() <= MOST_IN_LEAF {
            centres.iter().copied().filter(|&it| corridor.meets([it, it])).for_each(visit);
        } else if corridor.meets(self.boxes[node]) {
            let (low, high) = centres.split_at(centres.len() / 2);
            self.visit(2 * node + 1, low, corridor, visit);
            self.visit(2 * node + 2, high, corridor, visit);
        }
    }
}

impl Corridor {
    #[inline]
    fn meets(&self, [min, max]: [GridPoint; 2]) -> bool {
        let [low, high] = self.bounds;
        if (max.x < low.x) | (min.x > high.x) | (max.y < low.y) | (min.y > high.y) {
            return false;
        }
        let [right_x, left_x] = if self.direction.y < 0 { [min.x, max.x] } else { [max.x, min.x] };
        let [right_y, left_y] = if self.direction.x < 0 { [max.y, min.y] } else { [min.y, max.y] };
        let to_left = |x, y| self.direction.cross(GridPoint { y, x } - self.from);
        to_left(left_x, left_y) >= -self.half_width && to_left(right_x, right_y) <= self.half_width
    }
}

/// Of at least one point.
fn bounding_box(points: &[GridPoint]) -> [GridPoint; 2] {
    points.iter().fold([points[0]; 2], |[min, max], point| {
        [
            GridPoint { y: min.y.min(point.y), x: min.x.min(point.x) },
            GridPoint { y: max.y.max(point.y), x: max.x.max(point.x) },
        ]
    })
}
