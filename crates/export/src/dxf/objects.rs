//! The classes, blocks, dictionaries and layouts without which a file is not R2000.

use std::io;

use super::Paper;
use super::handles::{GROUPS, LAYOUTS, NOBODY, PLOT_STYLE, PLOT_STYLES, ROOT, SPACES, Space};
use super::tags::Tags;

pub(super) fn write_classes(tags: &mut Tags<'_>) -> io::Result<()> {
    for (kind, class) in [
        ("ACDBDICTIONARYWDFLT", "AcDbDictionaryWithDefault"),
        ("ACDBPLACEHOLDER", "AcDbPlaceHolder"),
        ("LAYOUT", "AcDbLayout"),
    ] {
        tags.list(&format!("0 CLASS; 1 {kind}; 2 {class}"))?;
        tags.list("3 ObjectDBX Classes; 90 0; 280 0; 281 0")?;
    }
    Ok(())
}

pub(super) fn write_blocks(tags: &mut Tags<'_>) -> io::Result<()> {
    for space in SPACES {
        let name = space.block_name;
        let entity = if space.is_model { "100 AcDbEntity" } else { "100 AcDbEntity; 67 1" };
        tags.start("BLOCK", space.block, space.record)?;
        tags.list(&format!("{entity}; 8 0; 100 AcDbBlockBegin; 2 {name}"))?;
        tags.list(&format!("70 0; 10 0; 20 0; 30 0; 3 {name}; 1"))?;
        tags.start("ENDBLK", space.block_end, space.record)?;
        tags.list(&format!("{entity}; 8 0; 100 AcDbBlockEnd"))?;
    }
    Ok(())
}

pub(super) fn write(tags: &mut Tags<'_>, paper: &Paper) -> io::Result<()> {
    tags.start("DICTIONARY", ROOT, NOBODY)?;
    write_entries(
        tags,
        &[("ACAD_GROUP", GROUPS), ("ACAD_LAYOUT", LAYOUTS), ("ACAD_PLOTSTYLENAME", PLOT_STYLES)],
    )?;
    tags.start("DICTIONARY", GROUPS, ROOT)?;
    write_entries(tags, &[])?;
    tags.start("DICTIONARY", LAYOUTS, ROOT)?;
    write_entries(tags, &SPACES.map(|it| (it.layout_name, it.layout)))?;
    tags.start("ACDBDICTIONARYWDFLT", PLOT_STYLES, ROOT)?;
    write_entries(tags, &[("Normal", PLOT_STYLE)])?;
    tags.list(&format!("100 AcDbDictionaryWithDefault; 340 {PLOT_STYLE:X}"))?;
    tags.start("ACDBPLACEHOLDER", PLOT_STYLE, PLOT_STYLES)?;
    SPACES.iter().try_for_each(|space| write_layout(tags, space, paper))
}

fn write_entries(tags: &mut Tags<'_>, entries: &[(&str, usize)]) -> io::Result<()> {
    tags.list("100 AcDbDictionary; 281 1")?;
    entries.iter().try_for_each(|(name, handle)| tags.list(&format!("3 {name}; 350 {handle:X}")))
}

/// Plots the page's limits one to one, on paper of the same size.
fn write_layout(tags: &mut Tags<'_>, space: &Space, paper: &Paper) -> io::Result<()> {
    const STANDARD_SCALE_AND_LINE_WEIGHTS: u16 = 16 | 128;
    const MODEL: u16 = 1024;
    let (flags, area, tab) = if space.is_model { (MODEL, 2, 0) } else { (0, 5, 1) };

    tags.start("LAYOUT", space.layout, LAYOUTS)?;
    tags.list("100 AcDbPlotSettings; 1; 2 none_device; 4; 6; 40 0; 41 0; 42 0; 43 0")?;
    tags.length(44, paper.size.x)?;
    tags.length(45, paper.size.y)?;
    tags.list("46 0; 47 0; 48 0; 49 0; 140 0; 141 0; 142 1; 143 1")?;
    tags.put(70, flags | STANDARD_SCALE_AND_LINE_WEIGHTS)?;
    tags.list(&format!("72 1; 73 0; 74 {area}; 7; 75 16; 147 1; 148 0; 149 0"))?;

    tags.list(&format!("100 AcDbLayout; 1 {}; 70 1; 71 {tab}; 10 0; 20 0", space.layout_name))?;
    tags.point(11, paper.size)?;
    tags.list("12 0; 22 0; 32 0")?;
    for (code, corner) in (14..).zip(paper.extents) {
        tags.point(code, corner)?;
        tags.put(code + 20, 0)?;
    }
    tags.list("146 0; 13 0; 23 0; 33 0; 16 1; 26 0; 36 0; 17 0; 27 1; 37 0; 76 0")?;
    tags.put(330, format_args!("{:X}", space.record))
}
