//! A letter for each object, and the legend that explains the letters.

use std::collections::BTreeMap;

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
    let (mut seen, mut unknown) = (BTreeMap::<ObjectId, usize>::new(), 0);
    for &number in pixels.triangles().iter().filter(|&&number| number != Pixels::NOTHING) {
        match object_of(number) {
            Some(object) => *seen.entry(object).or_default() += 1,
            None => unknown += 1,
        }
    }
    let letters = letters_for(&seen);

    let characters = pixels.triangles().iter().map(|&number| match number {
        Pixels::NOTHING => NOTHING,
        _ => object_of(number).map_or(UNKNOWN, |object| letters[&object]),
    });
    let mut text = grid("objects v1", pixels.size(), characters);

    let entries = seen.iter().map(|(object, count)| {
        let name = escaped(scene.object_name(*object).unwrap_or_default());
        format!("{} {} \"{name}\" {count} px\n", letters[object], object.index())
    });
    let mut legend: Vec<String> = entries.collect();
    if seen.len() > LETTERS.len() {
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

fn letters_for(seen: &BTreeMap<ObjectId, usize>) -> BTreeMap<ObjectId, char> {
    let own_letter = |object: &ObjectId| LETTERS.get(object.index());
    let taken: Vec<&u8> = seen.keys().map_while(own_letter).collect();
    let mut spare = LETTERS.iter().filter(|letter| !taken.contains(letter));
    let with_letter = |object: &ObjectId| {
        let letter = own_letter(object).or_else(|| spare.next());
        (*object, letter.map_or(OUT_OF_LETTERS, |&letter| char::from(letter)))
    };
    seen.keys().map(with_letter).collect()
}
