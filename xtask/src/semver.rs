//! `cargo xtask semver`: whether programs written against the release still compile.
//!
//! Left to itself, cargo-semver-checks builds every crate with all its dependencies apart, and twice. Here each
//! state of the workspace is documented once, and the tool only compares.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::Result;
use crate::tools::{in_workspace, output_of};

const NEEDS: &str = "`cargo install cargo-semver-checks`";

#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// The commit of the release
    #[arg(long, value_name = "COMMIT", default_value = "a84dca4")]
    release: String,
}

pub(crate) fn run(arguments: &Arguments) -> Result {
    output_of(Command::new("cargo").args(["semver-checks", "--version"]), NEEDS)?;
    let folder = in_workspace("target/semver");
    let released = check_out(&arguments.release, &folder)?;
    let libraries = libraries_in(&released)?;
    let before = document(&released, &libraries, &released.with_extension("target"))?;
    let now = document(&in_workspace("xtask"), &libraries, &folder.join("now"))?;

    let mut broken = Vec::new();
    for library in &libraries {
        let file = format!("{}.json", library.replace('-', "_"));
        let mut check = Command::new("cargo");
        // A minor release may add, and nothing else.
        check.args(["semver-checks", "--release-type", "minor"]);
        check.arg("--baseline-rustdoc").arg(before.join(&file));
        check.arg("--current-rustdoc").arg(now.join(&file));
        eprintln!("{library}");
        if !check.status()?.success() {
            broken.push(library.as_str());
        }
    }
    if !broken.is_empty() {
        return Err(format!("these break the promise: {}", broken.join(", ")).into());
    }
    eprintln!("all {} libraries keep the promise", libraries.len());
    Ok(())
}

/// The folder with that commit's files.
fn check_out(release: &str, folder: &Path) -> Result<PathBuf> {
    let git = |arguments: &[&str]| {
        let mut git = Command::new("git");
        git.current_dir(in_workspace("xtask").with_file_name("")).args(arguments);
        git
    };
    let needs = "git, and the repository's history";
    let commit =
        output_of(&mut git(&["rev-parse", "--verify", "--end-of-options", release]), needs)?;
    let commit = str::from_utf8(&commit)?.trim();
    let files = folder.join(commit);
    fs::create_dir_all(&files)?;
    let archive = files.with_extension("tar");
    fs::write(&archive, output_of(&mut git(&["archive", commit]), needs)?)?;
    output_of(Command::new("tar").arg("-xf").arg(archive).current_dir(&files), "tar")?;
    Ok(files)
}

/// The names of a workspace's published libraries.
fn libraries_in(workspace: &Path) -> Result<Vec<String>> {
    let mut cargo = Command::new("cargo");
    cargo.current_dir(workspace).args(["metadata", "--no-deps", "--format-version", "1"]);
    let metadata: Value = serde_json::from_slice(&output_of(&mut cargo, "Cargo")?)?;
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let is_library = |package: &Value| {
        package["publish"].is_null()
            && list(&package["targets"]).iter().any(|it| it["kind"][0] == "lib")
    };
    let libraries = list(&metadata["packages"]).into_iter().filter(is_library);
    Ok(libraries.filter_map(|package| Some(package["name"].as_str()?.to_owned())).collect())
}

/// Returns the folder with the libraries' interfaces as JSON.
fn document(workspace: &Path, libraries: &[String], target: &Path) -> Result<PathBuf> {
    let mut cargo = Command::new("cargo");
    cargo
        .current_dir(workspace)
        .args(["doc", "--quiet", "--no-deps", "--lib", "--target-dir"])
        .arg(target);
    for library in libraries {
        cargo.args(["--package", library]);
    }
    // Rustdoc's JSON is unstable. cargo-semver-checks asks for it in the same way.
    cargo.env("RUSTC_BOOTSTRAP", "1").env(
        "RUSTDOCFLAGS",
        "-Z unstable-options --output-format json --document-private-items --document-hidden-items --cap-lints allow",
    );
    output_of(&mut cargo, "a workspace that builds")?;
    Ok(target.join("doc"))
}
