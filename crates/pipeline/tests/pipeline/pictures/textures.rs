//! Textures, and the holes that their alpha cuts.

use hither::geometry::{Alpha, Magnify, Material, Texture};
use hither::glam::{DVec3, Vec3, dvec3};
use hither::zbuffer::InOrderZBuffer;
use hither::{Camera, Lens, Options, Pipeline, Scan, Strategies};

use crate::studio::*;

const BLACK: [u8; 4] = [0, 0, 0, 255];
const WHITE: [u8; 4] = [255; 4];

fn chequer(side: u32) -> Texture {
    let texel =
        |index: u32| if (index % side + index / side).is_multiple_of(2) { WHITE } else { BLACK };
    Texture::new((side, side), (0..side * side).map(texel).collect()).unwrap()
}

fn floor(texture: Texture) -> (hither::Scene, Camera) {
    let corners =
        [(-8.0, 1.0), (8.0, 1.0), (8.0, -15.0), (-8.0, -15.0)].map(|(x, z)| dvec3(x, -1.0, z));
    let scene = scene_of([(textured(corners), Material::new("floor").with_texture(texture))]);
    (
        scene,
        Camera::look_at(
            DVec3::ZERO,
            dvec3(0.1, -1.0, -2.0),
            DVec3::Y,
            Lens::Perspective(60.0),
            (96, 96),
        ),
    )
}

#[test]
fn a_texture_stands_upright() {
    let texels = vec![[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255], WHITE];
    let texture = Texture::new((2, 2), texels.clone()).unwrap();
    let square =
        textured([(0.0, 0.0), (2.0, 0.0), (2.0, 2.0), (0.0, 2.0)].map(|(x, y)| dvec3(x, y, 0.0)));
    assert_eq!(
        unlit(
            &scene_of([(square, Material::new("tile").with_texture(texture))]),
            &flat_camera((2, 2))
        ),
        texels
    );
}

#[test]
fn squares_lie_where_they_do_in_the_world() {
    let (scene, camera) = floor(chequer(8).with_magnify(Magnify::Nearest));
    let (colours, mut pipeline) = (unlit(&scene, &camera), zbuffer());
    let scan = Scan::new(&scene, &camera, pipeline.run(&scene, &camera).unwrap()).unwrap();
    let mut checked = 0;
    for point in scan.points().filter(|it| it.depth() < 7.0) {
        let square = (point.position() + dvec3(8.0, 0.0, 15.0)) / 2.0;
        if [square.x, square.z].iter().all(|it| (0.01..0.99).contains(&it.fract())) {
            let wanted =
                if (square.x as u32 + square.z as u32).is_multiple_of(2) { WHITE } else { BLACK };
            assert_eq!(colours[(point.pixel().1 * 96 + point.pixel().0) as usize], wanted);
            checked += 1;
        }
    }
    assert!(checked > 5000, "{checked}");
}

#[test]
fn what_is_finer_than_a_pixel_becomes_its_mean_in_linear_light() {
    let (scene, camera) = floor(chequer(1024));
    let far_rows = &unlit(&scene, &camera)[96 * 20..96 * 40];
    for &colour in far_rows {
        assert_colour(colour, Vec3::splat(0.5), 1.0);
    }
}

#[test]
fn a_mask_cuts_holes_in_every_strategys_depths_and_ids() {
    let alphas = [255, 0, 100, 200].map(|alpha| [255, 0, 0, alpha]);
    let texture = Texture::new((4, 1), alphas.into()).unwrap().with_magnify(Magnify::Nearest);
    let fence = Material::new("fence").with_texture(texture).with_alpha(Alpha::Mask(0.5));
    let scene = scene_of([
        (pane((0.0, 2.0), (4.0, 2.0)), fence),
        (pane((0.0, 0.0), (2.0, 0.0)), paint(Vec3::Z)),
    ]);
    let table = Strategies::built_in();
    let named = table.for_pixels().map(|it| it.pipeline(&Options::default()).unwrap());
    let own = [
        Pipeline::new(hither::ZBuffer::default()),
        Pipeline::in_order(InOrderZBuffer::default(), &Options::default()),
    ];
    for mut pipeline in named.chain(own) {
        let pixels = pipeline.run(&scene, &flat_camera((4, 1))).unwrap();
        let seen =
            [0, 1, 2, 3].map(|x| pixels.at(x, 0).map(|(triangle, depth)| (triangle / 2, depth)));
        assert_eq!(seen, [Some((0, 8.0)), Some((1, 10.0)), None, Some((0, 8.0))]);
        assert_eq!(pixels.fragments(), []);
    }
}
