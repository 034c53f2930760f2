//! All that the guide says and shows.

#![cfg(test)]

use std::process::Command;

use hither::export::text;
use hither::{Options, snapshot};
use hither_fixtures::Judge;

#[test]
fn both_strategies_show_the_cycle() -> Result<(), Box<dyn std::error::Error>> {
    let cycle = hither_fixtures::cycle();
    let (scene, camera) = (cycle.scene(), cycle.camera((72, 48)));
    let (table, options) = (hither_guide::strategies(), Options::default());

    let mut surfaces = table.get("nearest")?.pipeline(&options)?;
    let pixels = surfaces.run(scene, &camera)?;
    assert_eq!(Judge::new(scene, &camera)?.wrong_pixels(&pixels), []);
    insta::assert_snapshot!("objects", text::objects(&pixels, scene));

    let mut lines = table.get("face-by-face")?.line_drawing(&options)?;
    insta::assert_snapshot!("drawing", text::drawing(&lines.run(scene, &camera)?));
    Ok(())
}

#[test]
fn they_give_what_the_built_in_ones_give() {
    let table = hither_guide::strategies();
    let style = hither::lines::LineStyle::default().with_hidden(hither::lines::HiddenLines::All);
    let options = Options::default().with_line_style(style);
    let mut surfaces = table.get("nearest").unwrap().pipeline(&options).unwrap();
    let mut lines = table.get("face-by-face").unwrap().line_drawing(&options).unwrap();
    for fixture in [hither_fixtures::cycle(), hither_fixtures::instances()] {
        let (scene, camera) = (fixture.scene(), fixture.camera((72, 48)));
        assert_eq!(
            text::objects(&surfaces.run(scene, &camera).unwrap(), scene),
            snapshot::objects(scene, &camera).unwrap()
        );
        assert_eq!(
            text::drawing(&lines.run(scene, &camera).unwrap()),
            snapshot::drawing(scene, &camera).unwrap()
        );
    }
}

/// The words of the line that starts with this name, or has it as the second cell of a table.
fn row(program: &str, arguments: &str, name: &str) -> Vec<String> {
    let done = Command::new(program).args(arguments.split(' ')).output().unwrap();
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
    let output = String::from_utf8(done.stdout).unwrap().replace('|', " ");
    let mut rows =
        output.lines().map(|line| line.split_whitespace().map(String::from).collect::<Vec<_>>());
    rows.find(|words| words.iter().take(2).any(|word| word == name)).unwrap()
}

#[test]
fn they_get_rows_in_the_benchmark_s_tables() {
    let bench = |name| {
        row(
            env!("CARGO_BIN_EXE_guide-bench"),
            &format!("piercing --size 96x64 --strategy {name}"),
            name,
        )
    };
    // No pixel is wrong or differs; no ink is missing or extra.
    assert_eq!(bench("nearest")[7..9], ["0", "0"]);
    assert_eq!(bench("face-by-face")[8..], ["0.00", "0.00"]);
}

#[test]
fn the_command_compares_them() {
    let arguments = "compare ../../fixtures/models/piercing.obj --size 96x64";
    let row = row(env!("CARGO_BIN_EXE_guide-hither"), arguments, "nearest");
    let overdraw: f64 = row[5].parse().unwrap();
    assert!(row[3] != "-" && overdraw > 1.0 && row[6] == "0", "{row:?}");
}

#[test]
fn the_code_in_the_text_is_the_code_that_runs() {
    let sources = [
        include_str!("../src/lib.rs"),
        include_str!("../src/nearest.rs"),
        include_str!("../src/face_by_face.rs"),
        include_str!("../src/bin/guide-bench.rs"),
        include_str!("../src/bin/guide-hither.rs"),
        include_str!("guide.rs"),
    ];
    let blocks: Vec<_> = include_str!("../README.md").split("```rust,ignore\n").skip(1).collect();
    assert_eq!(blocks.len(), 10);
    for code in blocks.iter().map(|block| block.split("```").next().unwrap()) {
        assert!(sources.iter().any(|source| source.contains(code)), "{code}");
    }
}
