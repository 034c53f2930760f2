//! The layers, the line types, and the other tables that a reader insists on.

use std::io;

use hither_stage::geometry::glam::DVec2;

use super::Paper;
use super::handles::{BLOCK_RECORDS, FIRST_TABLE, NOBODY, PLOT_STYLE, SPACES};
use super::names::APPLICATION;
use super::tags::Tags;
use crate::layout::{DASH, GAP, Pen};
use crate::notation::rounded;

pub(super) const FACES_LAYER: &str = "FACES";

pub(super) fn layer_name(pen: Pen) -> &'static str {
    match pen {
        Pen::Visible => "VISIBLE",
        Pen::Hidden => "HIDDEN",
    }
}

pub(super) fn write(tags: &mut Tags<'_>, paper: &Paper, has_dash_style: bool) -> io::Result<()> {
    let text_style = "2 Standard; 70 0; 40 0; 41 1; 50 0; 71 0; 42 2.5; 3 txt; 4".to_owned();
    let applications = ["ACAD", APPLICATION].map(|name| format!("2 {name}; 70 0"));
    let tables: [(&str, &str, &[String]); 8] = [
        ("VPORT", "Viewport", &[opening_view(paper)]),
        ("LTYPE", "Linetype", &line_types()),
        ("LAYER", "Layer", &layers(has_dash_style)),
        ("STYLE", "TextStyle", &[text_style]),
        ("VIEW", "View", &[]),
        ("UCS", "UCS", &[]),
        ("APPID", "RegApp", &applications),
        ("DIMSTYLE", "DimStyle", &["2 Standard; 70 0".to_owned()]),
    ];
    let mut table = FIRST_TABLE;
    for (kind, class, records) in tables {
        write_table(tags, (kind, class), table, (table + 1..).zip(records).collect())?;
        table += 1 + records.len();
    }
    let blocks = SPACES.map(|it| format!("2 {}; 340 {:X}", it.block_name, it.layout));
    let records = SPACES.iter().map(|it| it.record).zip(&blocks).collect();
    write_table(tags, ("BLOCK_RECORD", "Block"), BLOCK_RECORDS, records)
}

fn write_table(
    tags: &mut Tags<'_>,
    (kind, class): (&str, &str),
    table: usize,
    records: Vec<(usize, &String)>,
) -> io::Result<()> {
    tags.list(&format!("0 TABLE; 2 {kind}; 5 {table:X}; 330 {NOBODY}; 100 AcDbSymbolTable"))?;
    tags.put(70, records.len())?;
    if kind == "DIMSTYLE" {
        tags.put(100, "AcDbDimStyleTable")?;
    }
    for (handle, record) in records {
        tags.start(kind, handle, table)?;
        tags.list(&format!("100 AcDbSymbolTableRecord; 100 AcDb{class}TableRecord; {record}"))?;
    }
    tags.put(0, "ENDTAB")
}

/// The whole page, seen from above.
fn opening_view(paper: &Paper) -> String {
    let [x, y] = (paper.size / 2.0).to_array().map(rounded);
    let size = paper.size.max(DVec2::ONE);
    let [height, aspect] = [size.y, size.x / size.y].map(rounded);
    format!(
        "2 *Active; 70 0; 10 0; 20 0; 11 1; 21 1; 12 {x}; 22 {y}; 13 0; 23 0; 14 1; 24 1; 15 10; \
         25 10; 16 0; 26 0; 36 1; 17 0; 27 0; 37 0; 40 {height}; 41 {aspect}; 42 50; 43 0; 44 0; \
         50 0; 51 0; 71 0; 72 1000; 73 1; 74 3; 75 0; 76 0; 77 0; 78 0"
    )
}

fn line_types() -> [String; 4] {
    let solid = |name| format!("2 {name}; 70 0; 3 Solid; 72 65; 73 0; 40 0");
    let period = DASH + GAP;
    let hidden = format!(
        "2 HIDDEN; 70 0; 3 Hidden __ __ __; 72 65; 73 2; 40 {period}; 49 {DASH}; 74 0; 49 -{GAP}; 74 0"
    );
    [solid("ByBlock"), solid("ByLayer"), solid("CONTINUOUS"), hidden]
}

fn layers(has_dash_style: bool) -> [String; 4] {
    const DEFAULT_WEIGHT: i32 = -3;
    // Colour 7 is black on a light background and white on a dark one.
    let layer = |name, line_type, weight| {
        format!("2 {name}; 70 0; 62 7; 6 {line_type}; 370 {weight}; 390 {PLOT_STYLE:X}")
    };
    let for_pen = |pen, line_type| layer(layer_name(pen), line_type, (pen.width() * 100.0) as i32);
    [
        layer("0", "CONTINUOUS", DEFAULT_WEIGHT),
        for_pen(Pen::Visible, "CONTINUOUS"),
        for_pen(Pen::Hidden, if has_dash_style { "HIDDEN" } else { "CONTINUOUS" }),
        layer(FACES_LAYER, "CONTINUOUS", DEFAULT_WEIGHT),
    ]
}
