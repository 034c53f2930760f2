//! What every strategy must do, and the work that this one does.

#![cfg(test)]

#[path = "../../../../../fixtures/harness/polygons/mod.rs"]
mod harness;

use hither_stage::geometry::glam::DVec2;
use hither_warnock::Warnock;

use crate::harness::duties::{self, SIZE};
use crate::harness::{Sheet, crossing_walls, draw, wall};

#[test]
fn ties_extreme_sizes_and_bad_polygons_are_handled() {
    duties::check_awkward_polygons::<Warnock>();
}

#[test]
fn the_fixtures_are_right() {
    duties::check_fixtures::<Warnock>();
}

#[test]
fn the_number_of_threads_changes_nothing() {
    duties::check_threads::<Warnock>();
}

#[test]
fn random_and_grid_aligned_scenes_are_right() {
    duties::check_soups::<Warnock>();
}

#[test]
fn areas_are_divided_only_where_faces_cross() {
    let picture = draw(&mut Warnock::default(), SIZE, &crossing_walls()).unwrap();
    let row: Vec<_> = (0..64).map(|x| u32::from(x >= 20)).collect();
    assert_eq!(picture.triangles, row.repeat(32));
    // The band, and then the squares of sides 32, 16 and 8 that hold both columns.
    assert_eq!((picture.splits, picture.samples_written), (1 + 1 + 2 + 4, 64 * 32));
}

#[test]
fn a_surrounding_polygon_hides_what_is_behind_it_at_once() {
    let small = |it: u32| {
        let outline = [DVec2::ZERO, DVec2::X, DVec2::Y].map(|to| to * 9.0 + f64::from(it));
        Sheet(it, outline.to_vec(), 700.0, DVec2::ZERO)
    };
    let [front, _] = crossing_walls();
    let sheets: Vec<_> = (1..20).map(small).chain([front]).collect();
    let picture = draw(&mut Warnock::default(), SIZE, &sheets).unwrap();
    assert!(picture.triangles.iter().all(|&it| it == 0));
    assert_eq!(picture.splits, 0);
}

#[test]
fn coincident_faces_stop_at_the_budget() {
    let walls: Vec<_> = (0..50).map(|number| wall(number, SIZE, 3.0, DVec2::ZERO)).collect();
    let mut stage = Warnock::default().with_step_budget(10_000);
    let message = draw(&mut stage, SIZE, &walls).unwrap_err().to_string();
    assert!(message.contains("budget of 10000") && message.contains("`zbuffer`"), "{message}");
    assert!(draw(&mut stage, SIZE, &crossing_walls()).is_ok());
}
