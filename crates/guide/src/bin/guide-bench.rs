//! `cargo xtask bench`, with the two strategies of the guide.

fn main() -> std::process::ExitCode {
    hither_benches::main(&hither_guide::strategies())
}
