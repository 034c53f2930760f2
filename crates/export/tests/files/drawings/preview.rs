use super::*;
use crate::maps::decode;

pub(crate) const PNG: Writer = |out, it, page| hither_export::png::write_drawing(out, it, page);

const WHITE: [u8; 3] = [255; 3];

struct Picture {
    size: (u32, u32),
    pixels_per_metre: u32,
    rows: Vec<Vec<[u8; 3]>>,
}

fn picture(drawing: &Drawing, page: &Page) -> Picture {
    let (info, samples) = decode(bytes(PNG, drawing, page));
    let rows = samples.as_chunks().0.chunks(info.width as usize).map(<[_]>::to_vec).collect();
    Picture { size: info.size(), pixels_per_metre: info.pixel_dims.unwrap().xppu, rows }
}

fn of_strokes(strokes: &[Stroke]) -> Vec<Vec<[u8; 3]>> {
    picture(&blank().with_strokes(strokes), &Page::default()).rows
}

#[test]
fn a_scale_gives_ten_pixels_a_millimetre() {
    let Picture { size, pixels_per_metre, rows } = with_sample(|it| picture(it, &at("1:2")));
    assert_eq!((size, pixels_per_metre), ((400, 400), 10_000));
    // Half a millimetre of ink, centred on 30 mm.
    let greys: Vec<_> = rows[250][296..304].iter().map(|it| it[0]).collect();
    assert_eq!(greys, [255, 127, 0, 0, 0, 0, 127, 255]);
    assert_eq!(rows[250][100], [0; 3]);
    assert_eq!([rows[120][150], rows[180][130]], [BLUE, WHITE], "the face and its hole");
    assert_eq!([rows[150][140], rows[150][160]], [[0; 3], BLUE], "a dash and a gap");
}

#[test]
fn the_resolution_suits_the_page() {
    let shape = |it: Picture| (it.size, it.pixels_per_metre);
    assert_eq!(shape(picture(&blank(), &Page::default())), ((96, 192), 3780));
    let long = picture(&blank().with_strokes(&[visible(&EDGE)]), &at("25:1"));
    assert_eq!(shape(long), ((4080, 80), 4000));
}

#[test]
fn a_slanting_line_has_the_ink_of_its_area_however_it_is_divided() {
    let ink = |steps: u32| {
        let along = |i| dvec2(10.0, 20.0) + dvec2(60.0, 80.0) * f64::from(i) / f64::from(steps);
        let rows = of_strokes(&[visible(&(0..=steps).map(along).collect::<Vec<_>>())]);
        rows.concat().iter().map(|it| f64::from(255 - it[0]) / 255.0).sum::<f64>()
    };
    let width = 0.5 * 96.0 / 25.4;
    let area = 100.0 * width + std::f64::consts::FRAC_PI_4 * width * width;
    for steps in [1, 1000] {
        assert!((ink(steps) / area - 1.0).abs() < 0.01, "{} for {area}", ink(steps));
    }
}

#[test]
fn what_lies_outside_the_image_is_cut_off() {
    let across = [dvec2(-1e9, 10.5), dvec2(1e9, 10.5), dvec2(1e9, -1e9), dvec2(-1e9, -1e9)];
    let rows = of_strokes(&[visible(&across)]);
    assert_eq!((&rows[10], &rows[12]), (&vec![[0; 3]; 96], &vec![WHITE; 96]));
}

#[test]
fn no_paper_shows_between_faces() {
    let rim = [(-9.0, -9.0), (200.0, -9.0), (200.0, 200.0), (-9.0, 333.3), (-9.0, -9.0)];
    let rim = rim.map(DVec2::from);
    let fan: Vec<_> = rim.windows(2).map(|it| [dvec2(40.125, 40.125), it[0], it[1]]).collect();
    let rings: Vec<_> = fan.iter().map(|it| [&it[..]]).collect();
    let mut faces = vec![Face::new(0, &[&SHELL], [255, 0, 0])];
    faces.extend(rings.iter().map(|rings| Face::new(0, rings, BLUE)));
    let rows = picture(&blank().with_faces(&faces), &Page::default()).rows;
    assert!(rows.concat().iter().all(|&it| it == BLUE));
}

#[test]
fn the_edge_of_a_face_is_smoothed() {
    let ring = SQUARE.map(|it| it + 0.5);
    let rings = [&ring[..4]];
    let rows = picture(&blank().with_faces(&[Face::new(0, &rings, [0; 3])]), &Page::default()).rows;
    assert_eq!(rows[40][7..10], [WHITE, [128; 3], [0; 3]]);
}
