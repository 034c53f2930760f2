//! The settings of the whole file.

use std::io;

use super::Paper;
use super::tags::Tags;

pub(super) fn write(tags: &mut Tags<'_>, paper: &Paper, next_handle: usize) -> io::Result<()> {
    tags.list("9 $ACADVER; 1 AC1015; 9 $DWGCODEPAGE; 3 ANSI_1252")?;
    tags.list(&format!("9 $HANDSEED; 5 {next_handle:X}"))?;
    // Millimetres, metric and decimal.
    tags.list("9 $INSUNITS; 70 4; 9 $MEASUREMENT; 70 1; 9 $LUNITS; 70 2")?;
    // Dashes have their declared length, and lines show their weight, with round caps and joins.
    tags.list("9 $LTSCALE; 40 1; 9 $LWDISPLAY; 290 1; 9 $ENDCAPS; 280 1; 9 $JOINSTYLE; 280 1")?;
    for (name, corner) in ["$EXTMIN", "$EXTMAX"].into_iter().zip(paper.extents) {
        tags.put(9, name)?;
        tags.point(10, corner)?;
        tags.put(30, 0)?;
    }
    tags.list("9 $LIMMIN; 10 0; 20 0; 9 $LIMMAX")?;
    tags.point(10, paper.size)
}
