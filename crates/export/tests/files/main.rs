//! Writes each format, and reads it back with a crate that others wrote.

#![cfg(test)]

mod cameras;
mod drawings;
mod maps;
mod save;
mod scans;
mod sheet;
mod text;

const AWKWARD_NAME: &str = "<&\"'\\U(^)\n\0é😀";
