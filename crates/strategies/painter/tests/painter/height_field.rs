use hither_clip::ClipAndProject;
use hither_fixtures::soups;
use hither_painter::HeightField;
use hither_stage::VisibilityStage;
use hither_stage::geometry::UpAxis;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::harness::{cameras, judge, order, scene_of};

const LINES: [f64; 5] = [-2.1, -1.3, 0.4, 0.9, 3.2];

/// Each cell leaves out one corner for its first triangle, and the opposite one for its second.
fn terrain(heights: &[f64], left_out: &[usize], up: UpAxis) -> Vec<[[f64; 3]; 3]> {
    let point = |column: usize, row: usize| {
        let (x, along, height) = (LINES[column], LINES[row], heights[row * 5 + column]);
        if up == UpAxis::Y { [x, height, along] } else { [x, along, height] }
    };
    let halves = (0..16).flat_map(|cell| [(cell, left_out[cell]), (cell, left_out[cell] ^ 3)]);
    let corner = |cell: usize, corner: usize| point(cell % 4 + corner % 2, cell / 4 + corner / 2);
    halves.map(|(cell, unused)| [1, 2, 3].map(|it| corner(cell, unused ^ it))).collect()
}

proptest! {
    #![proptest_config(soups::seeded(30, 1))]

    #[test]
    fn any_heights_and_diagonals_come_out_right(
        heights in vec(-2.0..2.0, 25),
        left_out in vec(0..4_usize, 16),
    ) {
        let mut stage = ClipAndProject::default().then(HeightField::default());
        for up in [UpAxis::Y, UpAxis::Z] {
            let mut scene = scene_of(&terrain(&heights, &left_out, up)[1..]);
            scene.set_up(up);
            for camera in cameras() {
                prop_assert_eq!(judge(&mut stage, &scene, &camera).0, []);
            }
        }
    }
}

#[test]
fn what_is_no_height_field_is_an_error() {
    let mut stage = ClipAndProject::default().then(HeightField::default());
    let camera = cameras().next().unwrap();
    let level = |y| [[0.0, y, 0.0], [1.0, y, 0.0], [0.0, y, 1.0]];
    let wall = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    for triangles in [&[level(0.0), level(1.0)][..], &[wall]] {
        let message = order(&mut stage, &scene_of(triangles), &camera).unwrap_err().to_string();
        assert!(message.contains("not a height field"), "{message}");
    }
    assert_eq!(order(&mut stage, &scene_of(&[]), &camera).unwrap(), [0_u32; 0]);
}
