//! Whole pipelines. Most tests go through the table, and so hold for every strategy.

#![cfg(test)]

mod agreement;
mod budgets;
mod buffers;
mod changes;
mod cuts;
mod depth_buffer;
mod drawings;
mod exact;
mod fixtures;
mod lenses;
mod occlusion;
mod pictures;
mod pitfalls;
mod poses;
mod regions;
mod scans;
mod seams;
mod snapping;
mod snapshots;
mod studio;
mod table;
mod ties;
