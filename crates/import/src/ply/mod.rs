//! PLY: a header that describes tables, and then the tables, as text or in either byte order.
//!
//! The `ply-rs-bw` crate (4.0) is not used. It refuses files with a blank line after the header,
//! and with its default element it takes at least seven times as long for a million triangles.

mod columns;
mod header;
mod record;
mod tables;
mod texture;

use header::{Encoding, Header};
use hither_geometry::Scene;
use record::{BinaryRecords, Records, TextRecords};

use crate::context::Context;
use crate::error::{Error, Result};
use crate::input::Input;
use crate::text::Lines;

pub(crate) fn read(input: Input<'_>, context: &mut Context<'_>) -> Result<Scene> {
    let mut lines = Lines::new(input);
    let header = Header::read(&mut lines).map_err(|error| error.at(lines.location()))?;
    if header.count_of("face") == 0 && header.count_of("tristrips") == 0 {
        return match (header.count_of("vertex"), header.count_of("edge")) {
            (0, _) => Ok(Scene::new()),
            (_, 0) => Err(Error::only("points")),
            _ => Err(Error::only("lines")),
        };
    }
    header.check_fits_in(lines.remaining_bytes())?;

    let mut scene = Scene::new();
    let materials = texture::materials(&header, &mut scene, context)?;
    let records: &mut dyn Records = match header.encoding {
        Encoding::Text => &mut TextRecords(lines),
        Encoding::LittleEndian => &mut BinaryRecords::<false>(lines.into_input()?),
        Encoding::BigEndian => &mut BinaryRecords::<true>(lines.into_input()?),
    };
    let mesh = tables::read(&header, &materials, records, context)?;
    scene.add(context.default_name, mesh)?;
    Ok(scene)
}
