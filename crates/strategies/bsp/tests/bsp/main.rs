//! Against the judge, and against known answers.

#![cfg(test)]

#[path = "../../../../../fixtures/harness/ordered.rs"]
mod harness;
mod stage;
mod tree;
