//! Against the oracle, and the work that is done.

#![cfg(test)]

#[path = "../../../../../fixtures/harness/line_strategies.rs"]
mod harness;

use hither_fixtures::shapes;
use hither_roberts::Roberts;
use hither_stage::{Budget, counter};

use crate::harness::{boards, lines, seen_from};

#[test]
fn loose_triangles_are_drawn_right() {
    harness::check_soups(Roberts::default());
}

#[test]
fn a_spent_budget_can_be_recognised_and_raised() {
    harness::check_budget(Roberts::default().with_piece_budget(20));
}

#[test]
fn a_convex_solid_is_one_volume() {
    for (scene, is_convex) in [(boards(), true), (shapes::scene([shapes::honeycomb(2)]), false)] {
        let (_, stats) =
            lines(Roberts::default(), &scene, &seen_from([1.0, 2.0, 3.0]), Budget::USUAL).unwrap();
        let tested =
            [counter::SOLIDS_TESTED, counter::FACES_TESTED].map(|it| stats.counter(it) > 0);
        assert_eq!(tested, [is_convex, !is_convex]);
    }
}
