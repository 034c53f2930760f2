//! The table of strategies, and what a pipeline does round its stages.

use hither::clip::ClipAndProject;
use hither::cull::CullMode;
use hither::geometry::Aabb;
use hither::glam::DVec3;
use hither::stage::kind;
use hither::{Camera, Options, Pipeline, Scene, Strategies, Strategy, View};
use hither_fixtures::shapes;

fn cube() -> (Scene, Camera) {
    let mut scene = Scene::new();
    scene.add("cube", shapes::cuboid(Aabb::new(DVec3::ZERO, DVec3::ONE))).unwrap();
    let camera = Camera::framing(&scene, View::Iso, (33, 33));
    (scene, camera)
}

#[test]
fn an_unknown_name_is_told_the_known_ones() {
    let message = Pipeline::named("z-buffer").unwrap_err().to_string();
    assert!(message.contains("`z-buffer`") && message.contains("zbuffer"), "{message}");
}

#[test]
fn an_outside_row_gets_the_culls_and_keeps_its_kind() {
    let row = Strategy::new("project", "Polygons", |_| ClipAndProject::default());
    let table = Strategies::built_in().with(row.clone()).with(row);
    assert_eq!(table.iter().count(), Strategies::built_in().iter().count() + 1);

    let ((scene, camera), row) = (cube(), table.get("project").unwrap());
    for (mode, count) in [(CullMode::Auto, 6), (CullMode::None, 12)] {
        let options = Options::default().with_cull_mode(mode);
        let mut pipeline = row.pipeline_to::<kind::Polygons>(&options).unwrap();
        assert_eq!(pipeline.run(&scene, &camera).unwrap().as_slice().len(), count);
    }
    let message = row.pipeline(&Options::default()).unwrap_err().to_string();
    assert!(message.contains("gives polygons, not pixels"), "{message}");
}

#[test]
fn culling_fronts_shows_the_inside() {
    let (scene, camera) = cube();
    for strategy in Strategies::built_in().for_pixels() {
        let [back, none, front] = [CullMode::Back, CullMode::None, CullMode::Front].map(|mode| {
            let mut pipeline = strategy.pipeline(&Options::default().with_cull_mode(mode)).unwrap();
            pipeline.run(&scene, &camera).unwrap().at(15, 14).unwrap()
        });
        assert_eq!(back, none);
        assert!(front.1 > none.1 + 1.0, "{front:?} behind {none:?}");
    }
}

#[test]
fn a_pipeline_outlives_an_impossible_camera() {
    let ((scene, camera), mut pipeline) = (cube(), Pipeline::named("zbuffer").unwrap());
    let message = pipeline.run(&scene, &camera.with_near(-1.0)).unwrap_err().to_string();
    assert!(message.starts_with("near is -1"), "{message}");
    let (_, stats) = pipeline.run_measured(&scene, &camera).unwrap();
    let stages: Vec<_> = stats.stages().map(|(name, _)| name).collect();
    assert_eq!(stages, ["frustum-cull", "face-cull", "zbuffer"]);
}
