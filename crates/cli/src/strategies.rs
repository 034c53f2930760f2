//! `hither strategies`.

use hither::{Strategies, Strategy};

use crate::failure::Failure;
use crate::messages;

pub(crate) fn list(strategies: &Strategies) -> Result<(), Failure> {
    let widest = |column: fn(&Strategy) -> &'static str| {
        strategies.iter().map(|row| column(row).len()).max().unwrap_or(0)
    };
    let (names, kinds) = (widest(Strategy::name), widest(Strategy::result_kind));
    let rows = strategies.iter().map(|row| {
        format!("{:names$}  {:kinds$}  {}", row.name(), row.result_kind(), row.description())
    });
    messages::print(&rows.collect::<Vec<_>>().join("\n"))
}
