//! The triangles that may still be seen, in groups.

use std::sync::OnceLock;

use hither_geometry::{Instance, ObjectId, Plane, Scene};

use crate::listing::Listing;
use crate::{Candidate, Frame};

/// Which of the scene's triangles are still candidates, cluster by cluster. Every pipeline starts
/// from the whole scene, and the culling stages thin it out. The clusters of one instance are
/// next to each other.
#[derive(Debug)]
pub struct Clusters<'f> {
    scene: &'f Scene,
    listing: &'f Listing,
    candidates: OnceLock<Vec<Candidate<'f>>>,
    cuts: &'f [Plane],
    is_whole: bool,
}

impl<'f> Clusters<'f> {
    /// Every finite triangle of the frame's scene that is shown, seen from both sides.
    pub fn all(frame: &mut Frame<'f>) -> Self {
        let clusters = Self::on_demand(frame);
        clusters.candidates();
        frame.collect_listing();
        clusters
    }

    /// As [`all`](Self::all), but no cluster is built or listed until a stage asks for the
    /// [candidates](Self::candidates) or takes some away. One that can work from the [whole](Self::is_whole)
    /// scene saves that work by not asking.
    pub fn on_demand(frame: &Frame<'f>) -> Self {
        let (scene, listing) = (frame.scene(), frame.listing());
        Self { scene, listing, candidates: OnceLock::new(), cuts: &[], is_whole: true }
    }

    /// Whether no stage has had the chance to take anything away.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// A copy, for a pipeline that branches or for [another view](Frame::other_view).
    #[must_use]
    pub fn copied<'o>(&self, frame: &Frame<'o>) -> Clusters<'o>
    where
        'f: 'o,
    {
        let Self { scene, cuts, is_whole, .. } = *self;
        let copy =
            |listed: &Vec<Candidate<'f>>| OnceLock::<Vec<Candidate<'o>>>::from(listed.clone());
        let candidates = self.candidates.get().map(copy).unwrap_or_default();
        Clusters { scene, listing: frame.listing(), candidates, cuts, is_whole }
    }

    /// What remains of each object, in the order of their ids. One of which nothing remains is left out.
    pub fn by_object(&self) -> Vec<(ObjectId, Self)> {
        let object_of = |candidate: &Candidate| candidate.instance().object();
        let mut candidates = self.candidates().to_vec();
        candidates.sort_by_key(object_of);
        let alone = |own: &[Candidate<'f>]| {
            (object_of(&own[0]), Self { candidates: own.to_vec().into(), is_whole: false, ..*self })
        };
        candidates.chunk_by(|a, b| object_of(a) == object_of(b)).map(alone).collect()
    }

    /// The remaining clusters.
    #[inline]
    pub fn candidates(&self) -> &[Candidate<'f>] {
        // Not `get_or_init` alone: while the list waits for its parallel parts, this thread may pick up a task
        // that asks for it too, and would then wait for itself.
        self.candidates.get().unwrap_or_else(|| {
            let listed = self.listing.list(self.scene);
            self.candidates.get_or_init(|| listed)
        })
    }

    /// How many triangles remain.
    pub fn triangle_count(&self) -> usize {
        self.candidates().iter().map(Candidate::triangle_count).sum()
    }

    /// Takes away what lies behind any of some planes in the world. Clusters that are wholly behind
    /// one are dropped, and those that cross one have it added to their [cuts](Candidate::cuts).
    pub fn cut(&mut self, frame: &Frame<'f>, planes: &[Plane]) {
        let kept = |all: &[Plane]| &*frame.arena().alloc_slice_copy(all);
        self.cuts = kept(&[self.cuts, planes].concat());
        let mut crossed = Vec::new();
        self.retain(|candidate| {
            let bounds = candidate.bounds();
            crossed.clear();
            crossed.extend(candidate.cuts());
            crossed.extend(planes.iter().filter(|it| *it.distances_of_box(&bounds).start() < 0.0));
            let remains =
                crossed.iter().all(|it: &Plane| *it.distances_of_box(&bounds).end() >= 0.0);
            if remains {
                candidate.set_cuts(kept(&crossed));
            }
            remains
        });
    }

    /// Every plane that the scene has been [cut](Self::cut) by.
    pub fn cuts(&self) -> &'f [Plane] {
        self.cuts
    }

    /// Keeps the clusters for which `keep` says so and that it leaves a triangle in. Returns how
    /// many it dropped.
    pub fn retain(&mut self, mut keep: impl FnMut(&mut Candidate<'f>) -> bool) -> usize {
        self.retain_by_instance(|_| (), |(), candidate| keep(candidate))
    }

    /// As [`retain`](Self::retain), but `keep` also gets what `set_up` made of the cluster's
    /// instance, such as the eye in its coordinates. `set_up` is called once for each instance.
    pub fn retain_by_instance<Context>(
        &mut self,
        mut set_up: impl FnMut(&'f Instance) -> Context,
        mut keep: impl FnMut(&Context, &mut Candidate<'f>) -> bool,
    ) -> usize {
        self.is_whole = false;
        let mut all = self.candidates.take().unwrap_or_else(|| self.listing.list(self.scene));
        let (mut next, mut kept) = (0, 0);
        while let Some(instance) = all.get(next).map(Candidate::instance) {
            let context = set_up(instance);
            while all.get(next).is_some_and(|it| std::ptr::eq(it.instance(), instance)) {
                if keep(&context, &mut all[next]) && all[next].slots() != 0 {
                    all[kept] = all[next];
                    kept += 1;
                }
                next += 1;
            }
        }
        all.truncate(kept);
        self.candidates = all.into();
        next - kept
    }
}
