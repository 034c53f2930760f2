//! The `hither` command, with the built-in strategies.

use std::process::ExitCode;

#[global_allocator]
static HEAP: hither_cli::Heap = hither_cli::Heap;

fn main() -> ExitCode {
    hither_cli::main(hither::Strategies::built_in())
}
