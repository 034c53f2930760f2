//! STL as text. Each solid becomes an object.

use std::mem;

use hither_geometry::Scene;
use hither_geometry::weld::Welder;

use super::COLOURS;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::faces::Faces;
use crate::input::Input;
use crate::text::{Keyword, Lines, Words, quoted};

pub(super) fn read(input: Input<'_>, context: &mut Context<'_>) -> Result<Scene> {
    let (mut lines, mut reader) = (Lines::new(input), Reader::default());
    while let Some(words) = lines.next_words()? {
        reader.line(words, context).map_err(|error| error.at(lines.location()))?;
    }
    if !reader.corners.is_empty() {
        return Err(Error::truncated("the file ends within a facet").at(lines.location()));
    }
    if reader.faces.triangle_count() > 0 {
        context.warnings.add("the file ends without \"endsolid\", so it may have been cut off");
        reader.end_solid(context)?;
    }
    Ok(reader.scene)
}

#[derive(Default)]
struct Reader {
    scene: Scene,
    name: String,
    welder: Welder,
    faces: Faces,
    /// The corners so far of the facet being read.
    corners: Vec<u32>,
}

impl Reader {
    fn line(&mut self, mut words: Words<'_>, context: &mut Context<'_>) -> Result<()> {
        while let Some(word) = words.next() {
            match Keyword::new(word).as_bytes() {
                b"vertex" => self.corners.push(self.welder.vertex_at(words.vector()?)),
                b"facet" | b"endloop" | b"endfacet" => self.end_facet(context)?,
                b"normal" => skip_values(&mut words),
                b"color" => {
                    context.warnings.leave_out(COLOURS);
                    skip_values(&mut words);
                }
                b"outer" | b"loop" | b"outerloop" => {}
                b"solid" => {
                    self.end_solid(context)?;
                    self.name = words.name();
                    break;
                }
                b"endsolid" => return self.end_solid(context),
                b"end" => match words.keyword().as_ref().map(Keyword::as_bytes) {
                    Some(b"loop" | b"facet") => self.end_facet(context)?,
                    _ => return self.end_solid(context),
                },
                _ if self.is_after_a_solid() => {
                    context.warnings.add("text after \"endsolid\" is ignored");
                    break;
                }
                _ => {
                    return Err(Error::malformed(format!("{} is not a word of STL", quoted(word))));
                }
            }
        }
        Ok(())
    }

    fn is_after_a_solid(&self) -> bool {
        self.scene.triangle_count() > 0 && self.welder.is_empty()
    }

    fn end_facet(&mut self, context: &mut Context<'_>) -> Result<()> {
        match self.corners.len() {
            0 => return Ok(()),
            1 | 2 => return Err(Error::malformed("a facet has fewer than three vertices")),
            _ => self.faces.push(&self.corners, &mut context.warnings),
        }
        self.corners.clear();
        let count = self.scene.triangle_count() as u64 + self.faces.triangle_count();
        context.limits.check_triangles(count)
    }

    fn end_solid(&mut self, context: &mut Context<'_>) -> Result<()> {
        self.end_facet(context)?;
        let name = mem::take(&mut self.name);
        if self.faces.triangle_count() > 0 {
            let positions = mem::take(&mut self.welder).into_positions();
            let mesh = mem::take(&mut self.faces).into_mesh(positions)?;
            self.scene.add(if name.is_empty() { context.default_name } else { &name }, mesh)?;
        }
        Ok(())
    }
}

/// Passes numbers that are not used, however badly they are written, up to the facet's loop.
fn skip_values(words: &mut Words<'_>) {
    words.find(|word| word.eq_ignore_ascii_case(b"outer"));
}
