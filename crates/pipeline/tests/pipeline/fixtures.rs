//! Every strategy on every small fixture.

use hither::cull::CullMode;
use hither::export::text;
use hither::shade::Shade;
use hither::stage::VectorWidth;
use hither::{Difference, Options, Pipeline, Strategies, snapshot};
use hither_fixtures::{Judge, small};

#[test]
fn no_pixel_is_wrong() {
    for fixture in small() {
        for camera in fixture.orbit((160, 120), 3) {
            let judge = Judge::new(fixture.scene(), &camera).unwrap();
            for strategy in Strategies::built_in().for_pixels().filter(|it| it.name() != "painter")
            {
                for mode in [CullMode::Auto, CullMode::None] {
                    let options = Options::default().with_cull_mode(mode);
                    let mut pipeline = strategy.pipeline(&options).unwrap();
                    let wrong =
                        judge.wrong_pixels(&pipeline.run(fixture.scene(), &camera).unwrap());
                    assert_eq!(wrong, [], "{} on {}, {mode:?}", strategy.name(), fixture.name());
                }
            }
        }
    }
}

#[test]
fn the_plain_painter_fails_on_the_cycle() {
    let cycle = hither_fixtures::cycle();
    let (scene, camera) = (cycle.scene(), cycle.camera((72, 48)));
    let mut painter = Pipeline::named("painter").unwrap();
    let pixels = painter.run(scene, &camera).unwrap();
    assert_ne!(Judge::new(scene, &camera).unwrap().wrong_pixels(&pixels), []);
    insta::assert_snapshot!("cycle-painter", text::objects(&pixels, scene));
}

#[test]
fn threads_and_instruction_sets_change_no_byte() {
    let ways = [(1, VectorWidth::Scalar), (2, VectorWidth::Widest), (5, VectorWidth::Bits128)];
    for strategy in Strategies::built_in().for_pixels() {
        let [first, others @ ..] = ways.map(|(threads, width)| {
            let pipeline = strategy.pipeline(&Options::default()).unwrap().with_vector_width(width);
            let mut pipeline = pipeline.then(Shade::default());
            let pool = rayon_core::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            // The scenes are built anew, so that their preparation runs on these threads too.
            let render = |fixture: hither_fixtures::Fixture| {
                let image = pipeline.run(fixture.scene(), &fixture.camera((400, 300))).unwrap();
                let depths: Vec<_> =
                    image.pixels().depths().iter().map(|it| it.to_bits()).collect();
                (depths, image.pixels().triangles().to_vec(), image.colours().to_vec())
            };
            pool.install(|| small().into_iter().map(render).collect::<Vec<_>>())
        });
        assert!(others.iter().all(|other| *other == first), "{}", strategy.name());
    }
}

#[test]
fn objects_are_where_the_snapshots_have_them() {
    for fixture in small() {
        let (scene, camera) = (fixture.scene(), fixture.camera((72, 48)));
        let objects = snapshot::objects(scene, &camera).unwrap();
        insta::assert_snapshot!(fixture.name(), objects);

        let mut zbuffer = Pipeline::named("zbuffer").unwrap();
        let reference = zbuffer.run(scene, &camera).unwrap();
        assert_eq!(text::objects(&reference, scene), objects);
        for strategy in Strategies::built_in().for_pixels().filter(|it| it.name() != "painter") {
            let mut pipeline = strategy.pipeline(&Options::default()).unwrap();
            let pixels = pipeline.run(scene, &camera).unwrap();
            let object = |&number: &u32| scene.triangle(number).map(|it| it.object());
            // Those that do not snap can differ in a pixel whose centre is on an edge.
            let unlike =
                pixels.triangles().iter().map(object).zip(reference.triangles().iter().map(object));
            assert!(unlike.filter(|(a, b)| a != b).count() <= 1, "{}", strategy.name());
            let difference = Difference::of_pixels(scene, &camera, [&reference, &pixels]).unwrap();
            assert!(difference.is_empty(), "{}: {difference}", strategy.name());
        }
    }
}

#[test]
fn the_part_is_shaded_as_in_its_snapshot() {
    let part = hither_fixtures::part();
    insta::assert_snapshot!(
        "part-shaded",
        snapshot::shaded(part.scene(), &part.camera((96, 64))).unwrap()
    );
}
