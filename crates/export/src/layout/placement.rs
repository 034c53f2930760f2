//! The size of the page, and where on it a point of the image falls.

use hither_stage::geometry::glam::{DVec2, dvec2};
use hither_stage::{Drawing, Face, Stroke};

use crate::{Error, Page, Scale};

/// In millimetres. Printers cannot reach the edge of the paper.
const MARGIN: f64 = 10.0;

/// In millimetres. This is longer than any roll of paper, so the scale must be a mistake.
const LONGEST_PAGE: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Pixel,
    Millimetre,
}

impl Unit {
    pub(crate) const fn millimetres(self) -> f64 {
        match self {
            Self::Pixel => 25.4 / 96.0,
            Self::Millimetre => 1.0,
        }
    }

    /// So many millimetres, in this unit.
    pub(crate) fn measure(self, millimetres: f64) -> f64 {
        millimetres / self.millimetres()
    }

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Pixel => "px",
            Self::Millimetre => "mm",
        }
    }
}

pub(crate) struct Placement {
    pub(crate) unit: Unit,
    pub(crate) size: DVec2,
    /// The point of the image that falls on the margin's inner corner.
    corner: DVec2,
    units_per_pixel: f64,
    margin: f64,
}

impl Placement {
    pub(crate) fn new(drawing: &Drawing<'_>, page: &Page) -> Result<Self, Error> {
        if !points(drawing).all(DVec2::is_finite) {
            return Err(Error::NotFinite);
        }
        page.scale.map_or_else(|| Ok(Self::as_image(drawing)), |it| Self::to_scale(drawing, it))
    }

    fn as_image(drawing: &Drawing<'_>) -> Self {
        let size = dvec2(drawing.size().0.into(), drawing.size().1.into());
        Self { unit: Unit::Pixel, size, corner: DVec2::ZERO, units_per_pixel: 1.0, margin: 0.0 }
    }

    fn to_scale(drawing: &Drawing<'_>, scale: Scale) -> Result<Self, Error> {
        let true_size = drawing.millimetres_per_pixel().filter(|it| *it > 0.0 && it.is_finite());
        // An infinite factor would make NaN of an extent of zero.
        let units_per_pixel = (true_size.ok_or(Error::NoTrueSize)? * scale.ratio()).min(f64::MAX);
        let [corner, opposite] = bounds(points(drawing)).unwrap_or_default();
        let size = (opposite - corner) * units_per_pixel + 2.0 * MARGIN;
        let placed = Self { unit: Unit::Millimetre, size, corner, units_per_pixel, margin: MARGIN };
        placed.check_fits("a page", LONGEST_PAGE)?;
        Ok(placed)
    }

    pub(crate) fn place(&self, point: DVec2) -> DVec2 {
        (point - self.corner) * self.units_per_pixel + self.margin
    }

    /// Refuses a page with a side of more than `limit` units, which `medium` cannot hold.
    pub(crate) fn check_fits(&self, medium: &'static str, limit: f64) -> Result<(), Error> {
        if self.size.cmple(DVec2::splat(limit)).all() {
            return Ok(());
        }
        Err(Error::PageTooLarge { size: self.size.into(), limit, unit: self.unit.symbol(), medium })
    }
}

pub(super) fn points(drawing: &Drawing<'_>) -> impl Iterator<Item = DVec2> {
    let rings = drawing.faces().iter().flat_map(Face::rings).copied();
    rings.chain(drawing.strokes().iter().map(Stroke::points)).flatten().copied()
}

/// The least and the greatest coordinates.
pub(crate) fn bounds(points: impl Iterator<Item = DVec2>) -> Option<[DVec2; 2]> {
    points.map(|it| [it; 2]).reduce(|[least, most], [it, _]| [least.min(it), most.max(it)])
}
