//! Union–find over the numbers from 0.

/// Union–find. A set is named by its lowest member, its *root*, so the order of joining leaves no trace.
#[derive(Clone, Debug, Default)]
pub struct DisjointSets {
    parents: Vec<u32>,
}

impl DisjointSets {
    /// So many sets of one member each.
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count as u32).collect() }
    }

    /// Starts again, in the same memory.
    #[inline]
    pub fn reset(&mut self, count: usize) {
        self.parents.clear();
        self.parents.extend(0..count as u32);
    }

    /// Makes one set of these members' sets.
    #[inline]
    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.parents[a.max(b)] = a.min(b) as u32;
    }

    /// As two [joins](Self::join), but quicker where the members are together already.
    #[inline]
    pub fn join_three(&mut self, members: [usize; 3]) {
        let [a, b, c] =
            [self.parents[members[0]], self.parents[members[1]], self.parents[members[2]]];
        if (a != b) | (b != c) {
            let roots = [self.root(a as usize), self.root(b as usize), self.root(c as usize)];
            let lowest = roots[0].min(roots[1]).min(roots[2]) as u32;
            for member in roots.into_iter().chain(members) {
                self.parents[member] = lowest;
            }
        }
    }

    /// The lowest member of this one's set.
    #[inline]
    pub fn root(&mut self, mut member: usize) -> usize {
        while self.parents[member] as usize != member {
            self.parents[member] = self.parents[self.parents[member] as usize];
            member = self.parents[member] as usize;
        }
        member
    }

    /// The root of each member.
    pub fn into_roots(mut self) -> Vec<u32> {
        // A parent is never higher than its child, so it has its root already.
        for member in 0..self.parents.len() {
            self.parents[member] = self.parents[self.parents[member] as usize];
        }
        self.parents
    }
}
