//! The codec for vertices, which stores each element as its difference from the one before.
//!
//! Elements come in blocks. Within a block, each byte position has a plane of its own, so that high bytes,
//! which seldom change, stand together. A plane is packed in groups of 16 bytes, each with as few bits as
//! most of them need. Four planes make a channel, which says how its differences are taken. The first
//! element's predecessor and the channels' modes stand at the stream's end.

use super::stream::{Fault, Result, Stream, Version};

const GROUP: usize = 16;
const CHANNEL: usize = 4;
const LONGEST_ELEMENT: usize = 256;
const MOST_ELEMENTS_IN_BLOCK: usize = 256;
const MOST_BYTES_IN_BLOCK: usize = 8192;

type Plane = [u8; MOST_ELEMENTS_IN_BLOCK];

pub(super) fn allows(stride: usize) -> bool {
    (1..=LONGEST_ELEMENT).contains(&stride) && stride.is_multiple_of(CHANNEL)
}

pub(super) fn decode(stream: &[u8], stride: usize, elements: &mut [u8]) -> Result<()> {
    let (mut stream, version) = Stream::open(stream, 0xa)?;
    let channel_count = stride / CHANNEL;
    let (mode_count, shortest_tail) = match version {
        Version::Zero => (0, 32_usize),
        Version::One => (channel_count, 24),
    };
    let modes = stream.take_from_end(mode_count)?;
    let mut latest = stream.take_from_end(stride)?.as_chunks::<CHANNEL>().0.to_vec();
    stream.take_from_end(shortest_tail.saturating_sub(stride + mode_count))?;

    let block_length = (MOST_BYTES_IN_BLOCK / stride / GROUP * GROUP).min(MOST_ELEMENTS_IN_BLOCK);
    let mut planes = [[0; MOST_ELEMENTS_IN_BLOCK]; CHANNEL];
    for block in elements.as_chunks_mut().0.chunks_mut(block_length * channel_count) {
        let count = block.len() / channel_count;
        let controls = stream.take(mode_count)?;
        for (channel, latest) in latest.iter_mut().enumerate() {
            for (position, plane) in planes.iter_mut().enumerate() {
                let control = controls.get(channel).map(|&four| two_bits(four, position));
                read_plane(&mut stream, control, count, plane)?;
            }
            let mode = modes.get(channel).copied().unwrap_or(0);
            *latest = add_up(&planes, mode, *latest, &mut block[channel..], channel_count)?;
        }
    }
    stream.finish()
}

fn two_bits(four: u8, place: usize) -> usize {
    usize::from(four >> (2 * place) & 3)
}

/// Only version 1 has a `control`.
fn read_plane(
    stream: &mut Stream<'_>,
    control: Option<usize>,
    count: usize,
    plane: &mut Plane,
) -> Result<()> {
    let widths = match control {
        None => [0, 2, 4, 8],
        Some(0) => [0, 1, 2, 4],
        Some(1) => [1, 2, 4, 8],
        Some(2) => {
            plane.fill(0);
            return Ok(());
        }
        Some(_) => {
            plane[..count].copy_from_slice(stream.take(count)?);
            return Ok(());
        }
    };
    let groups = &mut plane.as_chunks_mut().0[..count.div_ceil(GROUP)];
    let choices = stream.take(groups.len().div_ceil(4))?;
    for (index, group) in groups.iter_mut().enumerate() {
        match widths[two_bits(choices[index / 4], index % 4)] {
            0 => *group = [0; GROUP],
            1 => read_group::<1>(stream, group)?,
            2 => read_group::<2>(stream, group)?,
            4 => read_group::<4>(stream, group)?,
            _ => group.copy_from_slice(stream.take(GROUP)?),
        }
    }
    Ok(())
}

/// A value whose bits are all set stands for a whole byte, which follows the packed ones.
#[inline]
fn read_group<const BITS: usize>(stream: &mut Stream<'_>, group: &mut [u8; GROUP]) -> Result<()> {
    let sentinel = (1 << BITS) - 1;
    let packed = stream.take(GROUP * BITS / 8)?;
    let mut escapes = 0_u32;
    for (index, value) in group.iter_mut().enumerate() {
        let bit = index * BITS;
        // Single bits count from a byte's low end, and wider values from its high end.
        let shift = if BITS == 1 { bit % 8 } else { 8 - BITS - bit % 8 };
        *value = packed[bit / 8] >> shift & sentinel;
        escapes |= u32::from(*value == sentinel) << index;
    }
    while escapes != 0 {
        group[escapes.trailing_zeros() as usize] = stream.byte()?;
        escapes &= escapes - 1;
    }
    Ok(())
}

/// Writes a channel's values into every `step`th word, and returns the last.
fn add_up(
    [first, second, third, fourth]: &[Plane; CHANNEL],
    mode: u8,
    previous: [u8; CHANNEL],
    words: &mut [[u8; CHANNEL]],
    step: usize,
) -> Result<[u8; CHANNEL]> {
    let mut differences = [0; MOST_ELEMENTS_IN_BLOCK];
    let differences = &mut differences[..words.len().div_ceil(step)];
    for (at, difference) in differences.iter_mut().enumerate() {
        *difference = u32::from_le_bytes([first[at], second[at], third[at], fourth[at]]);
    }
    let mut value = u32::from_le_bytes(previous);
    match mode & 0xf {
        0 | 1 => {
            let lane_bits = 8 << (mode & 1);
            let full_lane = (1 << lane_bits) - 1;
            let lowest = u32::MAX / full_lane;
            let highest = lowest << (lane_bits - 1);
            // Each lane has its sign in its lowest bit.
            for lanes in &mut *differences {
                *lanes = (*lanes >> 1 & !highest) ^ ((*lanes & lowest) * full_lane);
            }
            // The lanes are added without their highest bits, so that none carries into the next.
            for (at, &lanes) in differences.iter().enumerate() {
                value = ((value & !highest) + (lanes & !highest)) ^ ((value ^ lanes) & highest);
                words[at * step] = value.to_le_bytes();
            }
        }
        2 => {
            for (at, changed_bits) in differences.iter().enumerate() {
                value ^= changed_bits.rotate_right(u32::from(mode >> 4));
                words[at * step] = value.to_le_bytes();
            }
        }
        _ => return Err(Fault::STREAM),
    }
    Ok(value.to_le_bytes())
}
