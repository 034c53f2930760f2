//! Casts rays on one thread: deals them into streams, scouts each, and decides the suspects in `f64`.
//!
//! The scout is hopeful: it takes a triangle that is clearly hit for the end of the ray. If that hit then does not
//! count, as when a filter refuses it, the ray is scouted again to its full length.

use std::hint::select_unpredictable;

use hither_kit::prefetch;
use hither_kit::simd::{Level, dispatch};
use hither_stage::Ties;
use hither_stage::geometry::Scene;
use smallvec::SmallVec;

use super::hit::Target;
use super::probe::Hope;
use super::rays::Stream;
use super::scout::Scout;
use super::suspects::Suspect;
use super::{Filter, prefetch_both_ends};
use crate::{Bvh, Hit, Ray};

/// The most rays in a stream. Longer ones share more of each node's cost, but their probes leave the second-level
/// cache; from half to four times this, the speed is within a tenth.
const STREAM_LENGTH: usize = 4096;

/// The corners of so many triangles are fetched before the first is decided, so that their waits for memory overlap.
const FETCHED: usize = 16;

/// What is wanted of each ray, and where it goes.
pub(crate) enum Answers<'a> {
    Nearest(&'a mut [Option<Hit>]),
    Blocked(&'a mut [bool]),
}

pub(crate) struct Tracer<'t> {
    scene: &'t Scene,
    level: Level,
    scout: Scout<'t>,
    /// Hits that are not their rays' nearest, each with its ray's index.
    rivals: SmallVec<[(u32, Hit); 8]>,
    /// For each octant, the indices of the rays that wait for their stream to fill.
    waiting: [Vec<u32>; 8],
}

impl<'t> Tracer<'t> {
    #[inline(always)]
    pub(crate) fn new(bvh: &'t Bvh, level: Level) -> Self {
        Self {
            scene: bvh.scene(),
            level,
            scout: Scout::new(bvh, level),
            rivals: SmallVec::new(),
            waiting: Default::default(),
        }
    }

    /// Answers fewer than 2³² rays.
    pub(crate) fn cast(&mut self, rays: &[Ray], filter: &mut Filter, answers: &mut Answers) {
        let mut waiting = std::mem::take(&mut self.waiting);
        for (index, ray) in (0..).zip(rays) {
            answers.clear(index as usize);
            let indices = &mut waiting[ray.direction().is_negative_bitmask() as usize % 8];
            indices.push(index);
            if indices.len() == STREAM_LENGTH {
                self.cast_stream(Stream { rays, indices }, filter, answers);
                indices.clear();
            }
        }
        for indices in waiting.iter_mut().filter(|it| !it.is_empty()) {
            self.cast_stream(Stream { rays, indices }, filter, answers);
            indices.clear();
        }
        self.waiting = waiting;
    }

    /// The work so far, in tests of one ray against one triangle.
    pub(crate) fn tests(&self) -> u64 {
        self.scout.tests
    }

    pub(super) fn cast_stream(
        &mut self,
        stream: Stream,
        filter: &mut Filter,
        answers: &mut Answers,
    ) {
        let needs_no_hit = matches!(answers, Answers::Blocked(_)) && filter.is_none();
        let hope = if needs_no_hit { Hope::AnyHit } else { Hope::NearestHit };
        let mut unsure = SmallVec::<[u32; 1]>::new();
        if self.scout.run(stream, hope).is_ok() {
            if let Answers::Blocked(answers) = answers {
                for (&index, reach) in stream.indices.iter().zip(&mut self.scout.reaches) {
                    let is_blocked = *reach == f64::NEG_INFINITY;
                    answers[index as usize] = is_blocked;
                    *reach = select_unpredictable(is_blocked, f64::INFINITY, *reach);
                }
            }
            self.decide(stream, filter, answers);
            let reaches = stream.indices.iter().zip(&self.scout.reaches);
            unsure.extend(reaches.filter(|(_, reach)| **reach < f64::INFINITY).map(|(&it, _)| it));
        } else {
            unsure.extend_from_slice(stream.indices);
        }
        if !unsure.is_empty() {
            self.cast_to_the_end(Stream { indices: &unsure, ..stream }, filter, answers);
        }
    }

    fn cast_to_the_end(&mut self, stream: Stream, filter: &mut Filter, answers: &mut Answers) {
        if self.scout.run(stream, Hope::None).is_ok() {
            stream.indices.iter().for_each(|&index| answers.clear(index as usize));
            self.decide(stream, filter, answers);
        } else {
            for indices in stream.indices.chunks(1) {
                self.cast_to_the_end(Stream { indices, ..stream }, filter, answers);
            }
        }
    }

    /// The reach of a ray whose hope has come true becomes infinite.
    #[inline(never)]
    fn decide(&mut self, stream: Stream, filter: &mut Filter, answers: &mut Answers) {
        let Self { scene, rivals, scout, .. } = self;
        let reaches = scout.reaches.as_mut_slice();
        let instance_of = |suspect: &Suspect| &scene.instances()[suspect.instance as usize];
        let mut targets = [None; FETCHED];
        let mut following = scout.suspects.chunks(FETCHED).skip(1);
        for suspects in scout.suspects.chunks(FETCHED) {
            for suspect in following.next().unwrap_or_default() {
                let indices = instance_of(suspect).mesh().indices();
                prefetch(indices.as_ptr().wrapping_add(suspect.index as usize));
            }
            for (slot, suspect) in targets.iter_mut().zip(suspects) {
                let index = stream.index_at(suspect.place);
                prefetch_both_ends(stream.rays, index);
                if let Answers::Nearest(hits) = answers {
                    prefetch_both_ends(hits, index);
                }
                *slot = Target::new(instance_of(suspect), suspect.index as usize);
            }
            dispatch!(self.level, simd => for (target, suspect) in targets.iter().zip(suspects) {
                let index = stream.index_at(suspect.place);
                let ray = &stream.rays[index];
                if let Some(target) = target
                    && !answers.is_settled(index, target.number())
                    && let Some(hit) = target.hit_by(simd, ray)
                    && ray.distances().contains(&hit.distance())
                    && filter.as_mut().is_none_or(|counts| counts(index, &{ hit }))
                {
                    let needed_reach = answers.take_in(index, hit, rivals);
                    let reach = &mut reaches[suspect.place as usize];
                    if needed_reach <= *reach {
                        *reach = f64::INFINITY;
                    }
                }
            });
        }
        if let Answers::Nearest(hits) = answers {
            rivals.sort_unstable_by_key(|&(index, _)| index);
            for of_one_ray in rivals.chunk_by(|a, b| a.0 == b.0) {
                let index = of_one_ray[0].0 as usize;
                hits[index] =
                    hits[index].map(|it| winner(scene, &stream.rays[index], it, of_one_ray));
            }
            rivals.clear();
        }
    }
}

impl Answers<'_> {
    #[inline(always)]
    fn clear(&mut self, index: usize) {
        match self {
            Self::Nearest(hits) => hits[index] = None,
            Self::Blocked(answers) => answers[index] = false,
        }
    }

    /// Whether a hit on a triangle could change nothing for a ray.
    #[inline(always)]
    fn is_settled(&self, index: usize, triangle: u32) -> bool {
        match self {
            Self::Nearest(hits) => hits[index].as_ref().is_some_and(|it| it.triangle() == triangle),
            Self::Blocked(answers) => answers[index],
        }
    }

    /// Returns the distance beyond which no other hit of the ray can matter.
    #[inline(always)]
    fn take_in(&mut self, index: usize, hit: Hit, rivals: &mut SmallVec<[(u32, Hit); 8]>) -> f64 {
        let best = match self {
            Self::Nearest(hits) => &mut hits[index],
            Self::Blocked(answers) => {
                answers[index] = true;
                return f64::NEG_INFINITY;
            }
        };
        match best {
            Some(best) if best.rank() < hit.rank() => rivals.push((index as u32, hit)),
            Some(best) => rivals.push((index as u32, std::mem::replace(best, hit))),
            None => *best = Some(hit),
        }
        hit.beyond_ties()
    }
}

/// The hit that counts as nearest, whatever the order of its rivals.
fn winner(scene: &Scene, ray: &Ray, nearest: Hit, rivals: &[(u32, Hit)]) -> Hit {
    let mut winner = nearest;
    for (_, rival) in rivals.iter().filter(|(_, it)| it.distance() <= nearest.beyond_ties()) {
        if wins_tie(scene, ray, [rival, &winner, &nearest]) == Some(true) {
            winner = *rival;
        }
    }
    winner
}

/// Whether the first hit goes before the second by the rule of [`Ties`], and coincides with the third.
fn wins_tie(scene: &Scene, ray: &Ray, hits: [&Hit; 3]) -> Option<bool> {
    let [own, holder, nearest] = hits.map(|it| scene.triangle(it.triangle()));
    let (own, holder, nearest) = (own?, holder?, nearest?);
    let to_eye = (-ray.direction()).extend(0.0);
    let goes_before =
        (own.shows_back_to(to_eye), own.number()) < (holder.shows_back_to(to_eye), holder.number());
    let limit = Ties::REACH * hits[2].distance().abs() * ray.direction().length();
    Some(goes_before && own.flush_with(&nearest, limit).is_some())
}
