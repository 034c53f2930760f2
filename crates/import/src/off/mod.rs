//! OFF, the object file format of Geomview: counts, then vertices, then faces, as text or in binary.
//!
//! Letters before the keyword announce more values for each vertex, as in `COFF` and `NOFF`.
//!
//! The format lets lines break anywhere, but nearly every file has a vertex or a face to a line, and many
//! rely on that to add colours unannounced. So text is read by lines first. If that does not come out even,
//! it is read again as a stream of numbers, in each way that the colours might lie in it. Such a reading
//! counts only if it uses up the file exactly; otherwise the first one, or its error, stands.

mod binary;
mod body;
mod header;
mod layout;
mod text;
mod values;

use binary::Binary;
use body::Body;
use header::Header;
use hither_geometry::Scene;
use layout::Layout;
use text::{Breaks, Text};
use values::Values;

use crate::context::Context;
use crate::error::{ErrorKind, Result};
use crate::input::Input;
use crate::text::Lines;

pub(crate) fn read(input: Input<'_>, context: &mut Context<'_>) -> Result<Scene> {
    let mut text = Text::new(Lines::new(input), Breaks::AfterRecords);
    let (layout, is_binary) = text.keyword().map_err(|error| error.at(text.location()))?;
    let body = if is_binary {
        read_body(layout, &mut Binary::new(text.into_input()?), context)
    } else {
        read_text(layout, text, context)
    }?;
    let mut scene = Scene::new();
    scene.add(context.default_name, body.into_mesh(&mut context.warnings)?)?;
    Ok(scene)
}

/// Whether a file that begins with this word is OFF.
pub(crate) fn is_keyword(word: &[u8]) -> bool {
    Layout::parse(word).is_some()
}

fn read_text(layout: Layout, mut text: Text<'_>, context: &Context<'_>) -> Result<Body> {
    let by_lines = read_body(layout, &mut text, context);
    let may_be_wrapped = match &by_lines {
        Ok(body) => body.has_surplus,
        Err(error) => matches!(error.kind(), ErrorKind::Malformed | ErrorKind::Truncated),
    };
    if may_be_wrapped {
        for breaks in Breaks::free(layout) {
            text = Text::new(Lines::new(text.into_input()?.rewound()?), breaks);
            text.keyword()?;
            if let Ok(body @ Body { has_surplus: false, .. }) =
                read_body(layout, &mut text, context)
            {
                return Ok(body);
            }
        }
    }
    by_lines
}

fn read_body(layout: Layout, values: &mut impl Values, context: &Context<'_>) -> Result<Body> {
    let header = Header::read(layout, values);
    let body = header.and_then(|header| Body::read(&header, values, &context.limits));
    body.map_err(|error| error.at(values.location()))
}
