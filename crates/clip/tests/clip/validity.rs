//! The general clippers' results are valid as they are returned, wherever the input lies.

use hither_clip::glam::{DVec2, dvec2};
use hither_clip::{FillRule, Operation, Shape, Vatti, WeilerAtherton};
use proptest::prelude::*;

use crate::figures::{Rings, angle, probes, rectangle, ring, star, tangle, turned, winding};
use crate::ogc::check;
use crate::seeded;

/// A power of two, which scales without rounding.
const HUGE: f64 = (1_u128 << 80) as f64;

/// Where the figures' grid is put, on one axis.
#[derive(Clone, Copy, Debug)]
struct Axis {
    middle: f64,
    unit: f64,
}

impl Axis {
    fn place(self, coordinate: f64) -> f64 {
        self.middle + (coordinate - 3.0) * self.unit
    }

    /// Whether a probe is many values of `f64` from the figures' edges.
    fn resolves_probes(self) -> bool {
        self.unit > 1e-10 * self.middle.abs()
    }
}

/// Across a power of two or not, with a unit from less than the spacing of `f64` upwards.
fn axis() -> impl Strategy<Value = Axis> {
    let middle = prop::sample::select(vec![1.0_f64, -1.0, 1024.0, 44.27, -73.41, 4_080_928.3]);
    let unit = prop::sample::select(vec![1e-16, 3e-16, 1e-15, 1e-14, 1e-12, 1e-9, 1e-5, 0.1, 1e3]);
    let scale = prop::sample::select(vec![1.0, 1.0, 1.0, 1.0 / HUGE, HUGE]);
    (middle, unit, 1.0..2.0, scale).prop_map(|(middle, unit, digits, scale)| Axis {
        middle: middle * scale,
        unit: middle.abs() * unit * digits * scale,
    })
}

fn axes() -> impl Strategy<Value = [Axis; 2]> {
    prop_oneof![axis().prop_map(|it| [it; 2]), [axis(), axis()]]
}

fn place([x, y]: [Axis; 2], point: DVec2) -> DVec2 {
    dvec2(x.place(point.x), y.place(point.y))
}

/// Turned, placed, and with each coordinate moved by a few last digits.
fn placed(rings: &[Vec<DVec2>], angle: f64, axes: [Axis; 2], nudges: &[i64]) -> Rings {
    let mut nudges = nudges.iter().cycle();
    let mut nudged = |value: f64| {
        let nudge = nudges.next().filter(|_| value != 0.0);
        f64::from_bits(value.to_bits().wrapping_add_signed(*nudge.unwrap_or(&0)))
    };
    let mut corner = |point| DVec2::from(place(axes, point).to_array().map(&mut nudged));
    rings.iter().map(|ring| turned(ring, angle).into_iter().map(&mut corner).collect()).collect()
}

fn nudges() -> impl Strategy<Value = Vec<i64>> {
    prop_oneof![Just(Vec::new()), prop::collection::vec(-2..=2_i64, 23)]
}

fn assert_valid_and_right(
    shapes: &[Shape],
    (operation, fill): (Operation, FillRule),
    [subject, window]: [&Rings; 2],
    axes: [Axis; 2],
) {
    let polygons: Vec<Rings> =
        shapes.iter().map(|shape| shape.rings().map(<[_]>::to_vec).collect()).collect();
    assert_eq!(check(&polygons), Ok(()), "{operation:?} {fill:?} {polygons:?}");
    if axes.iter().all(|axis| axis.resolves_probes()) {
        for probe in probes().step_by(3).map(|it| place(axes, it)) {
            let holds = |rings: &Rings| fill.includes(winding(rings, probe));
            let expected = operation.includes(holds(subject), holds(window));
            assert_eq!(winding(polygons.iter().flatten(), probe), i32::from(expected));
        }
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn vatti_s_shapes_are_valid(
        subject in tangle(), window in tangle(), is_copy: bool,
        angle in angle(), axes in axes(), nudges in nudges(),
    ) {
        let window = placed(if is_copy { &subject } else { &window }, angle, axes, &nudges);
        let subject = placed(&subject, 0.0, axes, &[]);
        for fill in [FillRule::EvenOdd, FillRule::NonZero] {
            for &operation in Operation::ALL {
                let shapes = Vatti::new().clip(operation, fill, &subject, &window).unwrap();
                assert_valid_and_right(&shapes, (operation, fill), [&subject, &window], axes);
            }
        }
    }

    #[test]
    fn weiler_atherton_s_shapes_are_valid(
        subject in star(), window in star(), is_copy: bool,
        angle in angle(), axes in axes(), nudges in nudges(),
    ) {
        let window = placed(&[if is_copy { subject.clone() } else { window }], angle, axes, &nudges);
        let subject = placed(&[subject], 0.0, axes, &[]);
        // At the smallest units, placing a star makes it cross itself.
        if let Ok(compared) = WeilerAtherton::new(&subject, &window) {
            for &operation in Operation::ALL {
                let shapes = compared.pieces(operation);
                let job = (operation, FillRule::EvenOdd);
                assert_valid_and_right(&shapes, job, [&subject, &window], axes);
            }
        }
    }

    #[test]
    fn so_are_those_of_map_cells_that_meet_within_a_last_digit(
        nudges in prop::collection::vec(-2..=2_i64, 16),
    ) {
        let axes = [-73.41, 44.27].map(|middle| Axis { middle, unit: 1.0 / 10800.0 });
        let subject = placed(&[rectangle(3, 3, 4, 4)], 0.0, axes, &nudges[..8]);
        let window = placed(&[rectangle(2, 4, 3, 5)], 0.0, axes, &nudges[8..]);
        let job = (Operation::Xor, FillRule::EvenOdd);
        let swept = Vatti::new().clip(job.0, job.1, &subject, &window).unwrap();
        let walked = WeilerAtherton::new(&subject, &window).unwrap().pieces(job.0);
        for shapes in [swept, walked] {
            assert_valid_and_right(&shapes, job, [&subject, &window], axes);
        }
    }
}

#[test]
fn trouble_in_one_place_moves_no_vertex_elsewhere() {
    let ramp = vec![dvec2(0.0, 0.0), dvec2(0.9, 0.0), dvec2(0.9, 0.3)];
    let grazing = vec![dvec2(0.3, 0.1 + 3e-12), dvec2(0.4, 0.7), dvec2(0.1, 0.7)];
    let shapes = Vatti::new().simplify(FillRule::NonZero, [&ramp, &grazing]).unwrap();
    let corners: Vec<_> = shapes.iter().flat_map(Shape::shell).collect();
    assert!([ramp[1], grazing[1], grazing[2]].iter().all(|it| corners.contains(&it)));
}

#[test]
fn the_oracle_knows_each_fault() {
    let shell = || rectangle(0, 0, 6, 6);
    let hole = |corners: &[(i32, i32)]| ring(corners).into_iter().rev().collect::<Vec<_>>();
    let small_hole = |x, y| hole(&[(x, y), (x + 1, y), (x, y + 1)]);
    let faulty = [
        ("collapsed", vec![vec![ring(&[(0, 0), (1, 1)])]]),
        ("crossing", vec![vec![ring(&[(0, 0), (4, 0), (0, 3), (1, 3)])]]),
        ("overlap", vec![vec![ring(&[(0, 0), (4, 0), (2, 0), (2, 2)])]]),
        ("self-touch", vec![vec![ring(&[(0, 0), (4, 0), (4, 4), (2, 0), (0, 4)])]]),
        ("direction", vec![vec![small_hole(0, 0)]]),
        ("nesting", vec![vec![shell(), small_hole(8, 8)]]),
        ("nesting", vec![vec![shell(), hole(&[(1, 1), (5, 1), (5, 5), (1, 5)]), small_hole(2, 2)]]),
        ("nesting", vec![vec![shell()], vec![rectangle(1, 1, 2, 2)]]),
        ("disconnected", vec![vec![shell(), hole(&[(0, 3), (3, 2), (6, 3)])]]),
    ];
    for (fault, polygons) in faulty {
        assert_eq!(check(&polygons), Err(fault));
    }
    let touching = vec![shell(), hole(&[(0, 3), (3, 1), (3, 5)])];
    assert_eq!(check(&[touching, vec![ring(&[(1, 3), (3, 2), (2, 3)])]]), Ok(()));
}
