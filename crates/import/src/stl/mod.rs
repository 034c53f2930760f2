//! STL: separate triangles, in binary or as text.
//!
//! Equal vertices are welded, which takes a sixth of the memory. The normals in the file are
//! ignored: they repeat what the winding says, and are often wrong.
//!
//! The `stl_io` crate (0.11) is not used. It refuses 3 of 20 readable files from other readers'
//! test suites, such as those with comments or without normals, and takes three times as long over
//! text.

mod ascii;
mod binary;

pub(crate) use binary::{
    has_exact_length as is_binary_of_exact_length, is_plausible as is_plausible_binary,
};
use hither_geometry::{Scene, UpAxis};

use crate::context::Context;
use crate::error::Result;
use crate::input::Input;

/// Programs disagree on the order of their channels, and on what marks a face as having one.
const COLOURS: &str = "the colours of STL";

pub(crate) fn read(input: Input<'_>, context: &mut Context<'_>) -> Result<Scene> {
    let read = if is_binary(&input) { binary::read } else { ascii::read };
    let mut scene = read(input, context)?;
    scene.set_up(UpAxis::Z);
    Ok(scene)
}

/// The first word does not tell, since many binary headers begin with "solid" too.
fn is_binary(input: &Input<'_>) -> bool {
    /// Room for the header and a few triangles, or for a first line and the start of a facet.
    const SAMPLE: usize = 512;
    let head = input.peek()[..input.peek().len().min(SAMPLE)].to_ascii_lowercase();
    let has = |word: &str| memchr::memmem::find(&head, word.as_bytes()).is_some();
    let is_text = has("vertex") && has("facet") || head.iter().all(|&byte| byte >= b'\t');
    binary::has_exact_length(input) || !is_text
}
