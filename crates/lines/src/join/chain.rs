//! Links pieces that meet into strokes.

use hither_kit::base::Buckets;
use hither_stage::Line;
use hither_stage::geometry::Scene;
use hither_stage::geometry::glam::DVec2;
use hither_stage::geometry::weld::first_within_reach;
use smallvec::SmallVec;

use super::Pen;
use crate::Error;
use crate::overlap::in_image;

/// Ends meet if they are within this many tolerances. A line runs on by about one past the face that
/// it pierces, and merging moves it by up to another.
const REACH: f64 = 4.0;

/// Where more ends than this meet, they are paired in groups, since all pairs in a group are tried.
const LARGEST_GROUP: usize = 8;

/// One end of a piece.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct End(usize);

/// Each stroke as the ends from which its pieces start.
pub(super) struct Strokes {
    starts: Vec<End>,
    lengths: Vec<usize>,
}

impl End {
    pub(super) fn piece(self) -> usize {
        self.0 / 2
    }

    pub(super) fn opposite(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub(super) fn position(self, pieces: &[Line]) -> DVec2 {
        in_image(&pieces[self.piece()])[self.0 % 2]
    }

    /// Its piece, turned so as to start here.
    pub(super) fn line_from(self, pieces: &[Line]) -> Line {
        let (line, ends) = (pieces[self.piece()], pieces[self.piece()].ends());
        line.with_ends([ends[self.0 % 2], ends[self.opposite().0 % 2]])
    }

    fn direction(self, pieces: &[Line]) -> DVec2 {
        (self.opposite().position(pieces) - self.position(pieces)).normalize_or_zero()
    }
}

impl Strokes {
    pub(super) fn len(&self) -> usize {
        self.lengths.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[End]> {
        let mut rest = self.starts.as_slice();
        self.lengths.iter().filter_map(move |&length| rest.split_off(..length))
    }
}

/// Moves ends that meet onto one point, and leaves out the pieces of which that leaves nothing.
pub(super) fn into_strokes(pieces: &mut [Line], scene: &Scene) -> Result<Strokes, Error> {
    let (joints, joint_count) = weld_ends(pieces);
    let pens: Vec<_> = pieces.iter().map(|it| Pen::of(it, scene)).collect::<Result<_, _>>()?;
    let mut at_joints = Buckets::new(joint_count, joints.iter().copied().zip((0..).map(End)));

    let (mut links, mut is_spent) = (vec![None; joints.len()], vec![false; pieces.len()]);
    for (joint, ends) in (0..).zip(at_joints.iter_mut()) {
        // Of the pieces between two joints, the first stays.
        let beyond = |end: &End| joints[end.opposite().0];
        ends.sort_unstable_by_key(|end| (beyond(end), *end));
        let mut previous = joint;
        for end in &*ends {
            let is_repeated = std::mem::replace(&mut previous, beyond(end)) == beyond(end);
            is_spent[end.piece()] = is_repeated || beyond(end) == joint;
        }
        let key = |end: &End| (is_spent[end.piece()], pens[end.piece()]);
        ends.sort_unstable_by_key(|end| (key(end), *end));
        for same in ends.chunk_by(|a, b| key(a) == key(b)).filter(|it| !is_spent[it[0].piece()]) {
            same.chunks(LARGEST_GROUP)
                .for_each(|group| link_straightest(group, pieces, &mut links));
        }
    }
    Ok(follow(&links, pieces, is_spent))
}

/// Returns the number of each end's joint, and how many joints there are.
fn weld_ends(pieces: &mut [Line]) -> (Vec<u32>, usize) {
    let (mut points, mut reaches) = (Vec::new(), Vec::new());
    for piece in &*pieces {
        points.extend(piece.ends().map(|end| end.with_z(0.0)));
        reaches.extend([REACH * piece.tolerance(); 2]);
    }
    let firsts = first_within_reach(&points, &reaches);
    for (piece, firsts) in pieces.iter_mut().zip(firsts.chunks(2)) {
        let moved = |end: usize| points[firsts[end] as usize].with_z(piece.ends()[end].z);
        *piece = piece.with_ends([moved(0), moved(1)]);
    }
    let (mut numbers, mut count) = (vec![0; firsts.len()], 0);
    for (end, &first) in firsts.iter().enumerate() {
        numbers[end] = count;
        count += u32::from(first as usize == end);
    }
    (firsts.iter().map(|&first| numbers[first as usize]).collect(), count as usize)
}

fn link_straightest(ends: &[End], pieces: &[Line], links: &mut [Option<End>]) {
    if let [a, b] = *ends {
        (links[a.0], links[b.0]) = (Some(b), Some(a));
        return;
    }
    let mut ends = SmallVec::<[End; LARGEST_GROUP]>::from_slice(ends);
    let bend = |&(a, b): &(End, End)| a.direction(pieces).dot(b.direction(pieces));
    loop {
        let pairs = (0..ends.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let pairs = pairs.map(|(a, b)| (ends[a], ends[b]));
        let Some((a, b)) = pairs.min_by(|a, b| bend(a).total_cmp(&bend(b))) else { return };
        (links[a.0], links[b.0]) = (Some(b), Some(a));
        ends.retain(|it| *it != a && *it != b);
    }
}

/// Open strokes start at an end without a link. What is left after them is loops.
fn follow(links: &[Option<End>], pieces: &[Line], mut is_drawn: Vec<bool>) -> Strokes {
    let mut strokes = Strokes { starts: Vec::with_capacity(pieces.len()), lengths: Vec::new() };
    let all = (0..links.len()).map(End);
    for first in all.clone().filter(|it| links[it.0].is_none()).chain(all) {
        if is_drawn[first.piece()] {
            continue;
        }
        let before = strokes.starts.len();
        let starts = std::iter::successors(Some(first), |it| links[it.opposite().0]);
        let is_new = |it: &End| !std::mem::replace(&mut is_drawn[it.piece()], true);
        strokes.starts.extend(starts.take_while(is_new));
        let stroke = &mut strokes.starts[before..];
        if links[first.0].is_some() {
            start_at_sharpest_corner(stroke, links, pieces);
        }
        strokes.lengths.push(stroke.len());
    }
    strokes
}

/// A loop that started in the middle of a straight side would have a needless point there.
fn start_at_sharpest_corner(stroke: &mut [End], links: &[Option<End>], pieces: &[Line]) {
    let sharpness =
        |end: &End| links[end.0].map_or(0.0, |it| it.direction(pieces).dot(end.direction(pieces)));
    let sharpest = stroke.iter().map(sharpness).enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
    stroke.rotate_left(sharpest.map_or(0, |it| it.0));
}
