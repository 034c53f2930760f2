//! The fragments of a band of rows, one pixel after another.
//!
//! It is a scanline A-buffer. Each row cuts the active triangles into spans, and the spans over the current
//! pixel are kept from near to far. The next pixel mostly has the same order, so there is seldom anything
//! to sort, and memory goes with the spans of one row.

use std::cmp::{Ordering, Reverse};

use hither_stage::Fragment;

use super::Layers;
use super::layer::{Layer, is_translucent};
use crate::opacity::Opacity;
use crate::{Coverage, Rect, TieBreaker};

/// A place in some rows of [`Layers`]. It only moves down, and within a row only to the right.
#[derive(Debug)]
pub struct LayerSweep<'l> {
    view: &'l Layers<'l>,
    y: u32,
    /// The triangles that start below the row, with the next one last; and those that the row may cross.
    below: Vec<Layer>,
    active: Vec<Layer>,
    /// Likewise the row's spans that start further right; and those over the pixel.
    ahead: Vec<Run>,
    over: Vec<Run>,
    /// For the spans whose opacity is not even.
    opacities: Vec<Opacity<'l>>,
    fragments: Vec<Fragment>,
    tie_breaker: TieBreaker<'l>,
}

/// One triangle's span in the row.
#[derive(Clone, Copy, Debug)]
struct Run {
    start: u32,
    end: u32,
    first_depth: f64,
    depth_step: f64,
    /// Its places among the active triangles and among the opacities.
    layer: u32,
    opacity: u32,
    number: u32,
    /// That of its fragment at the pixel.
    depth: f32,
}

impl<'l> LayerSweep<'l> {
    pub(super) fn new(view: &'l Layers<'l>, mut below: Vec<Layer>) -> Self {
        below.sort_by_cached_key(|layer| Reverse(layer.triangle.bounds().rows().start));
        Self {
            view,
            y: 0,
            below,
            active: Vec::new(),
            ahead: Vec::new(),
            over: Vec::new(),
            opacities: Vec::new(),
            fragments: Vec::new(),
            tie_breaker: TieBreaker::new(view.scene, &view.projection),
        }
    }

    /// Goes to the left end of one of its rows.
    pub fn move_to_row(&mut self, y: u32) {
        self.y = y;
        let y = y as i32;
        while let Some(layer) = self.below.pop_if(|it| it.triangle.bounds().rows().start <= y) {
            self.active.push(layer);
        }
        self.active.retain(|layer| y < layer.triangle.bounds().rows().end);

        self.ahead.clear();
        self.over.clear();
        self.opacities.clear();
        let row = Rect::new(self.view.image().columns(), y..y + 1);
        for (index, layer) in (0..).zip(&self.active) {
            layer.triangle.for_each_span(&row, Coverage::EdgeWalking, |span| {
                self.ahead.push(Run {
                    start: span.columns().start as u32,
                    end: span.columns().end as u32,
                    first_depth: span.first_depth(),
                    depth_step: span.depth_step(),
                    layer: index,
                    opacity: self.opacities.len() as u32,
                    number: layer.number,
                    depth: 0.0,
                });
                if layer.even.is_none() {
                    self.opacities.push(layer.opacity(self.view.scene, &self.view.projection));
                }
            });
        }
        self.ahead.sort_unstable_by_key(|run| Reverse(run.start));
    }

    /// The fragments at a column of the row, from near to far, as far as the opaque surface at this depth.
    pub fn fragments_at(&mut self, x: u32, opaque: Option<f32>) -> &[Fragment] {
        while let Some(run) = self.ahead.pop_if(|run| run.start <= x) {
            self.over.push(run);
        }
        self.over.retain(|run| (run.start..run.end).contains(&x));
        for run in &mut self.over {
            let layer = &self.active[run.layer as usize];
            let screen_depth = run.first_depth + run.depth_step * f64::from(x - run.start);
            let screen_depth = layer.triangle.clamp_depth(screen_depth);
            run.depth = layer.fragment_depth(&self.view.projection, screen_depth);
        }
        if !self.over.is_sorted_by(|a, b| a.order(b).is_le()) {
            self.over.sort_by(Run::order);
        }

        self.fragments.clear();
        let mut may_tie = false;
        let farthest = opaque.unwrap_or(f32::INFINITY);
        for run in self.over.iter().take_while(|run| run.depth <= farthest) {
            let varying = || self.opacities[run.opacity as usize].at(x as i32, self.y as i32);
            let opacity = self.active[run.layer as usize].even.unwrap_or_else(varying);
            if is_translucent(opacity) {
                may_tie |=
                    self.active[run.layer as usize].doubt.reaches_last(run.depth, &self.fragments);
                let place = (x as u16, self.y as u16);
                self.fragments.push(Fragment::new(place, run.number, run.depth, opacity));
            }
        }
        if may_tie {
            let kept = self.tie_breaker.settle(&mut self.fragments);
            self.fragments.truncate(kept);
        }
        &self.fragments
    }
}

impl Run {
    /// That of [`Fragment::order`] within a pixel.
    #[inline]
    fn order(&self, other: &Self) -> Ordering {
        self.depth.total_cmp(&other.depth).then(self.number.cmp(&other.number))
    }
}
