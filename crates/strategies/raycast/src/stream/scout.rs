//! Lists the triangles that a stream of rays may hit, in `f32` alone.

use hither_kit::base::Bits;
use hither_kit::simd::{Level, dispatch};
use hither_stage::geometry::glam::DVec2;
use smallvec::SmallVec;

use super::axes::vector;
use super::descent::{Descent, Ticket, sides};
use super::hit::to_ray_space;
use super::prefetch_both_ends;
use super::probe::{Hope, Probe};
use super::rays::{Chosen, Stream};
use super::suspects::{Sighting, Suspect, look};
use crate::Bvh;
use crate::instances::Placed;
use crate::packet::{Beam, Walk};
use crate::tree::{LocalSpace, WIDTH};
use crate::triangles::TriangleTree;

/// A stream of several rays gives up past so many suspects for each, which bounds its memory.
const MOST_SUSPECTS_FOR_A_RAY: usize = 64;

/// Rays are prefetched this far ahead of the one that is aimed.
const AHEAD: usize = 16;

/// From this many probes on, it pays to take the root of an instance's tree into the world.
const LEAST_SIFTED: usize = 12;

/// There are too many suspects.
pub(super) struct Overflow;

/// The lists are long enough for a single ray without the heap, unless it passes through dozens of faces that all
/// matter.
pub(super) struct Scout<'s> {
    bvh: &'s Bvh,
    level: Level,
    /// For each ray, the distance up to which every triangle that it hits is among the suspects. It is infinite
    /// unless a hope has cut the ray short.
    pub(super) reaches: SmallVec<[f64; 1]>,
    pub(super) suspects: SmallVec<[Suspect; 32]>,
    pub(super) tests: u64,
    most_suspects: usize,
    /// For a tree of triangles.
    probes: SmallVec<[Probe; 1]>,
    descent: Descent,
    sightings: SmallVec<[Sighting; 32]>,
}

impl<'s> Scout<'s> {
    #[inline(always)]
    pub(super) fn new(bvh: &'s Bvh, level: Level) -> Self {
        Self {
            bvh,
            level,
            reaches: SmallVec::new(),
            suspects: SmallVec::new(),
            tests: 0,
            most_suspects: 0,
            probes: SmallVec::new(),
            descent: Descent::default(),
            sightings: SmallVec::new(),
        }
    }

    pub(super) fn run(&mut self, stream: Stream, hope: Hope) -> Result<(), Overflow> {
        self.suspects.clear();
        self.most_suspects = if stream.indices.len() > 1 {
            stream.indices.len() * MOST_SUSPECTS_FOR_A_RAY
        } else {
            usize::MAX
        };
        self.reaches.clear();
        self.reaches.resize(stream.indices.len(), f64::INFINITY);
        let (bvh, all) = (self.bvh, Chosen::All(stream.indices.len()));
        if let Some(merged) = &bvh.merged {
            self.aim(stream, all, &merged.triangles.space, None);
            self.run_through(&merged.triangles, 0, hope)?;
            for suspect in &mut self.suspects {
                (suspect.instance, suspect.index) = merged.owner_of(suspect.index);
            }
        }
        match bvh.instances.leaves.as_slice() {
            [] => Ok(()),
            [only] => self.run_through_instance(stream, all, only, hope),
            _ => self.run_through_instances(stream, hope),
        }
    }

    fn run_through_instances(&mut self, stream: Stream, hope: Hope) -> Result<(), Overflow> {
        let top = &self.bvh.instances;
        self.aim(stream, Chosen::All(stream.indices.len()), &top.space, None);
        let mut probes = std::mem::take(&mut self.probes);
        let mut descent = Descent::default();
        descent.start(&probes, hope);
        let mut chosen = SmallVec::<[u32; 1]>::new();
        let tree = (top.tree.nodes(), top.leaves.as_slice());
        while let Some((leaf, tickets)) =
            dispatch!(self.level, simd => descent.next_leaf(simd, tree, &probes))
        {
            self.choose(&top.leaves[leaf], tickets, &probes, &mut chosen);
            self.run_through_instance(stream, Chosen::Only(&chosen), &top.leaves[leaf], hope)?;
            for &ticket in tickets {
                let probe = &mut probes[Ticket(ticket).probe()];
                probe.shorten(self.reaches[probe.place() as usize]);
            }
        }
        self.probes = probes;
        Ok(())
    }

    /// Lists the places of the probes that go into an instance. Where they are many, those that meet no box of its root
    /// are left out, which takes far less than aiming them anew.
    fn choose(
        &self,
        placed: &Placed,
        tickets: &[u32],
        probes: &[Probe],
        chosen: &mut SmallVec<[u32; 1]>,
    ) {
        let mut own = tickets.iter().map(|&it| &probes[Ticket(it).probe()]).peekable();
        let root = (tickets.len() >= LEAST_SIFTED)
            .then(|| self.bvh.instances.root_of(placed, self.bvh.scene()));
        chosen.clear();
        let (Some(Some(root)), Some(first)) = (root, own.peek()) else {
            return chosen.extend(own.map(Probe::place));
        };
        // Those that reach a leaf together run into one octant.
        let octant = first.octant() as usize;
        chosen.resize(tickets.len(), 0);
        let (places, mut count) = (chosen.as_mut_slice(), 0);
        dispatch!(self.level, simd => {
            let (entries, exits) = sides(simd, &root, octant);
            for probe in own {
                places[count] = probe.place();
                count += usize::from(probe.meets_boxes(entries, exits) != 0);
            }
        });
        chosen.truncate(count);
    }

    fn run_through_instance(
        &mut self,
        stream: Stream,
        chosen: Chosen,
        placed: &Placed,
        hope: Hope,
    ) -> Result<(), Overflow> {
        if placed.inverse.is_none() {
            let mut places = (0..chosen.len()).map(|turn| chosen.place(turn));
            return places.try_for_each(|place| self.run_through_flat(stream, place, placed));
        }
        self.aim(stream, chosen, &placed.triangles.space, Some(placed));
        self.run_through(&placed.triangles, placed.index as u32, hope)
    }

    /// Makes the probes of all the rays or of some, in the world or in an instance's mesh.
    #[inline(never)]
    fn aim(&mut self, stream: Stream, chosen: Chosen, space: &LocalSpace, placed: Option<&Placed>) {
        let instances = self.bvh.scene().instances();
        let into_mesh = placed.and_then(|it| {
            Some((it.inverse.as_ref()?, instances[it.index].transform().translation))
        });
        self.probes.resize(chosen.len(), Probe::NONE);
        let (probes, reaches) = (self.probes.as_mut_slice(), self.reaches.as_slice());
        dispatch!(self.level, simd => for (turn, probe) in probes.iter_mut().enumerate() {
            let ahead = chosen.place((turn + AHEAD).min(chosen.len() - 1));
            prefetch_both_ends(stream.rays, stream.index_at(ahead));
            let place = chosen.place(turn);
            let ray = &stream.rays[stream.index_at(place)];
            let (line, condition) = match into_mesh {
                Some((inverse, translation)) => {
                    ([inverse.times(simd, ray.origin() - translation), inverse.times(simd, ray.direction())], inverse.condition)
                }
                None => ([vector(simd, ray.origin()), vector(simd, ray.direction())], 1.0),
            };
            let ((near, far), reach) = (ray.distances().into_inner(), reaches[place as usize]);
            probe.aim(place, space, line, (near, if reach < far { reach } else { far }), (condition, ray.clearance()));
        });
    }

    #[inline(never)]
    fn run_through(
        &mut self,
        triangles: &TriangleTree,
        instance: u32,
        hope: Hope,
    ) -> Result<(), Overflow> {
        let Self { descent, sightings, suspects, tests, .. } = self;
        let probes = self.probes.as_mut_slice();
        let tree = (triangles.tree.nodes(), triangles.leaves.as_slice());
        let allowed = self.most_suspects.saturating_sub(suspects.len());
        descent.start(probes, hope);
        sightings.clear();
        dispatch!(self.level, simd => {
            while let Some((leaf, tickets)) = descent.next_leaf(simd, tree, probes) {
                look(simd, &triangles.leaves[leaf], tickets, probes, hope, #[inline(always)] |it| sightings.push(it));
                *tests += (tickets.len() * WIDTH) as u64;
                if sightings.len() > allowed {
                    return Err(Overflow);
                }
            }
            Ok(())
        })?;

        let reaches = self.reaches.as_mut_slice();
        let mut kept = suspects.len();
        suspects.resize(kept + sightings.len(), Suspect { place: 0, instance, index: 0 });
        let room = suspects.as_mut_slice();
        for &Sighting { probe, id, nearest } in &*sightings {
            let probe = &probes[probe as usize];
            if let Some(reach) = probe.reach() {
                reaches[probe.place() as usize] = reach;
            }
            room[kept] = Suspect { place: probe.place(), instance, index: id };
            kept += usize::from(probe.may_need(nearest));
        }
        suspects.truncate(kept);
        Ok(())
    }

    /// No ray can be taken into a mesh that is squashed flat, but a beam's planes can.
    #[cold]
    fn run_through_flat(
        &mut self,
        stream: Stream,
        place: u32,
        placed: &Placed,
    ) -> Result<(), Overflow> {
        let ray = &stream.rays[stream.index_at(place)];
        let reach = ray.distances().end().min(self.reaches[place as usize]);
        let triangles = &*placed.triangles;
        let transform = self.bvh.scene().instances()[placed.index].transform();
        dispatch!(Level::baseline(), simd => {
            let matrix = to_ray_space(simd, ray, transform);
            let beam = Beam::new(&matrix, &triangles.space, [DVec2::ZERO; 2], *ray.distances().start());
            let mut walk = Walk::new(&triangles.tree, &beam);
            while let Some(leaf) = walk.next(simd, reach) {
                let leaf = &triangles.leaves[leaf];
                for lane in Bits(beam.meets_triangles(simd, leaf, reach)) {
                    self.suspects.push(Suspect { place, instance: placed.index as u32, index: leaf.ids[lane] });
                }
            }
        });
        if self.suspects.len() > self.most_suspects { Err(Overflow) } else { Ok(()) }
    }
}
