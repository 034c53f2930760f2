//! A whole view by each strategy in the table.

use criterion::Criterion;
use hither::{Options, Strategies};

use crate::workload::Workload;

pub(crate) fn bench(criterion: &mut Criterion, workload: &Workload) {
    for strategy in Strategies::built_in().iter() {
        if let Ok(pipeline) = strategy.pipeline(&Options::default()) {
            workload.bench_view(criterion, &format!("strategy/{}", strategy.name()), pipeline);
        } else if let Ok(pipeline) = strategy.line_drawing(&Options::default()) {
            workload.bench_view(criterion, &format!("strategy/{}", strategy.name()), pipeline);
        }
    }
}
