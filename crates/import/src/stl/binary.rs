//! Binary STL: 80 bytes of comment, a count, and 50 bytes for each triangle.

use std::mem::take;

use hither_geometry::glam::{DVec3, Vec3};
use hither_geometry::weld::Welder;
use hither_geometry::{Mesh, Scene};

use super::COLOURS;
use crate::context::Context;
use crate::error::{Error, Location, Result};
use crate::input::Input;
use crate::jobs::{self, Job};

const COMMENT: usize = 80;
const HEADER: usize = COMMENT + 4;
/// A normal and three corners of three floats each, and two spare bytes.
const RECORD: usize = 50;

/// So many triangles are welded among themselves first, in the cache and on any thread. In most files that
/// leaves a quarter of their corners for the one large table.
const BATCH: usize = 1024;

/// So many batches are read at a time.
const BATCHES: usize = 16;

/// The distinct positions, and the triangles between them.
type Batch = (Vec<DVec3>, Vec<[u32; 3]>);

pub(super) fn read(mut input: Input<'_>, context: &mut Context<'_>) -> Result<Scene> {
    // Materialise's programs give a colour for the whole in the comment.
    let mut has_colours = memchr::memmem::find(&input.take::<COMMENT>()?, b"COLOR=").is_some();
    let count = triangle_count(&mut input, context)?;
    context.limits.check_triangles(count)?;

    // A closed surface has about half as many vertices as triangles.
    let mut welder = Welder::with_capacity(count as usize / 2);
    let mut triangles = Vec::with_capacity(count as usize);
    let mut add = |batches: Vec<Batch>| {
        for (positions, local) in batches {
            let vertices: Vec<_> = positions.into_iter().map(|it| welder.vertex_at(it)).collect();
            let vertex = |corner: u32| vertices[corner as usize];
            triangles.extend(local.into_iter().map(|[a, b, c]| [vertex(a), vertex(b), vertex(c)]));
        }
    };
    let (mut waiting, mut left) = (Vec::new(), count as usize);
    while left > 0 {
        let length = left.min(BATCHES * BATCH);
        let (records, _) = input.take_many(length * RECORD)?.as_chunks();
        has_colours = has_colours || records.iter().any(is_coloured);
        let mut welded = vec![Batch::default(); length.div_ceil(BATCH)];
        let mut jobs: Vec<Job<'_>> = vec![Box::new(|| add(take(&mut waiting)))];
        for (batch, records) in welded.iter_mut().zip(records.chunks(BATCH)) {
            jobs.push(Box::new(move || *batch = weld(records)));
        }
        jobs::run_all(jobs);
        waiting = welded;
        left -= length;
    }
    add(waiting);
    if has_colours {
        context.warnings.leave_out(COLOURS);
    }
    if input.remaining() >= RECORD as u64 {
        context.warnings.add(format_args!(
            "{} bytes after the {count} triangles that the header counts are ignored",
            input.remaining()
        ));
    }

    let mut scene = Scene::new();
    scene.add(context.default_name, Mesh::new(welder.into_positions(), triangles)?)?;
    Ok(scene)
}

/// Whether the spare bytes have the bit that marks a colour. Alone, or with all the others, it is a filler.
fn is_coloured(record: &[u8; RECORD]) -> bool {
    (0x8001..0xffff).contains(&u16::from_le_bytes([record[RECORD - 2], record[RECORD - 1]]))
}

fn weld(records: &[[u8; RECORD]]) -> Batch {
    let (mut welder, mut triangles) =
        (Welder::with_capacity(2 * records.len()), Vec::with_capacity(records.len()));
    for record in records {
        let (floats, mut corners) = (record.as_chunks().0, [0; 3]);
        for (corner, &[x, y, z]) in corners.iter_mut().zip(floats[3..].as_chunks().0) {
            let position =
                Vec3::new(f32::from_le_bytes(x), f32::from_le_bytes(y), f32::from_le_bytes(z));
            *corner = welder.vertex_at(position.as_dvec3());
        }
        triangles.push(corners);
    }
    (welder.into_positions(), triangles)
}

fn triangle_count(input: &mut Input<'_>, context: &mut Context<'_>) -> Result<u64> {
    let promised = u64::from(u32::from_le_bytes(input.take()?));
    let held = input.remaining() / RECORD as u64;
    if promised > held {
        let cause = format!("the header promises {promised} triangles, but the file holds {held}");
        return Err(Error::truncated(cause).at(Location::Offset(COMMENT as u64)));
    }
    // A program that writes to a pipe cannot go back to fill in the count.
    if promised == 0 && held > 0 && input.remaining().is_multiple_of(RECORD as u64) {
        context.warnings.add(format_args!("the header counts no triangles, but {held} follow"));
        return Ok(held);
    }
    Ok(promised)
}

/// Whether the file is just as long as its count says, which hardly happens by chance.
pub(crate) fn has_exact_length(input: &Input<'_>) -> bool {
    promised_length(input) == Some(input.remaining())
}

/// Whether the file is as long as its count says, but for a little padding.
pub(crate) fn is_plausible(input: &Input<'_>) -> bool {
    promised_length(input).is_some_and(|length| {
        length > HEADER as u64 && (length..2 * length).contains(&input.remaining())
    })
}

fn promised_length(input: &Input<'_>) -> Option<u64> {
    let count = u32::from_le_bytes(*input.peek().get(COMMENT..)?.first_chunk()?);
    Some(HEADER as u64 + RECORD as u64 * u64::from(count))
}
