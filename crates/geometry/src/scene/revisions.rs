//! Keys for caches, one for each aspect of a scene that can change by itself.

use std::sync::atomic::{AtomicU64, Ordering};

use super::Scene;

#[derive(Clone, Copy)]
pub(super) enum Aspect {
    Geometry,
    Poses,
    Materials,
}

impl Aspect {
    pub(super) const ALL: &[Self] = &[Self::Geometry, Self::Poses, Self::Materials];
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Revisions {
    whole: u64,
    of_aspects: [u64; 3],
}

impl Revisions {
    /// Gives the whole and these aspects a number that no scene has had.
    pub(super) fn revise(&mut self, aspects: &[Aspect]) {
        static LATEST: AtomicU64 = AtomicU64::new(0);
        self.whole = LATEST.fetch_add(1, Ordering::Relaxed) + 1;
        for &aspect in aspects {
            self.of_aspects[aspect as usize] = self.whole;
        }
    }
}

impl Scene {
    /// A key for caches. Within a process, two scenes with the same revision have the same content.
    pub fn revision(&self) -> u64 {
        self.revisions.whole
    }

    /// A [revision](Self::revision) of only the meshes, and of which mesh and object each instance has. While it
    /// stays, so do the numbers of instances and triangles.
    pub fn geometry_revision(&self) -> u64 {
        self.revisions.of_aspects[Aspect::Geometry as usize]
    }

    /// A [revision](Self::revision) of only the instances' transforms, and of which are shown.
    pub fn pose_revision(&self) -> u64 {
        self.revisions.of_aspects[Aspect::Poses as usize]
    }

    /// A [revision](Self::revision) of only the materials, and of which one each triangle has.
    pub fn material_revision(&self) -> u64 {
        self.revisions.of_aspects[Aspect::Materials as usize]
    }
}
