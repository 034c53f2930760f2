//! The codecs for indices.
//!
//! A triangle mostly shares an edge with a recent one, and its third vertex is either recent too or the
//! first that has not been used. One byte, its code, says which. What does not fit there follows the codes.

use super::stream::{Fault, Result, Stream, Version};

/// How many edges and vertices are remembered.
const RECENT: usize = 16;
/// In half of a code: the edge is none of the recent ones, or the vertex is spelt out.
const OTHER: u8 = 0xf;

pub(super) fn allows(stride: usize) -> bool {
    stride == 2 || stride == 4
}

pub(super) fn decode_triangles(stream: &[u8], stride: usize, indices: &mut [u8]) -> Result<()> {
    let (mut data, version) = Stream::open(stream, 0xe)?;
    let common_pairs = data.take_from_end(16)?;
    let codes = data.take(indices.len() / stride / 3)?;
    let mut decoder = Decoder {
        data,
        version,
        next: 0,
        last_spelt: 0,
        edges: Recent { entries: [[u32::MAX; 2]; RECENT], count: 0 },
        vertices: Recent { entries: [u32::MAX; RECENT], count: 0 },
    };
    for (&code, triangle) in codes.iter().zip(indices.chunks_exact_mut(3 * stride)) {
        match halves(code) {
            (OTHER, choice) => decoder.detached(choice, common_pairs, triangle)?,
            (edge, vertex) => decoder.on_edge(edge, vertex, triangle)?,
        }
    }
    decoder.data.finish()
}

/// Each index is a step from the latest of one of two series.
pub(super) fn decode_sequence(stream: &[u8], stride: usize, indices: &mut [u8]) -> Result<()> {
    let (mut data, _) = Stream::open(stream, 0xd)?;
    data.take_from_end(4)?;
    let mut series = [0; 2];
    for index in indices.chunks_exact_mut(stride) {
        let code = data.varint()?;
        let latest = &mut series[code as usize & 1];
        *latest = stepped(*latest, code >> 1);
        store([*latest], index);
    }
    data.finish()
}

struct Decoder<'s> {
    data: Stream<'s>,
    version: Version,
    /// The first vertex that has not been used.
    next: u32,
    last_spelt: u32,
    edges: Recent<[u32; 2]>,
    vertices: Recent<u32>,
}

impl Decoder<'_> {
    #[inline]
    fn on_edge(&mut self, edge: u8, vertex: u8, room: &mut [u8]) -> Result<()> {
        let [a, b] = self.edges.get(edge);
        let c = match (vertex, self.version) {
            (0, _) => self.fresh(),
            (0xd, Version::One) => self.step(1),
            (0xe, Version::One) => self.step(2),
            (OTHER, _) => self.spelt()?,
            (age, _) => {
                self.close(a, b, self.vertices.get(age), room);
                return Ok(());
            }
        };
        self.vertices.push(c);
        self.close(a, b, c, room);
        Ok(())
    }

    /// A triangle without a recent edge. One more byte gives its second and third vertices.
    fn detached(&mut self, choice: u8, common_pairs: &[u8], room: &mut [u8]) -> Result<()> {
        let is_common = choice < 0xe;
        let pair = if is_common { common_pairs[usize::from(choice)] } else { self.data.byte()? };
        if !is_common && pair == 0 {
            self.next = 0;
        }
        let (second, third) = halves(pair);
        if is_common && (second == OTHER || third == OTHER) {
            return Err(Fault::STREAM);
        }
        let sources = [if choice == OTHER { OTHER } else { 0 }, second, third];
        let mut corners = [0; 3];
        for (corner, &source) in corners.iter_mut().zip(&sources) {
            *corner = match source {
                0 => self.fresh(),
                OTHER => self.spelt()?,
                place => self.vertices.get(place - 1),
            };
        }
        for (&corner, source) in corners.iter().zip(&sources) {
            if matches!(*source, 0 | OTHER) {
                self.vertices.push(corner);
            }
        }
        let [a, b, c] = corners;
        self.edges.push([b, a]);
        self.close(a, b, c, room);
        Ok(())
    }

    /// Writes a triangle, and remembers the two edges at `c` as its neighbours will have them.
    #[inline(always)]
    fn close(&mut self, a: u32, b: u32, c: u32, room: &mut [u8]) {
        self.edges.push([c, b]);
        self.edges.push([a, c]);
        store([a, b, c], room);
    }

    fn fresh(&mut self) -> u32 {
        let vertex = self.next;
        self.next = vertex.wrapping_add(1);
        vertex
    }

    #[inline]
    fn spelt(&mut self) -> Result<u32> {
        let zigzag = self.data.varint()?;
        Ok(self.step(zigzag))
    }

    fn step(&mut self, zigzag: u32) -> u32 {
        self.last_spelt = stepped(self.last_spelt, zigzag);
        self.last_spelt
    }
}

/// An entry that was never written is beyond every mesh, so the reader refuses its triangle.
struct Recent<T> {
    entries: [T; RECENT],
    count: usize,
}

impl<T: Copy> Recent<T> {
    fn push(&mut self, entry: T) {
        self.entries[self.count % RECENT] = entry;
        self.count += 1;
    }

    /// The latest has the age 0.
    fn get(&self, age: u8) -> T {
        self.entries[self.count.wrapping_sub(1 + usize::from(age)) % RECENT]
    }
}

fn halves(byte: u8) -> (u8, u8) {
    (byte >> 4, byte & 0xf)
}

/// In the zigzag code, 0, 1, 2, 3 stand for 0, −1, 1, −2.
fn stepped(index: u32, zigzag: u32) -> u32 {
    index.wrapping_add(zigzag >> 1 ^ (zigzag & 1).wrapping_neg())
}

/// In two bytes each or in four, whichever fills the room.
#[inline(always)]
fn store<const N: usize>(indices: [u32; N], room: &mut [u8]) {
    if let Some(words) = room.as_chunks_mut::<4>().0.first_chunk_mut() {
        *words = indices.map(u32::to_le_bytes);
    } else if let Some(shorts) = room.as_chunks_mut::<2>().0.first_chunk_mut() {
        *shorts = indices.map(|index| (index as u16).to_le_bytes());
    }
}
