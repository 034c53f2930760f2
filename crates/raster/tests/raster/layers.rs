//! The sweep and the grid find the fragments that drawing every triangle does.

use hither_clip::ViewClipper;
use hither_raster::{GUARD_BAND, Layers, Rect, SnappedTriangle};
use hither_stage::bumpalo::Bump;
use hither_stage::geometry::glam::{DVec3, dvec3};
use hither_stage::geometry::{Camera, Lens, Material, Mesh, Scene};
use hither_stage::{Budget, Clusters, Fragment, Frame, Pixels};

const SIZE: (u32, u32) = (70, 45);

/// Glass triangles of all sizes, some of which reach behind the eye.
fn soup(mut seed: u64) -> Scene {
    let mut next = move || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 40) as f64 / f64::from(1 << 23) - 1.0
    };
    let mut point = move || dvec3(next(), next(), next());
    let mut corners = Vec::new();
    for index in 0..300 {
        let (middle, reach) = (point() * 2.0, [0.05, 0.3, 0.3, 1.0, 6.0][index % 5]);
        corners.extend([(); 3].map(|()| middle + point() * reach));
    }
    let indices = (0..300).map(|it| [3 * it, 3 * it + 1, 3 * it + 2]).collect();
    let mut scene = Scene::new();
    scene.add("soup", Mesh::new(corners, indices).unwrap()).unwrap();
    let glass = scene.add_material(Material::new("glass").with_opacity(0.5));
    scene.set_material(0, glass).unwrap();
    scene
}

#[test]
fn both_agree_with_brute_force() {
    for (seed, lens) in
        (0..6).zip([Lens::Perspective(60.0), Lens::Parallel(5.0)].into_iter().cycle())
    {
        let (scene, arena) = (soup(seed), Bump::new());
        let camera = Camera::look_at(DVec3::Z * 4.0, DVec3::ZERO, DVec3::Y, lens, SIZE);
        let mut frame = Frame::new(&scene, &camera, &arena).unwrap();
        let clusters = Layers::hold_back(&scene, &mut Clusters::all(&mut frame));
        let projection = frame.projection();

        let mut covered = Vec::new();
        let clipper = ViewClipper::new(projection).with_guard_band(GUARD_BAND);
        for (number, polygon) in
            clusters.iter().flat_map(|it| clipper.clip_cluster(it, projection.matrix()))
        {
            for triangle in SnappedTriangle::fan(polygon.vertices()) {
                let keep = |x, y, _| covered.push((y as u32, x as u32, number));
                triangle.unwrap().for_each_sample(&Rect::of_size(SIZE), keep);
            }
        }
        covered.sort_unstable();

        let count = (SIZE.0 * SIZE.1) as usize;
        let (depths, nothing, wall) =
            (vec![4.0; count], vec![Pixels::NOTHING; count], vec![0; count]);
        let (layers, blank) = (
            Layers::new(&scene, projection, &clusters),
            Pixels::new(SIZE, &depths, &nothing).unwrap(),
        );
        let all = layers.list(&blank, Budget::USUAL).unwrap();
        let mut found: Vec<_> = all.iter().map(|it| (it.y(), it.x(), it.triangle())).collect();
        found.sort_unstable();
        assert!(found == covered && found.len() > count);
        assert!(blank.with_fragments(&all).is_ok());

        let before: Vec<Fragment> = all.iter().copied().filter(|it| it.depth() <= 4.0).collect();
        assert!(
            layers.list(&Pixels::new(SIZE, &depths, &wall).unwrap(), Budget::USUAL).unwrap()
                == before
        );
        let grid = layers.grid();
        let places = (0..SIZE.1).flat_map(|y| (0..SIZE.0).map(move |x| (x, y)));
        assert!(places.flat_map(|place| grid.fragments_at(&scene, place, 4.0).to_vec()).eq(before));
    }
}
