//! Scenes that change between views, and results that outlast them.

use hither::export::text;
use hither::geometry::{Aabb, Placement};
use hither::glam::{DAffine3, DVec3, Vec3, dvec3};
use hither::raster::SeeThrough;
use hither::raycast::{Bvh, Ray, RayCast};
use hither::shade::{Samples, Shade};
use hither::stage::bumpalo::Bump;
use hither::stage::{Clusters, Drawing, DrawingBuffer, Error, Frame, ImageBuffer, kind};
use hither::{
    Camera, Options, Pipeline, PixelBuffer, Scene, Strategies, Strategy, View, VisibilityStage,
    ZBuffer, counter,
};
use hither_fixtures::shapes;

use crate::studio::*;

type Change<'c> = &'c dyn Fn(&mut Scene) -> Result<(), hither::geometry::Error>;

fn cube(side: f64) -> hither::Mesh {
    shapes::cuboid(Aabb::new(DVec3::ZERO, DVec3::splat(side)))
}

/// Three objects, of which the first and the last share a mesh.
fn row() -> Scene {
    let mut scene = Scene::new();
    let meshes = [cube(1.0), shapes::sphere(DVec3::splat(0.5), 0.7, 8)]
        .map(|it| scene.add_mesh(it).unwrap());
    for (index, name) in (0..3_u8).zip(["left", "middle", "right"]) {
        let placement = Placement::new(scene.add_object(name), meshes[usize::from(index % 2)]);
        let place = dvec3(0.9, 0.31, 0.17) * f64::from(index);
        scene.place(placement.with_transform(DAffine3::from_translation(place))).unwrap();
    }
    scene
}

/// A scene that was built with only what the other shows.
fn rebuilt(scene: &Scene) -> Scene {
    let mut copy = Scene::new();
    let objects: Vec<_> = scene.objects().map(|(_, name)| copy.add_object(name)).collect();
    for instance in scene.shown_instances() {
        let mesh = instance.mesh();
        let mesh = copy.add_mesh(
            hither::Mesh::new(mesh.positions().to_vec(), mesh.indices().to_vec()).unwrap(),
        );
        let placement = Placement::new(objects[instance.object().index()], mesh.unwrap());
        copy.place(placement.with_transform(*instance.transform())).unwrap();
    }
    copy
}

/// Calls `check` after each of a series of changes.
fn through_changes(mut check: impl FnMut(&Scene, &Camera)) {
    let mut scene = row();
    let camera = Camera::framing(&scene, View::Iso, (60, 40));
    let [cubes, ball] = [0, 1].map(|it| scene.instances()[it].mesh_id());
    let middle = scene.instances()[1].object();
    let changes: [Change; 10] = [
        &|_| Ok(()),
        &|scene| scene.set_shown(0, false),
        &|scene| scene.set_transform(2, DAffine3::from_translation(dvec3(1.1, -0.2, 0.4))),
        &|scene| scene.set_mesh_shown(cubes, true),
        &|scene| scene.set_object_shown(middle, false),
        &|scene| scene.replace_mesh(cubes, shapes::cylinder(DVec3::ZERO, 0.5, 1.0, 5)),
        &|scene| scene.replace_instance(1, Placement::new(middle, ball)),
        &|scene| scene.remove_instance(0),
        &|scene| scene.remove_mesh(ball),
        &|scene| scene.set_mesh_shown(cubes, false),
    ];
    for change in changes {
        change(&mut scene).unwrap();
        check(&scene, &camera);
    }
}

/// The strokes' straight pieces in hundredths of a pixel. How they are chained may depend on the order of the changes.
fn steps(drawing: &Drawing) -> Vec<(String, [[i64; 2]; 2])> {
    let mut steps = Vec::new();
    for stroke in drawing.strokes() {
        for pair in stroke.points().windows(2) {
            let mut ends =
                [pair[0], pair[1]].map(|end| (end * 100.0).round().as_i64vec2().to_array());
            ends.sort_unstable();
            steps.push((format!("{:?}", stroke.kind()), ends));
        }
    }
    steps.sort();
    steps
}

#[test]
fn every_strategy_follows_every_change() {
    let options = Options::default();
    for strategy in Strategies::built_in().for_pixels() {
        let pictures = || {
            let shade = Shade::default().with_shadows(zbuffer().into_stage());
            strategy.pipeline(&options).unwrap().shaded(shade, Samples::One)
        };
        let mut kept = pictures();
        through_changes(|scene, camera| {
            let [found, wanted] = [(&mut kept, scene), (&mut pictures(), &rebuilt(scene))].map(
                |(pipeline, scene)| {
                    let image = pipeline.run(scene, camera).unwrap();
                    (text::objects(&image.pixels(), scene), image.colours().to_vec())
                },
            );
            assert!(found == wanted, "{}\n{}\n{}", strategy.name(), found.0, wanted.0);
        });
    }
    for strategy in Strategies::built_in().for_lines() {
        let mut kept = strategy.line_drawing(&options).unwrap();
        through_changes(|scene, camera| {
            let wanted = steps(
                &strategy.line_drawing(&options).unwrap().run(&rebuilt(scene), camera).unwrap(),
            );
            assert_eq!(steps(&kept.run(scene, camera).unwrap()), wanted);
        });
    }
}

#[test]
fn so_do_rays_and_the_exact_lists() {
    let (mut bvh, mut exact) =
        (Bvh::new(&Scene::new()), Pipeline::exactly_visible(&Options::default()));
    through_changes(|scene, camera| {
        bvh.update(scene);
        let projection = camera.projection(scene).unwrap();
        let seen = exact.run(scene, camera).unwrap();
        assert!(
            seen.faces().iter().all(|&face| scene.triangle(face).unwrap().instance().is_shown())
        );

        let mut pipeline = Pipeline::named("raycast").unwrap();
        let pixels = pipeline.run(scene, camera).unwrap();
        for (x, y) in (0..60).flat_map(|x| [(x, 15), (x, 25)]) {
            let hit = bvh.nearest_hit(&Ray::through(
                &projection,
                hither::glam::dvec2(x.into(), y.into()) + 0.5,
            ));
            let shown = pixels.at(x, y).map(|it| scene.triangle(it.0).unwrap());
            assert_eq!(
                hit.map(|it| (it.instance(), it.object())),
                shown.map(|it| (it.instance().index(), it.object()))
            );
            assert!(hit.is_none_or(|hit| seen.faces().contains(&hit.triangle())));
        }
    });
}

#[test]
fn a_ray_passes_through_what_its_filter_rejects() {
    let (bvh, ray) = (Bvh::new(&row()), Ray::new(dvec3(-5.0, 0.7, 0.6), DVec3::X));
    let from = |first| {
        bvh.nearest_hit_where(&ray, |hit| hit.instance() >= first).map(|hit| hit.instance())
    };
    assert_eq!([0, 1, 2, 3].map(from), [Some(0), Some(1), Some(2), None]);
    assert!(
        bvh.blocks_where(&ray, |hit| hit.instance() == 2) && !bvh.blocks_where(&ray, |_| false)
    );
}

#[test]
fn results_are_kept_without_a_copy_and_later_views_leave_them_alone() {
    let mut scene = row();
    let camera = Camera::framing(&scene, View::Iso, (60, 40));
    for strategy in Strategies::built_in().for_pixels() {
        let mut pipeline = strategy.pipeline(&Options::default()).unwrap().then(Shade::default());
        let mut kept = Vec::new();
        for is_shown in [true, false, true] {
            scene.set_shown(0, is_shown).unwrap();
            let image = pipeline.run(&scene, &camera).unwrap();
            let owned = ImageBuffer::of(&image).unwrap();
            assert_eq!(owned.image().colours().as_ptr(), image.colours().as_ptr());
            assert_eq!(owned.image().pixels().depths().as_ptr(), image.pixels().depths().as_ptr());
            kept.push(owned);
        }
        assert!(kept[0] == kept[2] && kept[0] != kept[1], "{}", strategy.name());
    }

    let mut lines =
        Strategies::built_in().get("roberts").unwrap().line_drawing(&Options::default()).unwrap();
    let drawing = lines.run(&scene, &camera).unwrap();
    let (owned, wanted) = (DrawingBuffer::of(&drawing), text::drawing(&drawing));
    drop((lines, scene));
    assert_eq!(text::drawing(&owned.drawing(&Bump::new())), wanted);
}

/// Drops the first instance.
struct DropFirst;

impl VisibilityStage for DropFirst {
    type Input = kind::Clusters;
    type Output = kind::Clusters;

    fn name(&self) -> &'static str {
        "drop-first"
    }

    fn run<'f>(
        &'f mut self,
        _: &mut Frame<'f>,
        mut clusters: Clusters<'f>,
    ) -> Result<Clusters<'f>, Error> {
        clusters.retain(|candidate| candidate.instance().index() > 0);
        Ok(clusters)
    }
}

#[test]
fn glass_is_the_same_however_a_pipeline_is_built() {
    let glass = || paint(Vec3::ONE).with_opacity(0.5);
    let scene = scene_of([(wall(2.0), glass()), (wall(1.0), glass()), (wall(0.0), paint(Vec3::X))]);
    let seen = |mut pipeline: Pipeline| {
        PixelBuffer::of(&pipeline.run(&scene, &flat_camera((4, 3))).unwrap()).unwrap()
    };
    let wanted = seen(Pipeline::new(ZBuffer::default()));
    assert_eq!(wanted.pixels().fragments().len(), 2 * 12);
    assert_eq!(seen(Pipeline::new(RayCast::default())), wanted);
    assert_eq!(seen(Pipeline::new(SeeThrough::new(SeeThrough::new(RayCast::default())))), wanted);

    let row = Strategy::new("filtered", "", |_| DropFirst.then(RayCast::default()));
    let filtered = seen(row.pipeline(&Options::default()).unwrap());
    assert_eq!(filtered.pixels().fragments().len(), 12);
    assert_eq!(filtered, seen(Pipeline::new(DropFirst.then(ZBuffer::default()))));
}

#[test]
fn clusters_are_built_only_for_a_stage_that_asks_and_count_as_preparation() {
    let (scene, table) = (row(), Strategies::built_in());
    let camera = Camera::framing(&scene, View::Iso, (60, 40));
    let mut lines = table.get("roberts").unwrap().line_drawing(&Options::default()).unwrap();
    let (_, stats) = lines.run_measured(&scene, &camera).unwrap();
    assert!(stats.counter(counter::CLUSTERS) == 0 && stats.clustering().is_zero());

    let mut pictures = Pipeline::new(ZBuffer::default());
    let (_, stats) = pictures.run_measured(&scene, &camera).unwrap();
    assert_eq!(stats.counters().next(), Some((counter::CLUSTERS, 3)));
    assert!(!stats.clustering().is_zero() && stats.clustering() == stats.preparation());

    // A list that is no longer used must not keep its pipeline borrowed.
    let mut filter = Pipeline::new(DropFirst);
    let first = filter.run(&scene, &camera).unwrap();
    let count = first.triangle_count();
    assert_eq!(filter.run(&scene, &camera).unwrap().triangle_count(), count);
}
