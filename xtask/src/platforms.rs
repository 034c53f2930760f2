//! `cargo xtask platforms`: the same bytes on other processors.

use std::path::{Path, PathBuf};
use std::process::Command;

use clap::ValueEnum;

use crate::Result;
use crate::tools::{in_workspace, output_of};

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// Only these [default: all]
    #[arg(value_name = "PLATFORM")]
    platforms: Vec<Platform>,
    /// A Rust toolchain that has their standard libraries, with cargo and rustc in its `bin` [default: the usual one]
    #[arg(long, value_name = "FOLDER")]
    toolchain: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Platform {
    /// Linux on 64-bit Arm, under QEMU
    Aarch64,
    /// WebAssembly as in a browser, under Node.js
    Wasm32,
}

pub(crate) fn run(arguments: &Arguments) -> Result {
    let own = hither_probe::report();
    let own = files_of(&own)?;
    let chosen = Some(arguments.platforms.as_slice()).filter(|it| !it.is_empty());
    let mut differences = 0;
    for platform in chosen.unwrap_or(Platform::value_variants()) {
        let report = platform.report(arguments.toolchain.as_deref())?;
        let files = files_of(&report)?;
        let unlike: Vec<_> = own.iter().filter(|file| !files.contains(file)).collect();
        for (name, _) in &unlike {
            eprintln!("{}: {name} differs", platform.target());
        }
        let same = own.len() - unlike.len();
        eprintln!("{}: {same} of {} results have the same bytes", platform.target(), own.len());
        differences += unlike.len();
    }
    if differences == 0 { Ok(()) } else { Err(format!("{differences} results differ").into()) }
}

fn files_of(report: &[u8]) -> Result<Vec<(&str, &[u8])>> {
    match hither_probe::files(report) {
        Some(files) if files.len() > 1 => Ok(files),
        _ => Err(format!("the probe gave no results: {}", String::from_utf8_lossy(report)).into()),
    }
}

impl Platform {
    fn target(self) -> &'static str {
        match self {
            Self::Aarch64 => "aarch64-unknown-linux-gnu",
            Self::Wasm32 => "wasm32-unknown-unknown",
        }
    }

    /// Builds the probe, and runs it.
    fn report(self, toolchain: Option<&Path>) -> Result<Vec<u8>> {
        let folder = in_workspace("target/platforms");
        let built = folder.join(self.target()).join("platforms");
        let mut cargo = cargo(toolchain)?;
        cargo.args([
            "rustc",
            "--package",
            "hither-probe",
            "--profile",
            "platforms",
            "--target",
            self.target(),
        ]);
        cargo.arg("--target-dir").arg(folder);
        let standard_library = format!("`rustup target add {}`, or --toolchain", self.target());
        match self {
            Self::Aarch64 => {
                cargo.args(["--example", "print"]);
                cargo.env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER", "aarch64-linux-gnu-gcc");
                output_of(
                    &mut cargo,
                    &format!("Debian's gcc-aarch64-linux-gnu, and {standard_library}"),
                )?;
                let mut qemu = Command::new("qemu-aarch64");
                qemu.args(["-L", "/usr/aarch64-linux-gnu"]).arg(built.join("examples/print"));
                output_of(&mut qemu, "Debian's qemu-user")
            }
            Self::Wasm32 => {
                output_of(cargo.args(["--lib", "--crate-type", "cdylib"]), &standard_library)?;
                let mut node = Command::new("node");
                node.arg(in_workspace("xtask/probe/print.mjs"))
                    .arg(built.join("hither_probe.wasm"));
                output_of(&mut node, "Node.js")
            }
        }
    }
}

fn cargo(toolchain: Option<&Path>) -> Result<Command> {
    let mut cargo = Command::new("cargo");
    if let Some(toolchain) = toolchain {
        let programs = toolchain
            .canonicalize()
            .map_err(|cause| format!("{}: {cause}", toolchain.display()))?
            .join("bin");
        cargo = Command::new(programs.join("cargo"));
        cargo.env("RUSTC", programs.join("rustc"));
    }
    cargo.current_dir(in_workspace("xtask"));
    Ok(cargo)
}
