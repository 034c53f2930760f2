use std::collections::BTreeSet;

use ::dxf::entities::EntityType;
use ::dxf::enums::{AcadVersion, Units};
use ::dxf::{Point, XDataItem};

use super::*;

pub(crate) const DXF: Writer = |out, it, page| hither_export::dxf::write_drawing(out, it, page);

fn read(text: &str) -> ::dxf::Drawing {
    ::dxf::Drawing::load(&mut text.as_bytes()).unwrap()
}

/// For what the reader passes over or evens out: hatches, handles and escapes.
fn tags(text: &str) -> Vec<(u16, &str)> {
    let lines: Vec<_> = text.lines().collect();
    lines.chunks(2).map(|pair| (pair[0].trim().parse().unwrap(), pair[1])).collect()
}

fn values<'t>(text: &'t str, codes: &[u16]) -> Vec<&'t str> {
    tags(text).into_iter().filter(|tag| codes.contains(&tag.0)).map(|tag| tag.1).collect()
}

fn on_one_line(text: &str) -> String {
    tags(text).iter().map(|(code, value)| format!("{code}={value}")).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_scale_gives_millimetres_with_y_up() {
    let drawing = read(&sample(DXF, &at("1:2")));
    let header = &drawing.header;
    assert_eq!(header.version, AcadVersion::R2000);
    assert_eq!(header.default_drawing_units, Units::Millimeters);
    assert_eq!(header.minimum_drawing_extents, Point::new(10.0, 10.0, 0.0));
    assert_eq!(header.maximum_drawing_extents, Point::new(30.0, 30.0, 0.0));
    assert_eq!(header.maximum_drawing_limits, Point::new(40.0, 40.0, 0.0));

    let mut lines = Vec::new();
    for entity in drawing.entities() {
        let EntityType::LwPolyline(line) = &entity.specific else { panic!("{entity:?}") };
        let points: Vec<_> = line.vertices.iter().map(|it| [it.x, it.y]).collect();
        lines.push((entity.common.layer.as_str(), line.is_closed(), line.is_pline_gen(), points));
    }
    let square = vec![[10.0, 30.0], [30.0, 30.0], [30.0, 10.0], [10.0, 10.0]];
    let edge = vec![[10.0, 25.0], [30.0, 25.0]];
    assert_eq!(lines, [("HIDDEN", false, true, edge), ("VISIBLE", true, true, square)]);
}

#[test]
fn each_pen_has_a_layer() {
    let drawing = read(&sample(DXF, &at("1:2")));
    let dashes = |name: &str| drawing.line_types().find(|it| it.name == name).unwrap();
    assert!(dashes("CONTINUOUS").dash_dot_space_lengths.is_empty());
    assert_eq!(dashes("HIDDEN").dash_dot_space_lengths, [3.0, -1.0]);
    assert_eq!((dashes("HIDDEN").element_count, dashes("HIDDEN").total_pattern_length), (2, 4.0));
    for (name, line_type, weight) in [("VISIBLE", "CONTINUOUS", 50), ("HIDDEN", "HIDDEN", 25)] {
        let layer = drawing.layers().find(|it| it.name == name).unwrap();
        assert_eq!((layer.color.index(), layer.is_layer_on), (Some(7), true));
        assert_eq!((&*layer.line_type_name, layer.line_weight.raw_value()), (line_type, weight));
    }
}

#[test]
fn a_face_is_a_hatch_below_the_lines() {
    assert_has_in_order(
        &on_one_line(&sample(DXF, &at("1:2"))),
        &[
            "2=VISIBLE 70=0",
            "2=HIDDEN 70=0",
            "0=HATCH",
            "8=FACES 62=150 420=620799",
            "2=SOLID 70=1 71=0 91=2 92=3 72=0 73=1 93=3 10=10 20=30 10=30 20=30 10=10 20=10",
            "8=HIDDEN 100=AcDbPolyline 90=2",
            "8=VISIBLE 100=AcDbPolyline 90=4",
            "2=OBJECTS",
            "0=ENDSEC 0=EOF",
        ],
    );
}

#[test]
fn ninety_six_pixels_are_an_inch() {
    let header = read(&text(DXF, &blank(), &Page::default())).header;
    assert_eq!(header.maximum_drawing_extents, Point::new(25.4, 50.8, 0.0));
}

#[test]
fn real_dashes_are_not_dashed_again() {
    let text = on_one_line(&sample(DXF, &at("1:2").with_dashes_as_geometry(true)));
    assert_eq!((text.matches("8=HIDDEN").count(), text.contains("6=HIDDEN")), (6, false));
}

#[test]
fn handles_are_distinct_and_every_reference_leads_to_one() {
    let text = sample(DXF, &at("1:2"));
    let numbers = |codes: &[u16]| -> Vec<_> {
        values(&text, codes).iter().map(|it| u64::from_str_radix(it, 16).unwrap()).collect()
    };
    let all = numbers(&[5, 105]);
    let (seed, handles) = all.split_first().unwrap();
    let distinct: BTreeSet<_> = handles.iter().collect();
    assert_eq!(distinct.len(), handles.len());
    assert!(handles.iter().all(|handle| (1..*seed).contains(handle)));
    assert!(numbers(&[330, 340, 350, 390]).iter().all(|it| *it == 0 || distinct.contains(it)));
}

#[test]
fn pure_colours_have_their_numbers() {
    let colours = [[255, 0, 0], [255, 255, 0], [0, 0, 255], [127, 255, 255], [51; 3], [255; 3]];
    let faces = colours.map(|colour| Face::new(0, &[&SHELL], colour));
    let text = text(DXF, &blank().with_faces(&faces), &Page::default());
    assert!(values(&text, &[62]).ends_with(&["10", "50", "170", "131", "250", "255"]));
}

#[test]
fn a_name_stays_text() {
    let name = r#"<&"'\U+005CU(^ )^J\U+FFFD\U+00E9\U+D83D\U+DE00"#;
    assert_eq!(values(&named(DXF, AWKWARD_NAME), &[1071, 1000]), ["3", name]);
    assert_eq!(values(&named(DXF, ""), &[1002, 1000]), ["{", "", "}"]);

    // The reader does not join the halves of a character beyond U+FFFF.
    let drawing = read(&named(DXF, &AWKWARD_NAME.replace('😀', "")));
    let data = &drawing.entities().next().unwrap().common.x_data[0];
    let object = vec![XDataItem::Long(3), XDataItem::Str(LEGIBLE_NAME.replace('😀', ""))];
    assert_eq!(data.application_name, "HITHER");
    assert_eq!(data.items, [XDataItem::ControlGroup(object)]);
}

#[test]
fn a_long_name_is_split_between_escapes_and_ends_at_the_limit() {
    let text = named(DXF, &"é".repeat(1000));
    let parts = values(&text, &[1000]);
    assert!(parts.iter().all(|part| part.len() <= 255 && part.ends_with("00E9")));
    assert_eq!(parts.concat(), "\\U+00E9".repeat(1000));

    let text = named(DXF, &"x".repeat(50_000));
    let size: usize = values(&text, &[1000, 1002, 1071]).iter().map(|it| it.len() + 4).sum();
    assert!((15_000..16_383).contains(&size), "{size}");
}
