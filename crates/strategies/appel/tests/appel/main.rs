//! Against the oracle, and the work that is done.

#![cfg(test)]

#[path = "../../../../../fixtures/harness/line_strategies.rs"]
mod harness;

use hither_appel::Appel;
use hither_stage::{Budget, Cover, counter};

use crate::harness::{boards, lines, seen_from};

#[test]
fn loose_triangles_are_drawn_right() {
    harness::check_soups(Appel::default());
}

#[test]
fn a_spent_budget_can_be_recognised_and_raised() {
    harness::check_budget(Appel::default().with_piece_budget(20));
}

#[test]
fn each_connected_part_is_seeded_once() {
    for direction in [[1.0; 3], [1.0, 2.0, 3.0]] {
        let (_, stats) =
            lines(Appel::default(), &boards(), &seen_from(direction), Budget::USUAL).unwrap();
        assert_eq!(stats.counter(counter::SEEDS), 3);
    }
}

#[test]
fn each_board_adds_two_layers() {
    let scene = boards();
    let (lines, _) =
        lines(Appel::default(), &scene, &seen_from([0.0, 0.0, 1.0]), Budget::USUAL).unwrap();
    assert_eq!(lines.len(), 12);
    for line in lines {
        let boards_above = 2 - scene.triangle(line.triangle()).unwrap().object().index() as u32;
        let cover =
            if boards_above == 0 { Cover::Visible } else { Cover::Layers(2 * boards_above) };
        assert_eq!(line.cover(), cover);
    }
}
