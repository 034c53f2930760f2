//! Each has about as many triangles as it is asked for.

use std::f64::consts::TAU;

use hither_fixtures::shapes::{cuboid, quad, scene};
use hither_stage::geometry::glam::{DQuat, DVec3, dvec3};
use hither_stage::geometry::{Aabb, Mesh, Scene};

pub(crate) type Shape = fn(u32) -> Scene;

pub(crate) const ALL: [(&str, Shape); 11] = [
    ("cone", |n| scene([prism(n / 2, |_| 1.0, |it| it * dvec3(1.0 - it.y, 1.5, 1.0 - it.y))])),
    ("tilted cylinder", |n| scene([prism(n / 4, |_| 1.0, tilted)])),
    ("gear", |n| scene([gear(n)])),
    ("gear on a floor", |n| scene([gear(n), floor(-0.2)])),
    ("crossed cylinders", |n| {
        scene([prism(n / 8, |_| 1.0, |it| it), prism(n / 8, |_| 0.7, |it| tilted(it) + 0.3)])
    }),
    ("flush cylinders", |n| {
        scene([prism(n / 8, |_| 1.0, |it| it), prism(n / 8, |_| 0.7, |it| it + DVec3::X * 0.6)])
    }),
    ("cylinder through a floor", |n| scene([floor(0.4), prism(n / 4, |_| 1.0, tilted)])),
    ("slabs", slabs),
    ("thread", thread),
    ("noisy scan", noisy_scan),
    ("copies", |n| scene((0..n / 12).map(|_| cuboid(Aabb::new(DVec3::ZERO, DVec3::ONE))))),
];

fn tilted(point: DVec3) -> DVec3 {
    DQuat::from_xyzw(0.1, 0.2, 0.3, 0.9).normalize() * point
}

fn on_circle(turns: f64) -> DVec3 {
    let (z, x) = libm::sincos(TAU * turns);
    dvec3(x, 0.0, z)
}

fn floor(y: f64) -> Mesh {
    quad([(-3.0, -3.0), (-3.0, 3.0), (3.0, 3.0), (3.0, -3.0)].map(|(x, z)| dvec3(x, y, z)))
}

/// One unit high before it is placed. Its caps are fans round their middles.
fn prism(sides: u32, radius: impl Fn(u32) -> f64, place: impl Fn(DVec3) -> DVec3) -> Mesh {
    let ring = (0..sides).map(|it| on_circle(f64::from(it) / f64::from(sides)) * radius(it));
    let points = ring.chain([DVec3::ZERO]).flat_map(|it| [it, it + DVec3::Y]);
    let faces = (0..sides).flat_map(|side| {
        let [a, b, hub] = [side, (side + 1) % sides, sides].map(|it| 2 * it);
        [[a, a + 1, b], [b, a + 1, b + 1], [hub, a, b], [hub + 1, b + 1, a + 1]]
    });
    Mesh::new(points.map(place).collect(), faces.collect()).unwrap()
}

fn gear(triangles: u32) -> Mesh {
    prism(triangles / 4, |it| 1.0 + 0.05 * f64::from(it / 4 % 2), |it| it * dvec3(1.0, 0.3, 1.0))
}

fn slabs(triangles: u32) -> Scene {
    let pitch = 12.0 / f64::from(triangles);
    let slab = |y: f64| cuboid(Aabb::new(DVec3::Y * y, dvec3(1.0, y + pitch / 2.0, 1.0)));
    scene((0..triangles / 12).map(|it| slab(f64::from(it) * pitch)))
}

fn sheet(rows: u32, columns: u32, mut point: impl FnMut(u32, u32) -> DVec3) -> Scene {
    let points = (0..rows * columns).map(|it| point(it / columns, it % columns));
    let cells = (0..(rows - 1) * columns).filter(|it| it % columns + 1 < columns);
    let faces =
        cells.flat_map(|it| [[it, it + columns, it + 1], [it + 1, it + columns, it + columns + 1]]);
    scene([Mesh::new(points.collect(), faces.collect()).unwrap()])
}

fn thread(triangles: u32) -> Scene {
    const PROFILE: [(f64, f64); 4] = [(0.8, 0.0), (0.9, 0.4), (0.9, 0.6), (0.8, 1.0)];
    let rows = triangles / 6;
    sheet(rows, 4, |row, column| {
        let (radius, rise) = PROFILE[column as usize];
        let turns = f64::from(row) / 32.0;
        on_circle(turns) * radius + DVec3::Y * (turns + rise) * 48.0 / f64::from(rows)
    })
}

fn noisy_scan(triangles: u32) -> Scene {
    let bands = (triangles / 4).isqrt();
    let mut state = 1_u64;
    let mut noise = move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ((state >> 40) as f64 / f64::from(1 << 24) - 0.5) * 2.0 / f64::from(bands)
    };
    sheet(2 * bands + 1, bands + 1, |row, column| {
        let [round, down] = [row, column].map(|it| on_circle(f64::from(it) / f64::from(2 * bands)));
        round * down.z + DVec3::Y * down.x + dvec3(noise(), noise(), noise())
    })
}

/// Slats that cross in front of each other, and so leave a quadratic number of regions.
pub(crate) fn gratings(slats: u32) -> Scene {
    let pitch = 1.0 / f64::from(slats);
    let slat = |x: f64| {
        [(x, 0.0), (x + pitch / 2.0, 0.0), (x + pitch / 2.0, 1.0), (x, 1.0)]
            .map(|(x, z)| dvec3(x, 0.0, z))
    };
    let lower = (0..slats).map(|it| slat(f64::from(it) * pitch));
    let upper = lower.clone().map(|corners| corners.map(|it| dvec3(it.z, 0.01, it.x)));
    scene(lower.chain(upper).map(quad))
}
