//! Carries the count from a few seeds along the edges that are connected to them.

use hither_kit::threads;
use hither_stage::geometry::glam::DVec3;

use crate::changes::Changes;
use crate::seed::Seed;

/// The count at the start of each edge.
///
/// An edge that no count has reached gets a seed, which `seed_at` finds from its index and a share of
/// the way along it. No count is carried into or out of an edge that is ambiguous.
pub(crate) fn counts_at_starts(
    ends_of: impl Fn(usize) -> [DVec3; 2] + Sync,
    changes: &[Changes],
    mut seed_at: impl FnMut(usize, f64) -> Seed,
) -> Vec<i32> {
    let next_at_joint = rings_of_ends(2 * changes.len(), |end| ends_of(end / 2)[end % 2]);
    let (mut counts, mut reached) = (vec![None; changes.len()], Vec::new());
    for first in 0..changes.len() {
        if counts[first].is_some() {
            continue;
        }
        let (mut share, mut seed) = (0.0, Seed::default());
        for calm in changes[first].calm_shares() {
            (share, seed) = (calm, seed_at(first, calm));
            if !seed.is_ambiguous {
                break;
            }
        }
        let at_start = seed.count - changes[first].up_to(share);
        counts[first] = Some(at_start);
        if !seed.is_ambiguous && !changes[first].is_ambiguous {
            reached.extend([
                (2 * first, at_start),
                (2 * first + 1, at_start + changes[first].up_to(1.0)),
            ]);
        }
        // Each end hands its count on to the next at its joint, and that edge carries it across.
        while let Some((end, count)) = reached.pop() {
            let end = next_at_joint[end];
            let (edge, is_start) = (end / 2, end.is_multiple_of(2));
            if counts[edge].is_none() && !changes[edge].is_ambiguous {
                let change = changes[edge].up_to(1.0);
                let across = if is_start { count + change } else { count - change };
                counts[edge] = Some(if is_start { count } else { across });
                reached.extend([(end ^ 1, across), (end, count)]);
            }
        }
    }
    counts.into_iter().flatten().collect()
}

/// Links the ends that are at exactly one point in a ring, and gives each one's successor.
fn rings_of_ends(count: usize, point_of: impl Fn(usize) -> DVec3 + Sync) -> Vec<usize> {
    let place = |end: usize| point_of(end).to_array().map(f64::to_bits);
    // The x alone settles most comparisons, in half the memory of the whole place.
    let mut by_place: Vec<_> = (0..count).map(|end| (place(end)[0], end)).collect();
    let order = |a: &(u64, usize), b: &(u64, usize)| {
        a.0.cmp(&b.0).then_with(|| place(a.1).cmp(&place(b.1)))
    };
    threads::sort_by(&mut by_place, order);
    let mut next = vec![0; count];
    for joint in by_place.chunk_by(|a, b| order(a, b).is_eq()) {
        for (end, successor) in joint.iter().zip(joint.iter().cycle().skip(1)) {
            next[end.1] = successor.1;
        }
    }
    next
}

#[cfg(test)]
mod tests {
    use super::{Changes, DVec3, Seed, counts_at_starts};

    /// Four edges in a row, the third of them backwards. The true count is the x coordinate.
    fn counts(second: Changes, is_first_seed_wrong: bool) -> (Vec<i32>, usize) {
        let edges = [[0.0, 1.0], [1.0, 2.0], [3.0, 2.0], [3.0, 4.0]];
        let step = |by| Changes { steps: vec![(0.75, by)], is_ambiguous: false };
        let mut seeds = 0;
        let seed_at = |edge: usize, _| {
            seeds += 1;
            let is_ambiguous = is_first_seed_wrong && edge == 0;
            Seed { count: if is_ambiguous { 9 } else { edges[edge][0] as i32 }, is_ambiguous }
        };
        let ends_of = |edge: usize| edges[edge].map(|x| DVec3::X * x);
        (counts_at_starts(ends_of, &[step(1), second, step(-1), step(1)], seed_at), seeds)
    }

    #[test]
    fn one_seed_serves_all_connected_edges() {
        let second = Changes { steps: vec![(0.75, 1)], is_ambiguous: false };
        assert_eq!(counts(second, false), (vec![0, 1, 3, 3], 1));
    }

    #[test]
    fn an_edge_that_has_missed_a_step_spreads_no_error() {
        let second = Changes { steps: Vec::new(), is_ambiguous: true };
        assert_eq!(counts(second, false), (vec![0, 1, 3, 3], 3));
    }

    #[test]
    fn nor_does_a_doubtful_seed() {
        let second = Changes { steps: vec![(0.75, 1)], is_ambiguous: false };
        assert_eq!(counts(second, true), (vec![9, 1, 3, 3], 4));
    }
}
