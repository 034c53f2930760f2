//! Whole pipelines. Most tests go through the table, and so hold for every strategy.

#![cfg(test)]

mod agreement;
mod buffers;
mod cuts;
mod depth_buffer;
mod drawings;
mod exact;
mod fixtures;
mod from_polygons;
mod lines;
mod occlusion;
mod ordered;
mod pictures;
mod pitfalls;
mod regions;
mod scans;
mod seams;
mod snapshots;
mod studio;
mod table;
mod ties;
