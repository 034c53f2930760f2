//! Draws a triangle of any size, by descending from cells to blocks to samples.
//!
//! A linear function is greatest and least at corners of a square. So the edge functions at the
//! best corners tell which squares a triangle misses, and those at the worst corners which ones it
//! fills. One vector asks that of a row of cells, or of all the blocks in a cell. The cost follows
//! the triangle's area and outline, not its bounding box, which suits the slivers of CAD models.

use hither_kit::base::Bits;
use hither_kit::simd::prelude::*;
use hither_kit::simd::{f32x16, i32x16, u32x16};
use hither_raster::{EdgeFunction, SnappedTriangle, TriangleSetup};
use hither_stage::geometry::glam::{DVec2, IVec2};

use super::block::{BLOCKS_IN_CELL, DepthPlane, LANES, Surface, all_inside, beyond_doubt, ramp};
use super::cells::bits_of;
use super::{BLOCK, CELL, Samples, squares_met};

const LANE_INDICES: [i32; LANES] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// A triangle, ready to be drawn cell by cell.
struct Setup<S: Simd> {
    triangle: TriangleSetup,
    /// How each edge function varies over a block.
    ramps: [i32x16<S>; 3],
    /// The change in depth from one pixel to the next.
    slope: DVec2,
    doubt: f32,
    surface: Surface<S>,
}

impl Samples {
    /// Draws a triangle that has an area.
    #[inline(always)]
    pub(super) fn draw_large<S: Simd>(&mut self, simd: S, triangle: &SnappedTriangle, number: u32) {
        let bounds = self.own(&triangle.bounds());
        if bounds.is_empty() {
            return;
        }
        let (columns, rows) = squares_met(&bounds, CELL);
        self.blocks.make_room_for_disputes();
        let setup = Setup::new(simd, triangle, number, self.blocks.depth_bits);
        let [mut worst, mut best] = [[i32x16::splat(simd, 0); 3]; 2];
        let first_pixel = self.first_pixel_of((0, rows.start));
        for (index, edge) in setup.triangle.edges().iter().enumerate() {
            // Divided by a cell's side, the function keeps its signs and changes by its old step.
            let (value, (less, more)) = (edge.at(first_pixel), spread(edge, CELL));
            let along_row = i32x16::load_array(simd, LANE_INDICES) * edge.step().x;
            worst[index] = along_row + narrow((value + i64::from(less)) >> CELL.ilog2());
            best[index] = along_row + narrow((value + i64::from(more)) >> CELL.ilog2());
        }

        for row in rows {
            let met = all_inside(best).to_bitmask() as u32
                & bits_of(&columns)
                & self.open_cells(simd, row, beyond_doubt(triangle.nearest()));
            let filled = met & all_inside(worst).to_bitmask() as u32;
            self.cells.mark_in_row(row, met);
            for column in Bits(met & !filled) {
                self.draw_in_cell(simd, &setup, (column, row));
            }
            for column in Bits(filled) {
                self.fill_cell(simd, &setup, (column, row));
            }
            for (index, edge) in setup.triangle.edges().iter().enumerate() {
                worst[index] += edge.step().y;
                best[index] += edge.step().y;
            }
        }
    }

    #[inline(always)]
    fn draw_in_cell<S: Simd>(&mut self, simd: S, setup: &Setup<S>, cell: (usize, usize)) {
        let first_pixel = self.first_pixel_of(cell);
        let [mut at_blocks, mut best] = [[i32x16::splat(simd, 0); 3]; 2];
        let mut cut_off = [0; 3];
        for (index, edge) in setup.triangle.edges().iter().enumerate() {
            let value = edge.at(first_pixel);
            cut_off[index] = value - i64::from(narrow(value));
            at_blocks[index] = (setup.ramps[index] << BLOCK.ilog2()) + narrow(value);
            best[index] = at_blocks[index] + spread(edge, BLOCK).1;
        }
        let base = setup.triangle.depth_from([cut_off[1], cut_off[2]]) as f32;
        let mut surface = setup.surface;
        surface.plane.base = f32x16::splat(simd, base);
        let [a, b, c] = [at_blocks[0].to_array(), at_blocks[1].to_array(), at_blocks[2].to_array()];
        for lane in Bits(all_inside(best).to_bitmask() as u32) {
            let lane = lane % LANES;
            let column = cell.0 * BLOCKS_IN_CELL + lane % BLOCKS_IN_CELL;
            let row = cell.1 * BLOCKS_IN_CELL + lane / BLOCKS_IN_CELL;
            let ramps = &setup.ramps;
            let edges = [ramps[0] + a[lane], ramps[1] + b[lane], ramps[2] + c[lane]];
            self.blocks.target(column, row).draw(simd, &surface, edges);
        }
    }

    /// A triangle that fills a cell is no sliver, so its depth can be a plane in x and y.
    #[inline(always)]
    fn fill_cell<S: Simd>(&mut self, simd: S, setup: &Setup<S>, cell: (usize, usize)) {
        let first_pixel = self.first_pixel_of(cell);
        let first = setup.triangle.depth_at(first_pixel);
        let nearest = first + setup.slope.min(DVec2::ZERO).element_sum() * CELL as f64;
        if nearest as f32 - setup.doubt > self.cells.farthest[cell.1][cell.0] {
            return;
        }
        let in_block = ramp(simd, 1, 0).to_float::<f32x16<S>>() * setup.slope.x as f32
            + ramp(simd, 0, 1).to_float::<f32x16<S>>() * setup.slope.y as f32;
        let at_blocks = (in_block * BLOCK as f32).to_array();
        let mut farthest = f32x16::splat(simd, f32::NEG_INFINITY);
        for row in 0..BLOCKS_IN_CELL {
            for column in 0..BLOCKS_IN_CELL {
                let block = self
                    .blocks
                    .target(cell.0 * BLOCKS_IN_CELL + column, cell.1 * BLOCKS_IN_CELL + row);
                let in_cell = in_block + at_blocks[row * BLOCKS_IN_CELL + column];
                farthest = farthest.max(block.fill(simd, &setup.surface, in_cell + first as f32));
            }
        }
        self.cells.set_farthest(cell, farthest.reduce_max());
    }

    #[inline(always)]
    fn first_pixel_of(&self, (column, row): (usize, usize)) -> IVec2 {
        self.area.start() + IVec2::new(column as i32, row as i32) * CELL as i32
    }
}

impl<S: Simd> Setup<S> {
    #[inline(always)]
    fn new(simd: S, triangle: &SnappedTriangle, number: u32, depth_bits: u32) -> Self {
        let functions = triangle.setup();
        let [a, b, c] = functions.edges().map(|edge| edge.step());
        let [second, third] = functions.depth_weights();
        let slope = functions.slope();
        let doubt = functions.doubt();
        Self {
            triangle: functions,
            ramps: [ramp(simd, a.x, a.y), ramp(simd, b.x, b.y), ramp(simd, c.x, c.y)],
            slope,
            doubt,
            surface: Surface {
                plane: DepthPlane {
                    base: f32x16::splat(simd, functions.depth_from([0, 0]) as f32),
                    weights: [
                        f32x16::splat(simd, second as f32),
                        f32x16::splat(simd, third as f32),
                    ],
                    nearest: f32x16::splat(simd, triangle.nearest()),
                    farthest: f32x16::splat(simd, triangle.farthest()),
                },
                depth_bits: u32x16::splat(simd, depth_bits),
                doubt: f32x16::splat(simd, doubt),
                number: u32x16::splat(simd, number),
            },
        }
    }
}

/// How much less and how much more an edge function can be in a square of pixels than at its first.
#[inline]
fn spread(edge: &EdgeFunction, side: usize) -> (i32, i32) {
    let across = edge.step() * (side as i32 - 1);
    (across.min(IVec2::ZERO).element_sum(), across.max(IVec2::ZERO).element_sum())
}

/// Fits an edge function's value into 32 bits. Sixteen steps along each axis change it by less than
/// the limit, so they neither overflow it nor give a value that was cut another sign.
#[inline(always)]
fn narrow(value: i64) -> i32 {
    const LIMIT: i64 = 1 << 30;
    value.clamp(-LIMIT, LIMIT) as i32
}
