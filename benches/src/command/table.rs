//! The results, as a table.

use std::io::{self, Write};
use std::marker::PhantomData;
use std::time::Duration;

use super::markdown::{Markdown, UNKNOWN, widest};
use crate::{Measurement, drawing};

/// A measurement, as the cells of a row.
pub(super) trait Figures: serde::de::DeserializeOwned {
    /// For the whole row, which starts with the model, the name and the triangles.
    const HEADINGS: &[&str];

    /// The time by which rows are compared.
    fn time(&self) -> Duration;

    /// Those that follow the time and its ratio.
    fn cells(&self) -> Vec<String>;
}

pub(super) struct Table<Out, Row>(Markdown<Out>, PhantomData<Row>);

impl<Out: Write, Row: Figures> Table<Out, Row> {
    /// Writes the headings, with room for these names.
    pub(super) fn start(
        out: Out,
        models: impl Iterator<Item = String>,
        entrants: impl Iterator<Item = &'static str>,
    ) -> io::Result<Self> {
        let markdown = Markdown::start(out, Row::HEADINGS, &[widest(models), widest(entrants)])?;
        Ok(Self(markdown, PhantomData))
    }

    /// Writes a row for each entrant, with or without a measurement.
    pub(super) fn add_model(
        &mut self,
        model: &str,
        triangles: usize,
        rows: &[(&str, Option<Row>)],
    ) -> io::Result<()> {
        let fastest = rows.iter().filter_map(|(_, measured)| Some(measured.as_ref()?.time())).min();
        for (name, measured) in rows {
            let mut cells = vec![model.to_owned(), (*name).to_owned(), triangles.to_string()];
            if let Some((measured, fastest)) = measured.as_ref().zip(fastest) {
                cells.push(format!("{:.2}", milliseconds(measured.time())));
                cells.push(format!("{:.1}", measured.time().div_duration_f64(fastest)));
                cells.extend(measured.cells());
            }
            cells.resize(Row::HEADINGS.len(), UNKNOWN.into());
            self.0.write_row(cells)?;
        }
        Ok(())
    }
}

impl Figures for Measurement {
    const HEADINGS: &[&str] = &[
        "Model",
        "Renderer",
        "Triangles",
        "View ms",
        "Ratio",
        "Preparation ms",
        "Peak MB",
        "Wrong pixels",
        "Differ",
        "Splits",
        "Overdraw",
    ];

    fn time(&self) -> Duration {
        self.view
    }

    fn cells(&self) -> Vec<String> {
        vec![
            format!("{:.1}", milliseconds(self.preparation)),
            megabytes(self.peak_memory),
            self.wrong_pixels.to_string(),
            self.differing_pixels.to_string(),
            self.splits.map_or(UNKNOWN.into(), |splits| splits.to_string()),
            self.overdraw.map_or(UNKNOWN.into(), |overdraw| format!("{overdraw:.2}")),
        ]
    }
}

impl Figures for drawing::Measurement {
    const HEADINGS: &[&str] = &[
        "Model",
        "Drafter",
        "Triangles",
        "Drawing ms",
        "Ratio",
        "Again ms",
        "Peak MB",
        "Strokes",
        "Missing %",
        "Extra %",
    ];

    fn time(&self) -> Duration {
        self.drawing
    }

    fn cells(&self) -> Vec<String> {
        vec![
            self.again.map_or(UNKNOWN.into(), |time| format!("{:.2}", milliseconds(time))),
            megabytes(self.peak_memory),
            self.strokes.to_string(),
            format!("{:.2}", 100.0 * self.missing),
            format!("{:.2}", 100.0 * self.extra),
        ]
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

fn megabytes(bytes: Option<u64>) -> String {
    bytes.map_or(UNKNOWN.into(), |bytes| format!("{:.0}", bytes as f64 / 1e6))
}

#[cfg(test)]
mod tests {
    use super::{Duration, Measurement, Table};

    #[test]
    fn figures_line_up_in_their_units() {
        let measured = |microseconds, peak_memory: Option<u64>| {
            let fields = serde_json::json!({
                "view": Duration::from_micros(microseconds),
                "preparation": Duration::from_secs(1),
                "peak_memory": peak_memory,
                "wrong_pixels": 3,
                "differing_pixels": 4,
                "splits": 5,
                "overdraw": 1.5,
            });
            Some(serde_json::from_value::<Measurement>(fields).unwrap())
        };
        let rows = [
            ("slow", measured(5000, Some(41_600_000))),
            ("very-fast", measured(1250, None)),
            ("broken", None),
        ];
        let models = ["bücher.stl".to_owned()].into_iter();
        let mut table = Table::start(Vec::new(), models, rows.iter().map(|row| row.0)).unwrap();
        table.add_model("bücher.stl", 12, &rows).unwrap();
        let expected = "\
| Model      | Renderer  | Triangles | View ms | Ratio | Preparation ms | Peak MB | Wrong pixels | Differ | Splits | Overdraw |
| ---------- | --------- | --------: | ------: | ----: | -------------: | ------: | -----------: | -----: | -----: | -------: |
| bücher.stl | slow      |        12 |    5.00 |   4.0 |         1000.0 |      42 |            3 |      4 |      5 |     1.50 |
| bücher.stl | very-fast |        12 |    1.25 |   1.0 |         1000.0 |       - |            3 |      4 |      5 |     1.50 |
| bücher.stl | broken    |        12 |       - |     - |              - |       - |            - |      - |      - |        - |
";
        assert_eq!(String::from_utf8(table.0.out).unwrap(), expected);
    }
}
