//! The depth test for samples that are too close to call.

use hither_stage::geometry::{Projection, Scene};
use hither_stage::{Fragment, Pixels, Ties};

/// The pairs of triangles that are remembered.
const MEMORY: usize = 64;

/// Applies the rule of [`Ties`] to samples. It remembers the latest pairs of triangles, so keep one for each
/// thread and use it for neighbouring samples.
///
/// It also settles equal depths on the outline of a solid, where a front meets a back. The front wins, as it
/// does if the back is culled.
#[derive(Clone, Debug)]
pub struct TieBreaker<'s> {
    scene: &'s Scene,
    ties: Ties<'s>,
    verdicts: [([u32; 2], Verdict); MEMORY],
}

#[derive(Clone, Copy, Debug)]
enum Verdict {
    /// They coincide, and this one wins.
    Always(u32),
    /// They share a corner, and this one wins at equal depths.
    IfLevel(u32),
    /// Depth decides.
    Never,
}

impl<'s> TieBreaker<'s> {
    /// The share of a depth or a screen depth within which another may be that of a coincident face. It is
    /// [`Ties::REACH`], and some room for rounding.
    pub const REACH: f32 = Ties::REACH as f32 * 1.25;

    /// The tie-breaker for one view.
    pub fn new(scene: &'s Scene, projection: &Projection) -> Self {
        let verdicts = [([Pixels::NOTHING; 2], Verdict::Never); MEMORY];
        Self { scene, ties: Ties::new(scene, projection), verdicts }
    }

    /// Whether one sample shows in place of another. Each is a depth and a triangle. `doubt` is how far
    /// apart the depths of coincident faces can be here, such as a [triangle's](crate::SnappedTriangle::doubt).
    #[inline]
    pub fn hides(&mut self, sample: (f32, u32), other: (f32, u32), doubt: f32) -> bool {
        if (sample.0 - other.0).abs() <= doubt
            && let Some(winner) = self.winner(sample.1, other.1, sample.0 == other.0)
        {
            return winner == sample.1;
        }
        sample < other
    }

    /// Which of two triangles shows at a sample where their depths are close, or are even `level`. `None` if
    /// it is the nearer, and then the lower number.
    #[inline]
    pub fn winner(&mut self, a: u32, b: u32, are_level: bool) -> Option<u32> {
        /// 2³² divided by the golden ratio.
        const MULTIPLIER: u32 = 0x9e37_79b9;
        let pair = [a.min(b), a.max(b)];
        let hash = (pair[0].wrapping_mul(MULTIPLIER) ^ pair[1]).wrapping_mul(MULTIPLIER);
        let slot = (hash >> (32 - MEMORY.ilog2())) as usize;
        if self.verdicts[slot].0 != pair {
            self.verdicts[slot] = (pair, self.judge(pair));
        }
        match self.verdicts[slot].1 {
            Verdict::Always(winner) => Some(winner),
            Verdict::IfLevel(winner) => are_level.then_some(winner),
            Verdict::Never => None,
        }
    }

    /// Applies the rule to the fragments of one pixel, which are in order and stay so. Returns how many remain, at
    /// the start of the list.
    ///
    /// A pane that is stored twice, wound both ways, is one pane: only the side that faces the eye is blended. Faces
    /// that coincide and face the same way are layers of paint, with the lower number on top.
    pub fn settle(&mut self, fragments: &mut [Fragment]) -> usize {
        let (mut kept, mut next) = (0, 0);
        while let Some(&first) = fragments.get(next) {
            let mut best = first.triangle();
            let mut end = next + 1;
            while let Some(better) =
                fragments.get(end).and_then(|it| self.winner(best, it.triangle(), false))
            {
                (best, end) = (better, end + 1);
            }
            for place in next..end {
                let it = fragments[place];
                if it.triangle() == best
                    || self.ties.shows_back(it.triangle()) == self.ties.shows_back(best)
                {
                    let pixel = (it.x() as u16, it.y() as u16);
                    fragments[kept] =
                        Fragment::new(pixel, it.triangle(), first.depth(), it.opacity());
                    kept += 1;
                }
            }
            next = end;
        }
        fragments[..kept].sort_by(Fragment::order);
        kept
    }

    #[inline(never)]
    fn judge(&self, [a, b]: [u32; 2]) -> Verdict {
        let pair = self.scene.triangle(a).zip(self.scene.triangle(b));
        let Some((first, second)) = pair.filter(|_| a != b) else {
            return Verdict::Never;
        };
        let share_a_corner = || {
            std::ptr::eq(first.instance(), second.instance())
                && first.in_mesh().0.iter().any(|corner| second.in_mesh().0.contains(corner))
        };
        match self.ties.winner(a, b) {
            Some(winner) => Verdict::Always(winner),
            None if share_a_corner() => {
                Verdict::IfLevel(if self.ties.precedes(a, b) { a } else { b })
            }
            None => Verdict::Never,
        }
    }
}
