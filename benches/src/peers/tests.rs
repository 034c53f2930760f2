//! A timing means something only if the peer does the same job. A peer that is not installed is
//! left out, and the test says so.

use std::io::{self, Write};

use hither::geometry::Aabb;
use hither::glam::{DVec3, dvec3};
use hither::{Camera, Lens, Scene, View};
use hither_fixtures::{Judge, shapes, small};

use crate::flat_scene::FlatScene;
use crate::{Error, Peer};

/// Neither side is a whole number of ray packets.
const SIZE: (u32, u32) = (161, 123);

/// Embree's default mode is not watertight, and lets the odd ray through an edge.
const MOST_WRONG: usize = 2;

fn check(name: &str, scene: &Scene, cameras: &[Camera]) {
    for peer in Peer::ALL {
        let mut contender = match peer.start(FlatScene::of(scene)) {
            Err(absent @ Error::NotInstalled { .. }) => {
                _ = writeln!(io::stderr(), "not tested: {absent}");
                continue;
            }
            started => started.unwrap(),
        };
        for camera in cameras {
            let pixels = contender.render(camera).unwrap();
            let wrong = Judge::new(scene, camera).unwrap().wrong_pixels(&pixels);
            assert!(wrong.len() <= MOST_WRONG, "{peer:?} on {name} with {camera:?}: {wrong:?}");
        }
    }
}

fn cube_at(corner: DVec3) -> Scene {
    let mut scene = Scene::new();
    scene.add("cube", shapes::cuboid(Aabb::new(corner, corner + 0.1))).unwrap();
    scene
}

/// One test, because OSMesa's contexts share state without a lock.
#[test]
fn peers_deliver_the_right_maps() {
    for fixture in small() {
        let mut cameras = fixture.orbit(SIZE, 3);
        cameras.push(fixture.camera((50, 190)));
        check(fixture.name(), fixture.scene(), &cameras);
    }

    for (name, scene) in [("nothing", Scene::new()), ("a survey", cube_at(dvec3(4e5, 4e6, 0.0)))] {
        check(name, &scene, &[Camera::framing(&scene, View::Iso, SIZE)]);
    }

    let inside =
        |lens| Camera::look_at(DVec3::splat(0.05), dvec3(1.0, 0.2, 0.3), DVec3::Y, lens, SIZE);
    let parallel = inside(Lens::Parallel(0.05));
    let cameras =
        [inside(Lens::default()), parallel, parallel.with_near(-1.0), parallel.with_far(0.055)];
    check("a cube from inside", &cube_at(DVec3::ZERO), &cameras);
}
