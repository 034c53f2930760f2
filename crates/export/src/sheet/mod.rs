//! Several pictures of one view, side by side with labels.

mod font;

use std::io::Write;

use hither_stage::Image;

use crate::Error;
use crate::png::{self, MARK};

type Colour = [u8; 4];

const PAPER: Colour = [255; 4];
const INK: Colour = [40, 44, 52, 255];

/// Larger pictures are shrunk by a whole factor to be at most this many pixels a side.
const LARGEST_PANEL: u32 = 640;

/// In dots of the font.
const LINE_HEIGHT: usize = font::HEIGHT + 3;
const LINES: usize = 2;

/// A contact sheet in the making.
#[derive(Clone, Debug, Default)]
pub struct Sheet {
    panels: Vec<Panel>,
}

#[derive(Clone, Debug)]
struct Panel {
    lines: [String; LINES],
    width: usize,
    colours: Vec<Colour>,
}

impl Sheet {
    /// A sheet with no pictures.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a picture over white, with the `marked` pixels in red and two lines of text below. The font
    /// has lower-case letters, digits and `-.,:`; other characters are blanks.
    pub fn add(&mut self, lines: [&str; 2], image: &Image<'_>, marked: &[(u32, u32)]) {
        let (width, height) = image.size();
        let factor = width.max(height).div_ceil(LARGEST_PANEL).max(1) as usize;
        let (width, columns) = (width as usize, (width as usize).div_ceil(factor));
        let mut colours = Vec::new();
        for rows in image.colours().chunks((width * factor).max(1)) {
            let square = |left: usize| {
                rows.chunks(width).flat_map(move |row| row[left..].iter().take(factor))
            };
            colours.extend((0..width).step_by(factor).map(|left| mean_over_paper(square(left))));
        }
        // A mark is three pixels a side, so that a single wrong pixel catches the eye.
        for &(x, y) in marked {
            let round = |it: u32, end: usize| {
                (it as usize / factor).saturating_sub(1)..end.min(it as usize / factor + 2)
            };
            for row in round(y, (height as usize).div_ceil(factor)) {
                round(x, columns).for_each(|column| colours[row * columns + column] = MARK);
            }
        }
        self.panels.push(Panel { lines: lines.map(str::to_lowercase), width: columns, colours });
    }

    /// Adds a panel with text alone, in place of a picture that could not be made.
    pub fn add_blank(&mut self, lines: [&str; 2]) {
        self.panels.push(Panel {
            lines: lines.map(str::to_lowercase),
            width: 0,
            colours: Vec::new(),
        });
    }

    /// Writes the panels in rows, as a PNG.
    ///
    /// # Errors
    ///
    /// If there is no panel, or `out` fails.
    pub fn write_png(&self, out: impl Write) -> Result<(), Error> {
        let most =
            |measure: &dyn Fn(&Panel) -> usize| self.panels.iter().map(measure).max().unwrap_or(0);
        let picture = (most(&|it| it.width), most(&|it| it.colours.len() / it.width.max(1)));
        let dot = if picture.0 >= 300 { 2 } else { 1 };
        let longest =
            most(&|it| it.lines.iter().map(|line| line.chars().count()).max().unwrap_or(0));
        let margin = LINE_HEIGHT * dot / 2;
        let cell = (
            picture.0.max(longest * font::ADVANCE * dot) + 2 * margin,
            picture.1 + LINES * LINE_HEIGHT * dot + 2 * margin,
        );
        let rows = self.panels.len().div_ceil(2).isqrt().max(1);
        let columns = self.panels.len().div_ceil(rows);

        let width = columns * cell.0;
        let mut colours = vec![PAPER; width * rows * cell.1];
        for (index, panel) in self.panels.iter().enumerate() {
            let corner =
                (index / columns * cell.1 + margin) * width + index % columns * cell.0 + margin;
            for (y, row) in panel.colours.chunks(panel.width.max(1)).enumerate() {
                colours[corner + y * width..][..row.len()].copy_from_slice(row);
            }
            for (line, text) in panel.lines.iter().enumerate() {
                let start = corner + (picture.1 + line * LINE_HEIGHT * dot) * width;
                for ((x, y), down) in
                    font::dots(text).flat_map(|it| (0..dot).map(move |down| (it, down)))
                {
                    colours[start + (y * dot + down) * width + x * dot..][..dot].fill(INK);
                }
            }
        }
        png::write_colours(out, (width as u32, (rows * cell.1) as u32), &colours)
    }
}

fn mean_over_paper<'c>(colours: impl Iterator<Item = &'c Colour>) -> Colour {
    let (mut sums, mut count) = ([0_u64; 3], 0);
    for colour in colours {
        let alpha = u64::from(colour[3]);
        for (sum, &channel) in sums.iter_mut().zip(colour) {
            *sum += u64::from(channel) * alpha + 255 * (255 - alpha);
        }
        count += 255;
    }
    let [red, green, blue] = sums.map(|sum| ((sum + count / 2) / count) as u8);
    [red, green, blue, 255]
}
