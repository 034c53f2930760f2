//! `cargo xtask pictures`: the READMEs' pictures, made by Hither.

mod clippers;
mod drawing;
mod part;
mod strategies;
mod svg;

use std::path::Path;

use crate::Result;

pub(crate) fn write(folder: &Path) -> Result {
    part::write(folder)?;
    drawing::write(folder)?;
    strategies::write(folder)?;
    clippers::write(folder)
}
