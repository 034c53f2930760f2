//! The numbered colours, which are all that R2000 has.

/// Numbers 10 to 249 are 24 hues in these five brightnesses, each pure and then pale.
const BRIGHTNESSES: [i32; 5] = [255, 204, 153, 127, 76];

/// Numbers 250 to 255.
const GREYS: [i32; 6] = [51, 91, 132, 173, 214, 255];

/// The lower numbers add nothing but 7, which changes with the background, and two more greys.
const FIRST: usize = 10;

pub(super) struct Palette {
    colours: Vec<[i32; 3]>,
}

impl Palette {
    pub(super) fn new() -> Self {
        let mut colours = Vec::new();
        for hue in 0..24_i32 {
            // Red, green and blue are full within four hues of their own, and gone at eight.
            let quarters =
                [0, 8, 16].map(|own| (((hue - own).rem_euclid(24) - 12).abs() - 4).clamp(0, 4));
            for brightness in BRIGHTNESSES {
                colours.push(quarters.map(|it| brightness * it / 4));
                colours.push(quarters.map(|it| brightness * (4 + it) / 8));
            }
        }
        colours.extend(GREYS.map(|grey| [grey; 3]));
        Self { colours }
    }

    pub(super) fn nearest(&self, wanted: [u8; 3]) -> usize {
        let distance = |colour: &[i32; 3]| -> i32 {
            colour.iter().zip(wanted).map(|(a, b)| (a - i32::from(b)).pow(2)).sum()
        };
        let numbered = (FIRST..).zip(&self.colours);
        numbered.min_by_key(|(_, colour)| distance(colour)).map_or(FIRST, |(number, _)| number)
    }
}
