//! Whole pipelines. Most tests go through the table, and so hold for every strategy.

#![cfg(test)]

mod agreement;
mod cuts;
mod drawings;
mod fixtures;
mod from_polygons;
mod lines;
mod ordered;
mod pitfalls;
mod regions;
mod table;
