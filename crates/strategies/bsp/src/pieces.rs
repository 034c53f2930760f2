//! Cuts a triangle's image where the tree cut the triangle.
//!
//! Fragments are not projected themselves: their new vertices would be snapped, and open cracks.
//! The triangle is projected once, and each split becomes a line in the image.

use hither_clip::ViewClipper;
use hither_clip::sutherland_hodgman::{Split, split};
use hither_stage::bumpalo::Bump;
use hither_stage::bumpalo::collections::Vec as ArenaVec;
use hither_stage::geometry::glam::{DVec3, Vec4Swizzles};
use hither_stage::geometry::{Plane, Projection, Sides};
use hither_stage::{Candidate, HalfPlane, Piece, Polygon};

use crate::Tree;
use crate::tree::{Fate, Seam};

/// A shift in pixels that outweighs rounding, and nothing else.
const TIE_BREAK: f64 = 1e-7;

/// A line whose slope is less than this is level but for rounding.
const LEVEL: f64 = 1e-9;

/// A vertex that is fewer pixels than this from a line is on it.
const ON_LINE: f64 = 1e-9;

pub(crate) struct Cutter<'f> {
    tree: &'f Tree,
    projection: Projection,
    arena: &'f Bump,
    /// Pieces that may need cutting further, each with the index of its fate.
    unfinished: Vec<(usize, Piece<'f>)>,
    /// Each with the index of its fragment.
    finished: ArenaVec<'f, (usize, Piece<'f>)>,
}

impl<'f> Cutter<'f> {
    pub(crate) fn new(tree: &'f Tree, projection: &Projection, arena: &'f Bump) -> Self {
        Self {
            tree,
            projection: *projection,
            arena,
            unfinished: Vec::new(),
            finished: ArenaVec::new_in(arena),
        }
    }

    /// The pieces of the clusters' images, each with the index of its fragment.
    pub(crate) fn pieces(mut self, candidates: &[Candidate]) -> &'f [(usize, Piece<'f>)] {
        let clipper = ViewClipper::new(&self.projection);
        for candidate in candidates {
            let matrix = self.projection.matrix_for(candidate.instance().transform());
            for (number, image) in clipper.clip_cluster(candidate, &matrix) {
                let vertices = self.arena.alloc_slice_copy(image.vertices());
                self.cut(Polygon::new(number, vertices, image.plane()), image.shows(Sides::Front));
            }
        }
        self.finished.into_bump_slice()
    }

    fn cut(&mut self, source: Polygon<'f>, is_anticlockwise: bool) {
        self.unfinished.push((source.triangle() as usize, Piece::whole(source)));
        while let Some((fate, piece)) = self.unfinished.pop() {
            // The clusters may be those of another scene, with more triangles.
            match self.tree.fates.get(fate).copied().unwrap_or(Fate::LeftOut) {
                Fate::LeftOut => {}
                Fate::Fragment(index) => self.finished.push((index, piece)),
                Fate::Split { seam, halves } => {
                    let left = self.left_of(&seam);
                    self.halve(piece, if is_anticlockwise { left } else { -left }, halves);
                }
            }
        }
    }

    /// A function of (x, y, 1) that is positive to the left of a seam's image.
    fn left_of(&self, seam: &Seam) -> DVec3 {
        let matrix = self.projection.matrix();
        let point = (*matrix * seam.point.extend(1.0)).xyw();
        let line = (*matrix * seam.direction.extend(0.0)).xyw().cross(point);
        // Some faces are cut along the very line on which others end. A sample on it should go to the
        // same side of both, so the cut leans as the top-left rule does.
        let rise = if line.x.abs() > LEVEL * line.y.abs() { line.x } else { line.y };
        line + DVec3::Z * (rise * TIE_BREAK)
    }

    fn halve(&mut self, piece: Piece<'f>, line: DVec3, halves: usize) {
        let upright = Plane::from_coefficients(line.with_z(0.0).extend(line.z));
        match upright.and_then(|plane| split(piece.outline(), &plane, ON_LINE).ok()) {
            Some(Split::Both { front, back }) => {
                let left = HalfPlane::new(line);
                self.unfinished.push((halves, self.part_of(&piece, &front, left)));
                self.unfinished.push((halves + 1, self.part_of(&piece, &back, left.opposite())));
            }
            // A line that misses the piece is not kept, so that no sample is lost to an empty half.
            Some(Split::Back) => self.unfinished.push((halves + 1, piece)),
            Some(Split::Front | Split::Coplanar) => self.unfinished.push((halves, piece)),
            None => self.unfinished.push((halves + usize::from(line.z < 0.0), piece)),
        }
    }

    fn part_of(&self, piece: &Piece<'f>, outline: &[DVec3], cut: HalfPlane) -> Piece<'f> {
        let cuts = self.arena.alloc_slice_fill_copy(piece.cuts().len() + 1, cut);
        cuts[1..].copy_from_slice(piece.cuts());
        Piece::new(*piece.source(), self.arena.alloc_slice_copy(outline), cuts)
    }
}
