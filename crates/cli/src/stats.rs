//! The file that `--stats` writes.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::time::Duration;

use hither::export;
use hither::stage::Stats;
use serde::Serialize;

use crate::failure::Failure;

#[derive(Debug, Serialize)]
pub(crate) struct Report {
    load_ms: f64,
    prepare_ms: f64,
    views: Vec<ViewReport>,
}

#[derive(Debug, Serialize)]
struct ViewReport {
    /// Only where several strategies take turns at a view.
    #[serde(skip_serializing_if = "Option::is_none")]
    strategy: Option<&'static str>,
    ms: f64,
    stages: Vec<StageReport>,
    counters: BTreeMap<&'static str, u64>,
}

#[derive(Debug, Serialize)]
struct StageReport {
    name: &'static str,
    ms: f64,
}

impl Report {
    pub(crate) fn new(loading: Duration) -> Self {
        Self { load_ms: milliseconds(loading), prepare_ms: 0.0, views: Vec::new() }
    }

    pub(crate) fn add_preparation(&mut self, elapsed: Duration) {
        self.prepare_ms += milliseconds(elapsed);
    }

    /// Records a view that took this long, including whatever it prepared for later ones.
    pub(crate) fn add_view(
        &mut self,
        elapsed: Duration,
        stats: &Stats,
        strategy: Option<&'static str>,
    ) {
        self.add_preparation(stats.preparation());
        let stages =
            stats.stages().map(|(name, time)| StageReport { name, ms: milliseconds(time) });
        self.views.push(ViewReport {
            strategy,
            ms: milliseconds(elapsed.saturating_sub(stats.preparation())),
            stages: stages.collect(),
            counters: stats.counters().collect(),
        });
    }

    pub(crate) fn save(&self, path: &Path) -> Result<(), Failure> {
        Ok(export::save(path, |out| {
            serde_json::to_writer_pretty(&mut *out, self).map_err(io::Error::from)?;
            Ok(writeln!(out)?)
        })?)
    }
}

fn milliseconds(time: Duration) -> f64 {
    time.as_nanos() as f64 / 1e6
}
