//! The rules of `crates/README.md`, checked against the manifests and the source.

#![cfg(test)]

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// A crate may depend only on those in earlier rows. `strategies` stands for each crate in there.
const LAYERS: &[&[&str]] = &[
    &["base"],
    &["geometry"],
    &["stage"],
    &["clip", "kit"],
    &["raster"],
    &["cull", "lines"],
    &["strategies", "shade"],
    &["import", "export"],
    &["pipeline"],
    &["cli"],
    &["guide"],
];

/// These see less of the workspace than their row would allow.
const CONFINED: &[(&str, &[&str])] = &[("import", &["base", "geometry"]), ("export", &["stage"])];

struct Member {
    package: String,
    /// The path below `crates`.
    folder: PathBuf,
    dependencies: Vec<String>,
}

impl Member {
    fn group(&self) -> &str {
        self.folder.iter().next().unwrap().to_str().unwrap()
    }

    fn layer(&self) -> usize {
        let layer = LAYERS.iter().position(|row| row.contains(&self.group()));
        layer.unwrap_or_else(|| panic!("{} is in no layer", self.package))
    }
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn packages() -> Vec<Value> {
    let mut cargo = Command::new(env!("CARGO"));
    let arguments = ["metadata", "--no-deps", "--offline", "--format-version", "1"];
    let output = cargo.current_dir(root()).args(arguments).output().unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    metadata["packages"].as_array().unwrap().clone()
}

/// The packages under `crates`, with the workspace's packages that they need outside tests.
fn members() -> Vec<Member> {
    let name = |item: &Value| item["name"].as_str().unwrap().to_owned();
    let member = |package: &Value| {
        let manifest = Path::new(package["manifest_path"].as_str()?);
        let dependencies = package["dependencies"].as_array()?.iter();
        let own = dependencies.filter(|it| it["kind"] != "dev" && it["path"].is_string());
        Some(Member {
            package: name(package),
            folder: manifest.parent()?.strip_prefix(root().join("crates")).ok()?.to_owned(),
            dependencies: own.map(name).collect(),
        })
    };
    let members: Vec<_> = packages().iter().filter_map(member).collect();
    assert!(members.len() >= LAYERS.len());
    members
}

#[test]
fn dependencies_point_one_way() {
    let members = members();
    for member in &members {
        for package in &member.dependencies {
            // The guide is a user's crate, which measures its strategies.
            if (member.group(), package.as_str()) == ("guide", "hither-benches") {
                continue;
            }
            let dependency = members.iter().find(|it| it.package == *package);
            let is_allowed = dependency.is_some_and(|dependency| {
                match CONFINED.iter().find(|(group, _)| *group == member.group()) {
                    Some((_, only)) => only.contains(&dependency.group()),
                    None => dependency.layer() < member.layer(),
                }
            });
            assert!(is_allowed, "{} must not depend on {package}", member.package);
        }
    }
}

#[test]
fn each_crate_is_named_after_its_folder_and_is_on_the_map() {
    let map = fs::read_to_string(root().join("crates/README.md")).unwrap();
    for Member { package, folder, .. } in members() {
        let name = folder.file_name().unwrap().to_str().unwrap();
        let wanted =
            if name == "pipeline" { "hither".to_owned() } else { format!("hither-{name}") };
        assert_eq!(package, wanted);
        assert!(map.contains(&format!("[`{name}`]")), "crates/README.md lacks {name}");
    }
}

#[test]
fn versions_and_lints_stand_in_the_workspace_s_manifest() {
    for package in packages() {
        let manifest = fs::read_to_string(package["manifest_path"].as_str().unwrap()).unwrap();
        assert!(manifest.contains("[lints]\nworkspace = true"), "{}", package["name"]);
        let tables = manifest.split("\n[").filter(|it| it.contains("dependencies]"));
        for line in tables.flat_map(|table| table.lines().skip(1)) {
            let is_shared =
                line.is_empty() || line.starts_with('#') || line.contains("workspace = true");
            assert!(is_shared, "{} has its own `{line}`", package["name"]);
        }
    }
}

#[test]
fn the_top_level_holds_only_the_layout() {
    let layout =
        "Cargo.lock Cargo.toml LICENSE-APACHE LICENSE-MIT README.md benches crates fixtures xtask";
    let listed = Command::new("git").current_dir(root()).arg("ls-files").output();
    // Outside a repository, there is no telling the project's files from the user's.
    let Some(listed) = listed.ok().filter(|it| it.status.success()) else { return };
    let paths = String::from_utf8(listed.stdout).unwrap();
    let names = paths.lines().filter_map(|path| path.split('/').next());
    let visible: BTreeSet<_> = names.filter(|name| !name.starts_with('.')).collect();
    assert_eq!(visible, layout.split(' ').collect());
}

#[test]
fn a_user_builds_only_what_was_asked_for() {
    for (choice, wanted, unwanted) in [
        (
            "-p hither-clip --no-default-features",
            "robust",
            "rayon-core png serde_json rawzip fearless_simd",
        ),
        (
            "-p hither-guide",
            "hither-benches",
            "glow libloading clipper2-rust i_overlay tobj criterion",
        ),
        (
            "-p hither --no-default-features -F stl,zbuffer",
            "hither-zbuffer",
            "rayon-core png serde_json rawzip hither-bsp hither-shade",
        ),
        (
            "-p hither --no-default-features -F gltf,roberts,threads",
            "rayon-core",
            "png rawzip draco-core hither-zbuffer",
        ),
    ] {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(root()).args(
            "tree --offline --edges normal --prefix none".split(' ').chain(choice.split(' ')),
        );
        let tree = String::from_utf8(cargo.output().unwrap().stdout).unwrap();
        let has = |name: &str| tree.lines().any(|line| line.split(' ').next() == Some(name));
        assert!(has(wanted) && !unwanted.split(' ').any(has), "{choice}\n{tree}");
    }
}

fn sources_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let sources = paths.flat_map(|path| if path.is_dir() { sources_in(&path) } else { vec![path] });
    sources.filter(|path| path.extension().is_some_and(|it| it == "rs")).collect()
}

/// The names of the hidden items in a file, or else the line of one that is not in a sealed trait.
fn hidden_items(source: &str) -> Result<Vec<&str>, usize> {
    let mut names = Vec::new();
    for (place, _) in source.match_indices(concat!("doc(", "hidden)")) {
        let (before, after) = source.split_at(place);
        let item = before.rsplit("\n}\n").next().unwrap();
        let bounds =
            item.split_once("pub trait ").and_then(|(_, rest)| Some(rest.split_once('{')?.0));
        // `AxisAligned` is sealed through `Convex`.
        if !bounds.is_some_and(|it| it.contains("Sealed") || it.contains(": Convex")) {
            return Err(before.lines().count());
        }
        let mut words = after.split(|it: char| !it.is_alphanumeric() && it != '_');
        names.push(words.find(|it| ["fn", "const"].contains(it)).and(words.next()).unwrap());
    }
    Ok(names)
}

#[test]
fn only_sealed_traits_hide_items_and_no_other_crate_uses_those() {
    let read = |path: PathBuf| (fs::read_to_string(&path).unwrap(), path);
    let sources_of = |package: &Value| {
        let folder = Path::new(package["manifest_path"].as_str().unwrap()).with_file_name("src");
        sources_in(&folder).into_iter().map(read).collect::<Vec<_>>()
    };
    let crates: Vec<_> = packages().iter().map(sources_of).collect();
    let mut checked = 0;
    for (owner, files) in crates.iter().enumerate() {
        for (source, path) in files {
            let names = hidden_items(source)
                .unwrap_or_else(|line| panic!("{}:{line} is hidden", path.display()));
            // These two are also methods of the standard library and of Hither's boxes.
            for name in names.into_iter().filter(|name| !["all", "corners"].contains(name)) {
                let others =
                    crates.iter().enumerate().filter(|it| it.0 != owner).flat_map(|it| it.1);
                for (other, path) in others {
                    let is_used = [format!("::{name}("), format!(".{name}("), format!(">::{name}")]
                        .iter()
                        .any(|it| other.contains(it));
                    assert!(!is_used, "{} uses the hidden `{name}`", path.display());
                }
                checked += 1;
            }
        }
    }
    assert!(checked > 0);
    assert_eq!(
        hidden_items(concat!("pub trait Open {\n    #[doc(", "hidden)]\n    fn secret();\n}\n")),
        Err(2)
    );
}

/// A path into another crate's folder would reach its private modules.
#[test]
fn no_strategy_includes_another_crate_s_source() {
    for path in sources_in(&root().join("crates/strategies")) {
        let is_test = path.components().any(|it| it.as_os_str() == "tests");
        let source = fs::read_to_string(&path).unwrap();
        assert!(
            is_test || !(source.contains("#[path") || source.contains("include!(")),
            "{}",
            path.display()
        );
    }
}
