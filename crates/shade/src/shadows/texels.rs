//! The memory of one map, which is drawn in one or more strips of equal height.

use hither_kit::threads;
use hither_raster::{LayerGrid, Layers};
use hither_stage::geometry::Scene;
use hither_stage::{Fragment, Frame, Pixels};

use crate::cropped::CroppedRow;

#[derive(Default)]
pub(super) struct Texels {
    rows: Vec<Row>,
    strip_rows: u32,
    /// For each strip so far, its deferred fragments if it has any.
    grids: Vec<Option<LayerGrid>>,
}

#[derive(Default)]
struct Row {
    opaque: CroppedRow,
    listed: Vec<Fragment>,
}

impl Texels {
    /// Forgets the last map, and keeps its memory.
    pub(super) fn start(&mut self, height: u32, strip_rows: u32) {
        self.rows.resize_with(height as usize, Row::default);
        self.strip_rows = strip_rows;
        self.grids.clear();
    }

    /// Takes the next strip, without what reaches below the map.
    pub(super) fn add_strip(&mut self, frame: &Frame, strip: &Pixels) {
        let top = self.grids.len() * self.strip_rows as usize;
        let end = self.rows.len().min(top + self.strip_rows as usize);
        let (columns, rows) = strip.drawn_area();
        threads::for_each(self.rows[top..end].iter_mut().enumerate(), |(y, row)| {
            let drawn = if rows.contains(&(y as u32)) { columns.clone() } else { 0..0 };
            row.opaque.copy_from(strip, y, drawn);
            strip.fragments_in_row(y as u32).clone_into(&mut row.listed);
        });
        let layers = Layers::new(frame.scene(), frame.projection(), strip.deferred());
        self.grids.push(layers.may_be_translucent().then(|| layers.grid()));
    }

    /// As [`Pixels::at`], in one of the map's rows.
    #[inline]
    pub(super) fn at(&self, x: u32, y: u32) -> Option<(u32, f32)> {
        self.rows[y as usize].opaque.at(x)
    }

    /// The share of the light that is left by those of a texel's fragments that are nearer than a depth, and
    /// whose triangles count.
    pub(super) fn transmittance(
        &self,
        scene: &Scene,
        (x, y): (u32, u32),
        depth: f64,
        counts: impl Fn(u32) -> bool,
    ) -> f32 {
        let of = |near_to_far: &[Fragment]| -> f32 {
            let nearer =
                near_to_far.iter().take_while(|it| it.x() == x && f64::from(it.depth()) < depth);
            nearer.filter(|it| counts(it.triangle())).map(|it| 1.0 - it.opacity()).product()
        };
        let Some(grid) = &self.grids[(y / self.strip_rows) as usize] else {
            let listed = &self.rows[y as usize].listed;
            return of(&listed[listed.partition_point(|it| it.x() < x)..]);
        };
        let opaque = self.at(x, y).map_or(f32::INFINITY, |(_, depth)| depth);
        of(&grid.fragments_at(scene, (x, y % self.strip_rows), opaque.min(depth as f32)))
    }
}
