use hither_clip::ClipAndProject;
use hither_painter::{DepthKey, Painter};
use hither_stage::VisibilityStage;

use crate::harness::{Ordering, cameras, judge, order, scene_of};

fn painter(key: DepthKey) -> impl Ordering {
    ClipAndProject::default().then(Painter::default().with_key(key))
}

#[test]
fn each_key_gives_its_own_order_and_ties_go_to_the_lower_number() {
    let at_heights = |[a, b, c]: [f64; 3]| [[0.0, 0.0, a], [1.0, 0.0, b], [0.0, 1.0, c]];
    let scene =
        scene_of(&[[2.0, -2.0, -2.0], [1.0, 1.0, -3.0], [-1.0; 3], [-1.0; 3]].map(at_heights));
    for camera in cameras().take(2) {
        let by = |key| order(&mut painter(key), &scene, &camera).unwrap();
        assert_eq!(by(DepthKey::Nearest), [3, 2, 1, 0]);
        assert_eq!(by(DepthKey::Farthest), [1, 0, 3, 2]);
        assert_eq!(by(DepthKey::Mean), [3, 2, 0, 1]);
    }
}

#[test]
fn no_key_is_right_for_a_cycle() {
    let cycle = hither_fixtures::cycle();
    for key in [DepthKey::Nearest, DepthKey::Farthest, DepthKey::Mean] {
        assert_ne!(judge(&mut painter(key), cycle.scene(), &cycle.camera((64, 64))).0, []);
    }
}
