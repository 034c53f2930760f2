//! Samples at which the depth test was too close to call.
//!
//! The kernels keep the nearer triangle as ever, and only note the other. Which faces coincide is a question
//! for the scene, and is asked afterwards. On a clean model, few samples are noted.

use hither_kit::base::Bits;
use hither_raster::TieBreaker;
use hither_stage::Pixels;

use super::block::{Block, Blocks, Dispute};

impl Blocks {
    /// Gives each disputed sample to its loser, if the tie-breaker says so. The depth stays the nearer one.
    pub(super) fn settle(&mut self, tie_breaker: &mut TieBreaker) {
        for Dispute { block, lanes, losers } in self.disputes.drain(..) {
            let Block { depths, triangles: holders } = &mut self.all[block as usize];
            // The samples of a block are mostly between the same two triangles.
            let (mut last_case, mut winner) = ((Pixels::NOTHING, 0, false), 0);
            for lane in Bits(lanes.into()) {
                let case @ (holder, loser, are_level) =
                    (holders[lane], losers.triangles[lane], losers.depths[lane] == depths[lane]);
                if case != last_case {
                    last_case = case;
                    winner = tie_breaker.winner(holder, loser, are_level).unwrap_or(holder);
                }
                holders[lane] = winner;
            }
        }
    }
}
