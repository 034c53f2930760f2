//! Against the judge, and against known answers.

#![cfg(test)]

mod depth_sort;
#[path = "../../../../../fixtures/harness/ordered.rs"]
mod harness;
mod height_field;
mod plain;
