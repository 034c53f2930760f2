//! Finds the clusters that meet a box.

use crate::Aabb;

/// Boxes round ever longer runs of clusters. Those that are close in a mesh's list are close in space, so
/// nothing needs sorting.
pub(super) struct ClusterTree {
    /// From the clusters' own boxes up to the root.
    levels: Vec<Vec<Aabb>>,
}

const BRANCHES: usize = 4;

impl ClusterTree {
    pub(super) fn new(boxes: Vec<Aabb>) -> Self {
        let mut levels = vec![boxes];
        while let Some(top) = levels.last().filter(|it| it.len() > 1) {
            let union = |run: &[Aabb]| run.iter().copied().fold(Aabb::EMPTY, Aabb::union);
            levels.push(top.chunks(BRANCHES).map(union).collect());
        }
        Self { levels }
    }

    pub(super) fn bounds_of(&self, cluster: usize) -> &Aabb {
        &self.levels[0][cluster]
    }

    pub(super) fn meeting(&self, bounds: Aabb) -> impl Iterator<Item = usize> {
        let mut pending = vec![(self.levels.len() - 1, 0)];
        std::iter::from_fn(move || {
            loop {
                let (level, index) = pending.pop()?;
                if !self.levels[level].get(index).is_some_and(|it| it.meets(&bounds)) {
                    continue;
                }
                if level == 0 {
                    return Some(index);
                }
                pending.extend((0..BRANCHES).map(|branch| (level - 1, index * BRANCHES + branch)));
            }
        })
    }
}
