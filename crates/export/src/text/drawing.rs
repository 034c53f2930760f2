//! A drawing as a list that does not depend on the order of the pen.

use hither_stage::geometry::glam::DVec2;
use hither_stage::{Drawing, Face, Stroke};

use super::escaped;

/// A line of text for each face and for each stroke, with coordinates to a tenth of a pixel.
///
/// ```text
/// hither drawing v1 100x100
/// hidden crease "lid" 10,20 30.5,20
/// visible silhouette "lid" 10,50 90,50 90,80
/// ```
///
/// Faces keep their order, which may matter. Strokes are sorted, and each starts at its lesser end, so that
/// a change to one part of a model changes only its own lines.
pub fn drawing(drawing: &Drawing<'_>) -> String {
    let mut strokes: Vec<String> = drawing.strokes().iter().map(stroke_line).collect();
    strokes.sort_unstable();
    let (width, height) = drawing.size();
    let heading = format!("hither drawing v1 {width}x{height}\n");
    [heading].into_iter().chain(drawing.faces().iter().map(face_line)).chain(strokes).collect()
}

fn stroke_line(stroke: &Stroke) -> String {
    let mut points = in_tenths(stroke.points());
    if points.len() > 2 && points.first() == points.last() {
        points.pop();
        let least = (0..points.len()).min_by_key(|&index| points[index]).unwrap_or(0);
        points.rotate_left(least);
        points.push(points[0]);
    }
    if points.iter().rev().lt(&points) {
        points.reverse();
    }
    let state = if stroke.is_hidden() { "hidden" } else { "visible" };
    format!(
        "{state} {} \"{}\" {}\n",
        stroke.kind().name(),
        escaped(stroke.object_name()),
        listed(&points)
    )
}

fn face_line(face: &Face) -> String {
    let [red, green, blue] = face.colour();
    let rings: Vec<String> = face.rings().iter().map(|ring| listed(&in_tenths(ring))).collect();
    format!("face {} #{red:02x}{green:02x}{blue:02x} {}\n", face.triangle(), rings.join(" / "))
}

fn in_tenths(points: &[DVec2]) -> Vec<[i64; 2]> {
    points.iter().map(|point| (*point * 10.0).round().as_i64vec2().to_array()).collect()
}

fn listed(points: &[[i64; 2]]) -> String {
    let words: Vec<String> =
        points.iter().map(|&[x, y]| format!("{},{}", x as f64 / 10.0, y as f64 / 10.0)).collect();
    words.join(" ")
}
