//! Drawings that outlast their frame.

use bumpalo::Bump;
use hither_geometry::glam::DVec2;

use crate::{Drawing, Face, LineKind, Stroke};

/// Owns its [`Drawing`]. That lies in the frame's arena, so unlike pixels it has to be copied.
#[derive(Clone, Debug, PartialEq)]
pub struct DrawingBuffer {
    size: (u32, u32),
    millimetres_per_pixel: Option<f64>,
    faces: Vec<OwnedFace>,
    strokes: Vec<OwnedStroke>,
}

#[derive(Clone, Debug, PartialEq)]
struct OwnedFace {
    triangle: u32,
    rings: Vec<Vec<DVec2>>,
    colour: [u8; 3],
}

#[derive(Clone, Debug, PartialEq)]
struct OwnedStroke {
    kind: LineKind,
    is_hidden: bool,
    object: usize,
    object_name: String,
    points: Vec<DVec2>,
}

impl DrawingBuffer {
    /// This drawing, to keep.
    pub fn of(drawing: &Drawing<'_>) -> Self {
        let own_face = |face: &Face| OwnedFace {
            triangle: face.triangle(),
            rings: face.rings().iter().map(|ring| ring.to_vec()).collect(),
            colour: face.colour(),
        };
        let own_stroke = |stroke: &Stroke| OwnedStroke {
            kind: stroke.kind(),
            is_hidden: stroke.is_hidden(),
            object: stroke.object(),
            object_name: stroke.object_name().to_owned(),
            points: stroke.points().to_vec(),
        };
        Self {
            size: drawing.size(),
            millimetres_per_pixel: drawing.millimetres_per_pixel(),
            faces: drawing.faces().iter().map(own_face).collect(),
            strokes: drawing.strokes().iter().map(own_stroke).collect(),
        }
    }

    /// What it holds. The lists of faces and strokes go into the arena; their points stay here.
    pub fn drawing<'f>(&'f self, arena: &'f Bump) -> Drawing<'f> {
        let faces = self.faces.iter().map(|face| {
            let rings = arena.alloc_slice_fill_iter(face.rings.iter().map(Vec::as_slice));
            Face::new(face.triangle, rings, face.colour)
        });
        let strokes = self.strokes.iter().map(|stroke| {
            Stroke::new(stroke.kind, (stroke.object, &stroke.object_name), &stroke.points)
                .with_hidden(stroke.is_hidden)
        });
        let drawing = Drawing::new(self.size)
            .with_faces(arena.alloc_slice_fill_iter(faces))
            .with_strokes(arena.alloc_slice_fill_iter(strokes));
        self.millimetres_per_pixel.map_or(drawing, |size| drawing.with_true_size(size))
    }
}
