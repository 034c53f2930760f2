//! How faces that were added to a model meet those that it had.

use hither_kit::base::greater;
use hither_kit::simd::Level;
use hither_stage::geometry::{Aabb, BoxTree};

use super::bonds::{Bonds, NOBODY};
use super::{Intersection, Model, Start, bends, intersections, resting, t_junctions};
use crate::box_tree::order::RUN;

pub(super) struct Neighbours<'m> {
    model: &'m Model,
    bonds: &'m Bonds,
    start: Start,
    /// An old face and a new one whose boxes come within their margins, in the order of the old.
    pairs: Vec<[usize; 2]>,
    /// The faces that are in any pair, in ascending order.
    old: Vec<usize>,
    new: Vec<usize>,
}

impl<'m> Neighbours<'m> {
    /// `None` if there are more than so many pairs.
    pub(super) fn find(
        model: &'m Model,
        bonds: &'m Bonds,
        start: Start,
        most_pairs: usize,
    ) -> Option<Self> {
        let surface = &model.surface;
        let reach = |face: usize| {
            let bounds = Aabb::from_points(surface.corners(face));
            grown(&bounds, bonds.margins[bonds.owners[face] as usize])
        };
        let tree = BoxTree::in_order((start.face..surface.faces.len()).map(reach).collect());
        let widest = bonds.margins.iter().copied().fold(0.0, greater);

        let mut pairs = Vec::new();
        for (run, bounds) in surface.runs[..start.face / RUN].iter().enumerate() {
            if tree.meeting(grown(&bounds.widened(), widest)).next().is_none() {
                continue;
            }
            for old in (run * RUN..).take(RUN).filter(|&face| bonds.owners[face] != NOBODY) {
                pairs.extend(tree.meeting(reach(old)).map(|new| [old, start.face + new]));
                if pairs.len() > most_pairs {
                    return None;
                }
            }
        }
        let [old, new] = [0, 1].map(|side| distinct(pairs.iter().map(|pair| pair[side]).collect()));
        Some(Self { model, bonds, start, pairs, old, new })
    }

    pub(super) fn pair_count(&self) -> usize {
        self.pairs.len()
    }

    /// The old instances that may have become one surface with the new ones. It errs on the side of too many.
    pub(super) fn bonded(&self, level: Level) -> Vec<usize> {
        let mut faces: Vec<_> = self
            .pairs
            .iter()
            .filter(|&&pair| self.share_a_point(pair))
            .map(|pair| pair[0])
            .collect();
        faces.extend(self.on_seams(level));
        faces.extend(self.resting(level));
        distinct(faces.into_iter().map(|face| self.bonds.owners[face] as usize).collect())
    }

    pub(super) fn intersections(&self) -> Vec<Intersection> {
        let Model { surface, twins, .. } = self.model;
        let irregular: Vec<_> =
            self.faces().filter(|&face| twins.ordinary_neighbours(face).is_none()).collect();
        intersections::among(surface, twins, &irregular, &self.pairs)
    }

    fn share_a_point(&self, pair: [usize; 2]) -> bool {
        let [old, new] = pair.map(|face| self.model.surface.corners(face));
        let [one, other] = pair.map(|face| self.bonds.margins[self.bonds.owners[face] as usize]);
        let margin = one.max(other);
        old.iter().any(|a| new.iter().any(|b| a.distance_squared(*b) <= margin * margin))
    }

    /// The old faces that make T-junctions with new ones.
    fn on_seams(&self, level: Level) -> Vec<usize> {
        let surface = &self.model.surface;
        let loose = bends::loose(surface, &self.model.bends.of_faces, self.faces());
        let (mut faces, mut points) = (Vec::new(), Vec::new());
        t_junctions::match_up(surface, &loose, level, &mut |ends, wings| {
            let old_ends = ends.into_iter().filter(|&end| (end as usize) < self.start.point);
            for face in wings.iter().map(|wing| wing.face()) {
                if face >= self.start.face {
                    points.extend(old_ends.clone());
                } else if old_ends.clone().count() < 2 {
                    faces.push(face);
                }
            }
        });
        faces.extend(self.old_faces_at(points));
        faces
    }

    /// The old faces that new points rest on, or whose points rest on new faces.
    fn resting(&self, level: Level) -> Vec<usize> {
        let Model { surface, fine_step, .. } = self.model;
        let find = |resting: &[usize], bearing: &[usize]| {
            let mut points = resting.iter().flat_map(|&face| surface.faces[face].corners);
            resting::find(surface, &mut points, &mut bearing.iter().copied(), *fine_step, level)
        };
        let bearing = find(&self.new, &self.old).into_iter().map(|it| it.face as usize);
        let points = find(&self.old, &self.new).iter().map(|it| it.point).collect();
        bearing.chain(self.old_faces_at(points)).collect()
    }

    fn old_faces_at(&self, mut points: Vec<u32>) -> impl Iterator<Item = usize> {
        points.sort_unstable();
        self.old.iter().copied().filter(move |&face| {
            let corners = self.model.surface.faces[face].corners;
            corners.iter().any(|corner| points.binary_search(corner).is_ok())
        })
    }

    fn faces(&self) -> impl Iterator<Item = usize> {
        self.old.iter().chain(&self.new).copied()
    }
}

fn grown(bounds: &Aabb, margin: f64) -> Aabb {
    Aabb::new(bounds.min() - margin, bounds.max() + margin)
}

fn distinct(mut items: Vec<usize>) -> Vec<usize> {
    items.sort_unstable();
    items.dedup();
    items
}
