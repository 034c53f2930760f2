//! Turns the boundaries that a clipper has traced into shapes.
//!
//! A boundary has the inside on its left, and where areas touch in a point it keeps to one of them.
//! It may still pass a point twice, if a hole touches the shell or another hole there. Cutting it at
//! such points gives rings that do not touch themselves, as the OGC's Simple Features ask.

use hither_stage::geometry::glam::DVec2;

use crate::Shape;
use crate::sweep::{Grid, NONE};

/// A corner of a boundary.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corner {
    pub(crate) position: DVec2,
    /// If boundaries pass the point more than once, a small number that only this point has.
    pub(crate) touch: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Assembly {
    grid: Grid,
    shapes: Vec<Shape>,
    /// The corners since the boundary's start, less the rings that were cut off.
    path: Vec<DVec2>,
    /// The touches on the path, each with its place there.
    touches: Vec<(u32, usize)>,
    is_on_path: Vec<bool>,
}

impl Assembly {
    pub(crate) fn start(&mut self, grid: Grid) {
        self.grid = grid;
        self.shapes.clear();
    }

    /// The number that the next new shape gets.
    pub(crate) fn shape_count(&self) -> u32 {
        self.shapes.len() as u32
    }

    /// Adds the outer boundary of a new shape, or an inner boundary of an earlier one.
    pub(crate) fn add(&mut self, shape: u32, boundary: impl Iterator<Item = Corner>) {
        // Only an outer boundary has a ring that runs anticlockwise.
        let mut shell_area = f64::INFINITY;
        if shape == self.shape_count() {
            self.shapes.push(Shape { shell: Vec::new(), holes: Vec::new() });
            shell_area = 0.0;
        }
        for Corner { position, touch } in boundary {
            if touch != NONE {
                if let Some(start) = self.return_to(touch) {
                    self.cut_off(start, shape, &mut shell_area);
                }
                self.is_on_path[touch as usize] = true;
                self.touches.push((touch, self.path.len()));
            }
            self.path.push(position);
        }
        self.cut_off(0, shape, &mut shell_area);
        for (touch, _) in self.touches.drain(..) {
            self.is_on_path[touch as usize] = false;
        }
    }

    pub(crate) fn finish(&mut self) -> Vec<Shape> {
        self.shapes.retain(|shape| !shape.shell.is_empty());
        std::mem::take(&mut self.shapes)
    }

    /// If the path has passed this touch before, forgets those since, and says where that was.
    fn return_to(&mut self, touch: u32) -> Option<usize> {
        if touch as usize >= self.is_on_path.len() {
            self.is_on_path.resize(touch as usize + 1, false);
        }
        let mut start = None;
        while self.is_on_path[touch as usize] {
            let (passed, place) = self.touches.pop()?;
            self.is_on_path[passed as usize] = false;
            start = Some(place);
        }
        start
    }

    /// Makes a ring of the path's end. One that rounding has left without area, or has turned inside
    /// out, is thinner than the grid and is dropped.
    fn cut_off(&mut self, start: usize, shape: u32, shell_area: &mut f64) {
        let mut ring = self.path[start..].to_vec();
        self.path.truncate(start);
        ring.dedup();
        if ring.len() > 1 && ring.first() == ring.last() {
            ring.pop();
        }
        let shape = &mut self.shapes[shape as usize];
        let area = self.grid.doubled_area(&ring);
        if area < 0.0 {
            shape.holes.push(ring);
        } else if area > *shell_area {
            (shape.shell, *shell_area) = (ring, area);
        }
    }
}
