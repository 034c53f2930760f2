//! A letter for each object, and the legend that explains the letters.

use hither_stage::Pixels;
use hither_stage::geometry::{ObjectId, Scene};

use super::{NOTHING, escaped, grid};

const LETTERS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const OUT_OF_LETTERS: char = '#';
const UNKNOWN: char = '?';

/// The object at each pixel, followed by a legend with the letter, number, name and pixel count of
/// each one that is seen.
///
/// ```text
/// hither objects v1 6x2
/// .AAC..
/// .AACC.
///
/// A 0 "base" 4 px
/// C 2 "lid" 3 px
/// ```
///
/// The scene's first 52 objects own the letters `A` to `Z` and `a` to `z`, so that they keep them
/// whatever else comes into view. Later objects borrow the letters of those that are not seen, and
/// share `#` when none is left. `?` marks a triangle number that the scene does not have.
pub fn objects(pixels: &Pixels<'_>, scene: &Scene) -> String {
    let object_of = |number| scene.triangle(number).map(|triangle| triangle.object());
    let (mut tallies, mut unknown) = (vec![None; scene.objects().len()], 0);
    for &number in pixels.triangles().iter().filter(|&&number| number != Pixels::NOTHING) {
        match object_of(number) {
            Some(object) => tallies[object.index()].get_or_insert((object, 0)).1 += 1,
            None => unknown += 1,
        }
    }
    let letters = letters_for(&tallies);

    let characters = pixels.triangles().iter().map(|&number| match number {
        Pixels::NOTHING => NOTHING,
        _ => object_of(number).map_or(UNKNOWN, |object| letters[object.index()]),
    });
    let mut text = grid("objects v1", pixels.size(), characters);

    let mut legend = Vec::new();
    for &(object, count) in tallies.iter().flatten() {
        let (number, name) = (object.index(), scene.object_name(object).unwrap_or_default());
        legend.push(format!("{} {number} \"{}\" {count} px\n", letters[number], escaped(name)));
    }
    if legend.len() > LETTERS.len() {
        legend.push(format!("{OUT_OF_LETTERS} marks objects for which no letter was left\n"));
    }
    if unknown > 0 {
        legend.push(format!("{UNKNOWN} not in the scene {unknown} px\n"));
    }
    if !legend.is_empty() {
        text.push('\n');
        text.extend(legend);
    }
    text
}

/// `tallies` has each object of the scene with its pixel count, if it is seen.
fn letters_for(tallies: &[Option<(ObjectId, usize)>]) -> Vec<char> {
    let mut spare = LETTERS.iter().zip(tallies).filter(|(_, tally)| tally.is_none());
    let mut letters = Vec::new();
    for (number, tally) in tallies.iter().enumerate() {
        let letter = tally.and_then(|_| LETTERS.get(number).or_else(|| Some(spare.next()?.0)));
        letters.push(letter.map_or(OUT_OF_LETTERS, |&letter| char::from(letter)));
    }
    letters
}
