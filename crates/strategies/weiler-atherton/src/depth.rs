//! Which of two polygons is nearer.

use hither_clip::sutherland_hodgman::{Split, split};
use hither_stage::geometry::Plane;
use hither_stage::{Polygon, Ties};

use crate::budget::Failure;
use crate::rounding::ON_LINE;
use crate::window::Window;

/// Where in an outline one polygon is nearer than another.
#[derive(Debug)]
pub(crate) enum Nearer {
    Nowhere,
    Everywhere,
    /// It passes through the other's plane, and is nearer in this part.
    Within(Window),
}

impl Nearer {
    /// Where in `outline` a polygon is nearer than the plane of `front`. Of two that coincide,
    /// the winner of the tie counts as nearer.
    pub(crate) fn of(
        polygon: &Polygon,
        outline: &Window,
        front: &Polygon,
        ties: &Ties,
    ) -> Result<Self, Failure> {
        let everywhere_if = |is_nearer| if is_nearer { Self::Everywhere } else { Self::Nowhere };
        if let Some(wins) = ties.hides(polygon, front) {
            return Ok(everywhere_if(wins));
        }
        let origin = outline.bounds().centre().truncate();
        let lead = front.plane().at(origin) - polygon.plane().at(origin);
        let slope = front.plane().slope() - polygon.plane().slope();
        let coefficients = slope.extend(0.0).extend(lead - slope.dot(origin));
        let Some(meeting_line) = Plane::from_coefficients(coefficients) else {
            return Ok(everywhere_if(lead > 0.0));
        };
        Ok(match split(&outline.vertices(), &meeting_line, ON_LINE)? {
            Split::Back | Split::Coplanar => Self::Nowhere,
            Split::Front => Self::Everywhere,
            Split::Both { front: part, .. } => {
                Window::new(part.iter().map(|it| it.truncate())).map_or(Self::Nowhere, Self::Within)
            }
        })
    }
}
