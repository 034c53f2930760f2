//! Which faces are neighbours.
//!
//! Each edge is filed under its lower point, in a hash table of that point's own. So neighbours stay close
//! in memory, and the hub of a fan costs no more for each edge than any other point.

use std::hint::select_unpredictable;

use crate::Buckets;

/// A face's edge from one of its corners to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct HalfEdge(u32);

/// The other half of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Twin(u32);

/// For each half-edge, the other between the same points, if there is exactly one.
#[derive(Clone, Debug)]
pub struct Twins(Vec<[Twin; 3]>);

impl HalfEdge {
    /// The three of a face.
    #[inline]
    pub fn of_face(face: usize) -> [Self; 3] {
        let first = (face as u32) << 2;
        [Self(first), Self(first | 1), Self(first | 2)]
    }

    /// Its face.
    #[inline]
    pub fn face(self) -> usize {
        (self.0 >> 2) as usize
    }

    #[inline]
    fn side(self) -> usize {
        (self.0 & 3) as usize
    }

    /// Its face's corners, turned so that it runs from the first to the second.
    #[inline]
    pub fn turn(self, [a, b, c]: [u32; 3]) -> [u32; 3] {
        let round = [a, b, c, a, b, c];
        [round[self.side()], round[self.side() + 1], round[self.side() + 2]]
    }
}

impl Twin {
    /// It is not opposite, and its face is beyond all others.
    const NONE: Self = Self(u32::MAX - 1);

    /// The neighbour.
    #[inline]
    pub fn face(self) -> usize {
        self.half_edge().face()
    }

    /// The neighbour's half-edge.
    #[inline]
    pub fn half_edge(self) -> HalfEdge {
        HalfEdge(self.0 >> 1)
    }

    /// Whether it runs the opposite way, as it does if the two faces are wound alike.
    #[inline]
    pub fn is_opposite(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Twins {
    /// The most faces whose half-edges have numbers.
    pub const MAX_FACES: usize = (1 << 29) - 1;

    /// The twins among so many faces, up to [`MAX_FACES`](Self::MAX_FACES). `corners` gives three
    /// different points below `point_count`, or `None` for a face that is left out.
    ///
    /// # Panics
    ///
    /// If a point is out of range.
    pub fn of(
        face_count: usize,
        point_count: usize,
        corners: impl Fn(usize) -> Option<[u32; 3]>,
    ) -> Self {
        let mut starts = vec![0_u32; point_count + 1];
        for face in 0..face_count {
            let Some([a, b, c]) = corners(face) else { continue };
            starts[a.min(b) as usize] += 1;
            starts[b.min(c) as usize] += 1;
            starts[c.min(a) as usize] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            // The spare room keeps a table from filling up even if none of its edges is shared.
            let room = *start + *start / 8;
            (*start, total) = (total, total + room);
        }
        let mut pairing = Pairing {
            slots: vec![[VACANT, 0]; total as usize],
            starts,
            twins: vec![[Twin::NONE; 3]; face_count],
        };
        for face in 0..face_count {
            let Some([a, b, c]) = corners(face) else { continue };
            let [first, second, third] = HalfEdge::of_face(face);
            pairing.add(first, a, b);
            pairing.add(second, b, c);
            pairing.add(third, c, a);
        }
        Self(pairing.twins)
    }

    /// Adds the faces of another surface, so that its first has this number. Any of its own from there on
    /// are dropped, and any that are lacking before have no neighbours. All told they must be no more than [`MAX_FACES`](Self::MAX_FACES).
    pub fn append_at(&mut self, first_face: usize, other: &Self) {
        self.0.resize(first_face, [Twin::NONE; 3]);
        let shift = (first_face as u32) << 3;
        let shifted = |twin: Twin| if twin == Twin::NONE { twin } else { Twin(twin.0 + shift) };
        self.0.extend(other.0.iter().map(|twins| twins.map(shifted)));
    }

    /// How many faces there are.
    pub fn face_count(&self) -> usize {
        self.0.len()
    }

    /// The twins of a face's half-edges.
    #[inline]
    pub fn of_face(&self, face: usize) -> [Option<Twin>; 3] {
        let ([a, b, c], some) = (self.0[face], |twin| (twin != Twin::NONE).then_some(twin));
        [some(a), some(b), some(c)]
    }

    /// A face's three neighbours, if it has them and they are wound as it is.
    #[inline]
    pub fn ordinary_neighbours(&self, face: usize) -> Option<[usize; 3]> {
        let [a, b, c] = self.0[face];
        Twin(a.0 & b.0 & c.0).is_opposite().then(|| [a.face(), b.face(), c.face()])
    }

    /// The sets of faces that hang together, in the order of their lowest faces. Faces that are wound
    /// differently stay apart.
    pub fn patches(&self) -> Buckets<u32> {
        self.patches_without(Vec::new())
    }

    /// As [`patches`](Self::patches), among the faces that are not marked.
    pub fn patches_without(&self, marked: Vec<bool>) -> Buckets<u32> {
        let count = self.0.len();
        let mut is_reached = marked;
        is_reached.resize(count, false);
        // One more face, which has been reached, stands for no neighbour. It spares the loop a branch.
        is_reached.push(true);
        let mut faces = vec![0; count + 1];
        let (mut ends, mut next, mut end) = (Vec::new(), 0, 0);
        for first in 0..count {
            if std::mem::replace(&mut is_reached[first], true) {
                continue;
            }
            (faces[end], end) = (first as u32, end + 1);
            while next < end {
                for twin in self.0[faces[next] as usize] {
                    let face = select_unpredictable(twin.is_opposite(), twin.face(), count);
                    faces[end] = face as u32;
                    end += usize::from(!std::mem::replace(&mut is_reached[face], true));
                }
                next += 1;
            }
            ends.push(end);
        }
        Buckets::from_runs(faces, ends)
    }
}

/// No edge has this as its higher point.
const VACANT: u32 = 0;

/// In place of an edge's first use, once it has had a third.
const FORKED: u32 = u32::MAX;

struct Pairing {
    /// Where each point's table starts, and then the end of the last.
    starts: Vec<u32>,
    /// An edge's higher point; and its first use, above a bit that says whether that runs upwards.
    slots: Vec<[u32; 2]>,
    twins: Vec<[Twin; 3]>,
}

impl Pairing {
    #[inline(always)]
    fn add(&mut self, own: HalfEdge, from: u32, to: u32) {
        /// 2³² divided by the golden ratio.
        const MULTIPLIER: u32 = 0x9e37_79b9;
        let (lower, higher) = (from.min(to) as usize, from.max(to));
        let (start, end) = (self.starts[lower] as usize, self.starts[lower + 1] as usize);
        let share = u64::from(higher.wrapping_mul(MULTIPLIER));
        let mut slot = start + ((share * (end - start) as u64) >> 32) as usize;
        let entry = own.0 << 1 | u32::from(from < to);
        while (self.slots[slot][0] != higher) & (self.slots[slot][0] != VACANT) {
            slot = if slot + 1 == end { start } else { slot + 1 };
        }
        // Whether an edge is new cannot be predicted. A new one takes the same steps as a second use, with
        // itself for the first.
        let [known_end, known] = self.slots[slot];
        let is_new = known_end == VACANT;
        let known = select_unpredictable(is_new, entry, known);
        self.slots[slot] = [higher, known];
        if known == FORKED {
            return;
        }
        let (first, is_opposite) = (HalfEdge(known >> 1), (known ^ entry) & 1);
        let link =
            |to: HalfEdge| select_unpredictable(is_new, Twin::NONE, Twin(to.0 << 1 | is_opposite));
        let earlier = std::mem::replace(self.twin(first), link(own));
        if earlier == Twin::NONE {
            *self.twin(own) = link(first);
        } else {
            *self.twin(first) = Twin::NONE;
            *self.twin(earlier.half_edge()) = Twin::NONE;
            self.slots[slot][1] = FORKED;
        }
    }

    #[inline(always)]
    fn twin(&mut self, half_edge: HalfEdge) -> &mut Twin {
        &mut self.twins[half_edge.face()][half_edge.side()]
    }
}
