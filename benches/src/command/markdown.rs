//! Markdown tables that also line up in a terminal.

use std::io::{self, Write};

/// Stands for a figure that could not be measured.
pub(super) const UNKNOWN: &str = "-";

/// A table that is written as its rows come in.
pub(super) struct Markdown<Out> {
    pub(super) out: Out,
    widths: Vec<usize>,
    /// The first columns hold names, which are set to the left. Figures are set to the right.
    name_columns: usize,
}

impl<Out: Write> Markdown<Out> {
    /// Writes the headings. The columns of names are at least as wide as given.
    pub(super) fn start(out: Out, headings: &[&str], name_widths: &[usize]) -> io::Result<Self> {
        let least = name_widths.iter().copied().chain(std::iter::repeat(0));
        let widths: Vec<_> =
            headings.iter().zip(least).map(|(it, least)| it.len().max(least)).collect();
        let mut table = Self { out, widths: widths.clone(), name_columns: name_widths.len() };
        table.write_row(headings.iter().map(ToString::to_string))?;
        table.write_row((0..).zip(widths).map(|(column, width)| {
            "-".repeat(width - 1) + if column < name_widths.len() { "-" } else { ":" }
        }))?;
        Ok(table)
    }

    pub(super) fn write_row(&mut self, cells: impl IntoIterator<Item = String>) -> io::Result<()> {
        for (column, (cell, width)) in cells.into_iter().zip(&self.widths).enumerate() {
            if column < self.name_columns {
                write!(self.out, "| {cell:<width$} ")?;
            } else {
                write!(self.out, "| {cell:>width$} ")?;
            }
        }
        writeln!(self.out, "|")
    }
}

/// The width of the longest name.
pub(super) fn widest(names: impl IntoIterator<Item: AsRef<str>>) -> usize {
    names.into_iter().map(|name| name.as_ref().chars().count()).max().unwrap_or(0)
}
