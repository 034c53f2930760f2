//! Paints a drawing in pixels.
//!
//! Only arithmetic and square roots are used, which every platform rounds alike.

mod fills;
mod lines;

use hither_stage::Drawing;

use crate::layout::{Layout, Placement, Unit};
use crate::{Error, Page};

const PAPER: [u8; 3] = [255; 3];

/// Pixels a millimetre under a scale. At the coarsest, a gap between dashes can still be seen.
const FINEST: f64 = 10.0;
const COARSEST: f64 = 2.0;

/// A page gets the finest resolution that keeps it within this many pixels a side.
const COMFORTABLE_SIDE: f64 = 4096.0;

/// These bound the memory, at four bytes a pixel.
const LONGEST_PAGE_IN_MILLIMETRES: f64 = 4096.0;
const LONGEST_IMAGE_IN_PIXELS: f64 = 16_384.0;

pub(crate) struct Preview {
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) pixels_per_millimetre: f64,
    /// By rows, in sRGB.
    pub(crate) colours: Vec<[u8; 3]>,
}

impl Preview {
    pub(crate) fn new(drawing: &Drawing<'_>, page: &Page) -> Result<Self, Error> {
        let placement = Placement::new(drawing, page)?;
        let zoom = pixels_per_unit(&placement)?;
        let layout = Layout::new(drawing, &page.with_dashes_as_geometry(true))?;

        let [width, height] = (placement.size * zoom).round().to_array().map(|it| it as usize);
        if width == 0 || height == 0 {
            return Err(Error::EmptyImage { size: drawing.size() });
        }
        let pixels_per_millimetre = zoom * placement.unit.measure(1.0);
        let colours = vec![PAPER; width * height];
        let mut preview = Self { width, height, pixels_per_millimetre, colours };
        fills::paint(&mut preview, &layout.fills, zoom);
        lines::paint(&mut preview, &layout.layers, zoom);
        Ok(preview)
    }
}

fn pixels_per_unit(placement: &Placement) -> Result<f64, Error> {
    let (limit, zoom) = match placement.unit {
        Unit::Pixel => (LONGEST_IMAGE_IN_PIXELS, 1.0),
        Unit::Millimetre => {
            let comfortable = (COMFORTABLE_SIDE / placement.size.max_element()).floor();
            (LONGEST_PAGE_IN_MILLIMETRES, comfortable.clamp(COARSEST, FINEST))
        }
    };
    placement.check_fits("a PNG preview", limit).map(|()| zoom)
}
