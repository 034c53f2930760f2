//! The algorithm itself: polygon area sorting.

use hither_kit::PolygonTree;
use hither_stage::{Polygon, Ties};

use crate::area::Area;
use crate::budget::Failure;
use crate::clipper::Clipper;
use crate::depth::Nearer;
use crate::rounding::{ON_LINE, Piece};
use crate::window::Window;

/// A polygon on a list.
#[derive(Debug)]
struct Entry<'p> {
    /// The polygon's place in the input.
    place: usize,
    polygon: &'p Polygon<'p>,
    /// Its original outline, less any part that has passed behind the plane of a backdrop. It is
    /// convex and has few edges, however ragged the area has become.
    outline: Window,
    /// The part of the outline that is still undecided, and is this list's to decide.
    area: Area,
}

/// Polygons that compete for one part of the image.
#[derive(Debug)]
struct List<'p> {
    entries: Vec<Entry<'p>>,
    /// On an inside list, the polygon that it was clipped to. Everything else there is nearer, so it
    /// never clips again. That is what ends a cycle: each list is shorter than the one it came from.
    backdrop: Option<Entry<'p>>,
}

/// The visible pieces of each polygon.
pub(crate) fn visible_pieces(
    polygons: &[Polygon],
    ties: &Ties,
    clipper: &mut Clipper,
) -> Result<Vec<Vec<Piece>>, Failure> {
    let mut visible = vec![Vec::new(); polygons.len()];
    let entries = polygons.iter().enumerate().filter_map(Entry::whole).collect();
    // The recursion can be as deep as there are polygons, so it has a stack of its own.
    let mut lists = vec![List { entries, backdrop: None }];

    while let Some(List { mut entries, mut backdrop }) = lists.pop() {
        sort_roughly(&mut entries);
        let mut index = Index::of(&entries, clipper.takes_shortcuts);
        for turn in 0..entries.len() {
            if entries[turn].area.is_empty() {
                continue;
            }
            let front = entries[turn].take();
            index.remove(turn);
            let nearer = clip_all(&mut entries, &mut index, &front, ties, clipper)?;
            if let Some(backdrop) = &mut backdrop {
                backdrop.area.cut_out(&front.outline, None, clipper)?;
            }
            if nearer.is_empty() {
                visible[front.place].extend(front.area.into_pieces());
            } else {
                lists.push(List { entries: nearer, backdrop: Some(front) });
            }
        }
        if let Some(backdrop) = backdrop {
            visible[backdrop.place].extend(backdrop.area.into_pieces());
        }
    }
    clipper.tallies.check()?;
    visible.into_iter().map(|pieces| clipper.join(pieces)).collect()
}

/// By the nearest corner. A wrong order costs only time.
fn sort_roughly(entries: &mut [Entry]) {
    entries.sort_by_cached_key(|entry| {
        let depths = entry.outline.corners().iter().map(|&it| entry.polygon.plane().at(it));
        let nearest = depths.fold(f64::INFINITY, f64::min);
        // The bits of a float are in the order of its size; for a negative one, that is backwards.
        let bits = nearest.abs().to_bits() as i64;
        (if nearest < 0.0 { -bits } else { bits }, entry.polygon.triangle())
    });
}

/// Finds the entries of a list that an outline may reach.
enum Index {
    Tree(PolygonTree),
    /// It goes through all those that have not had their turn.
    None,
}

impl Index {
    fn of(entries: &[Entry], has_tree: bool) -> Self {
        if !has_tree {
            return Self::None;
        }
        let outlines: Vec<_> = entries.iter().map(|it| it.outline.vertices()).collect();
        Self::Tree(PolygonTree::new(outlines.iter().map(|it| &it[..])))
    }

    fn remove(&mut self, place: usize) {
        if let Self::Tree(tree) = self {
            tree.remove(place);
        }
    }

    /// The places in the list, and how many steps it took to find them.
    fn search(&self, entries: &[Entry], outline: &Window) -> (Vec<usize>, usize) {
        let Self::Tree(tree) = self else {
            let undecided = (0..entries.len()).filter(|&place| !entries[place].area.is_empty());
            return (undecided.collect(), entries.len());
        };
        let vertices = outline.vertices();
        let mut search = tree.search(&vertices, -ON_LINE / 8.0, 0.0..=0.0);
        (search.by_ref().collect(), search.steps())
    }
}

/// Leaves each entry what is outside the front polygon's outline. Of what is inside, returns the
/// parts that are nearer than it, and discards the rest.
fn clip_all<'p>(
    entries: &mut [Entry<'p>],
    index: &mut Index,
    front: &Entry,
    ties: &Ties,
    clipper: &mut Clipper,
) -> Result<Vec<Entry<'p>>, Failure> {
    let (others, steps) = index.search(entries, &front.outline);
    clipper.tallies.comparisons.count += steps;
    let mut nearer = Vec::new();
    for place in others {
        let other = &mut entries[place];
        if !other.outline.is_apart_from(&front.outline) {
            nearer.extend(other.clip(front, ties, clipper)?);
            if other.area.is_empty() {
                index.remove(place);
            }
        }
    }
    clipper.tallies.check()?;
    Ok(nearer)
}

impl<'p> Entry<'p> {
    fn whole((place, polygon): (usize, &'p Polygon<'p>)) -> Option<Self> {
        let outline = Window::new(polygon.vertices().iter().map(|it| it.truncate()))?;
        let area = Area::Pieces(vec![vec![outline.corners().to_vec()]]);
        Some(Self { place, polygon, outline, area })
    }

    /// Leaves an entry with no area behind.
    fn take(&mut self) -> Self {
        Self { outline: self.outline.clone(), area: std::mem::take(&mut self.area), ..*self }
    }

    /// Gives up what is inside the front polygon's outline, and returns as much of it as is nearer.
    fn clip(
        &mut self,
        front: &Entry,
        ties: &Ties,
        clipper: &mut Clipper,
    ) -> Result<Option<Self>, Failure> {
        let mut inside = Vec::new();
        let outline = match Nearer::of(self.polygon, &self.outline, front.polygon, ties)? {
            Nearer::Nowhere => {
                self.area.cut_out(&front.outline, None, clipper)?;
                return Ok(None);
            }
            Nearer::Everywhere => {
                self.area.cut_out(&front.outline, Some(&mut inside), clipper)?;
                self.outline.clone()
            }
            Nearer::Within(part) => {
                self.area.cut_out(&front.outline, Some(&mut inside), clipper)?;
                Area::Pieces(std::mem::take(&mut inside)).cut_out(
                    &part,
                    Some(&mut inside),
                    clipper,
                )?;
                part
            }
        };
        Ok((!inside.is_empty()).then_some(Self { outline, area: Area::Pieces(inside), ..*self }))
    }
}
