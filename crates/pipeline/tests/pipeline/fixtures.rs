//! Every strategy on every small fixture.

use hither::cull::CullMode;
use hither::export::text;
use hither::shade::Shade;
use hither::stage::VectorWidth;
use hither::{Options, Pipeline, Strategies, snapshot};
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
}

#[test]
fn threads_and_instruction_sets_change_no_byte() {
    let ways = [(1, VectorWidth::Scalar), (2, VectorWidth::Widest), (5, VectorWidth::Bits128)];
    for strategy in Strategies::built_in().for_pixels() {
        let [first, others @ ..] = ways.map(|(threads, width)| {
            let pipeline = strategy.pipeline(&Options::default()).unwrap().with_vector_width(width);
            let mut pipeline = pipeline.then(Shade::default());
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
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
        for strategy in Strategies::built_in().for_pixels() {
            let mut pipeline = strategy.pipeline(&Options::default()).unwrap();
            let objects = text::objects(&pipeline.run(scene, &camera).unwrap(), scene);
            if strategy.name() == "zbuffer" {
                assert_eq!(objects, snapshot::objects(scene, &camera).unwrap());
            }
            insta::assert_snapshot!(format!("{}-{}", fixture.name(), strategy.name()), objects);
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
