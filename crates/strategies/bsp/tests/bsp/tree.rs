use hither_bsp::{Fragment, Partition, Tree, TreeOptions};
use hither_fixtures::shapes;
use hither_stage::geometry::glam::{DVec3, dvec3, dvec4};
use hither_stage::geometry::{Scene, Triangle};

#[test]
fn both_walks_give_all_the_area_in_opposite_orders() {
    let fixture = hither_fixtures::piercing();
    let tree = Tree::new(fixture.scene(), TreeOptions::default()).unwrap();
    assert!(tree.splits() > 0);
    let outline = |fragment: Fragment| fragment.vertices().collect::<Vec<_>>();
    for eye in [dvec4(0.3, 0.2, 0.1, 1.0), dvec4(-1.0, 2.0, 3.0, 0.0)] {
        let mut outlines: Vec<_> = tree.back_to_front(eye).map(outline).collect();
        outlines.reverse();
        assert_eq!(outlines, tree.front_to_back(eye).map(outline).collect::<Vec<_>>());
        let fans = outlines
            .iter()
            .flat_map(|it| it.windows(2).map(|edge| Triangle([it[0], edge[0], edge[1]])));
        let area: f64 = fans.map(|triangle| triangle.area()).sum();
        assert!((area / fixture.scene().area() - 1.0).abs() < 1e-9);
    }
}

#[test]
fn a_convex_model_takes_neither_quadratic_time_nor_many_splits() {
    for mesh in
        [shapes::sphere(DVec3::ZERO, 1.0, 100), shapes::cylinder(DVec3::ZERO, 1.0, 5.0, 2000)]
    {
        let (mut scene, count) = (Scene::new(), mesh.triangle_count());
        scene.add("solid", mesh).unwrap();
        // A list would take count / 2 steps for each triangle, which is thousands.
        let options = TreeOptions::default().with_step_budget(100 * count).with_split_budget(count);
        Tree::new(&scene, options).unwrap();
    }
}

#[test]
fn objects_with_planes_between_them_stay_together() {
    let mut scene = Scene::new();
    // The first two are so close that their boxes overlap, and no face's plane parts them.
    let balls = [(DVec3::ZERO, 1.0), (dvec3(1.3, 1.1, 1.1), 1.0), (dvec3(5.0, 0.0, 0.0), 2.0)];
    for (centre, radius) in balls {
        scene.add("ball", shapes::sphere(centre, radius, 30)).unwrap();
    }
    let tree =
        Tree::new(&scene, TreeOptions::default().with_partition(Partition::Objects)).unwrap();
    let objects = |eye| {
        let object = |it: Fragment| scene.triangle(it.triangle()).unwrap().object().index();
        let mut objects: Vec<_> = tree.back_to_front(eye).map(object).collect();
        objects.dedup();
        objects
    };
    assert_eq!(objects(dvec4(20.0, 1.0, 1.0, 1.0)), [0, 1, 2]);
    assert_eq!(objects(dvec4(-1.0, 0.0, 0.0, 0.0)), [2, 1, 0]);
}
