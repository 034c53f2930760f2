//! The `hither` command, with the two strategies of the guide.

#[global_allocator]
static HEAP: hither_cli::Heap = hither_cli::Heap;

fn main() -> std::process::ExitCode {
    hither_cli::main(hither_guide::strategies())
}
