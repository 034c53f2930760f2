//! The options for reading a model.

use std::io;
use std::path::Path;

use clap::Args;
use hither::Scene;
use hither::import::{Error, ErrorKind, Importer, Limit, Limits, Model};

use crate::failure::Failure;
use crate::messages;
use crate::output_name::STANDARD_STREAM;

#[derive(Debug, Args)]
pub(crate) struct Reading {
    /// Let the model refer to files outside its own folder
    #[arg(long, help_heading = "Model", hide_short_help = true)]
    allow_outside: bool,

    /// The most triangles, over all instances [default: 500000000]
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true)]
    max_triangles: Option<u64>,

    /// The most instances, with the nodes above them [default: 4000000]
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true)]
    max_instances: Option<u64>,

    /// The most bytes that are unpacked or decoded [default: 4294967296]
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true)]
    max_unpacked_bytes: Option<u64>,

    /// The most levels of nodes within nodes [default: 1024]
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true)]
    max_node_depth: Option<u64>,

    /// The most texels in one texture [default: 268435456]
    #[arg(long, value_name = "N", help_heading = "Limits", hide_short_help = true)]
    max_texels: Option<u64>,
}

impl Reading {
    /// Reads a model, and shows its warnings.
    pub(crate) fn load(&self, path: &Path) -> Result<Model, Failure> {
        let (model, source) = if path == Path::new(STANDARD_STREAM) {
            const SOURCE: &str = "standard input";
            (
                self.load_standard_input().map_err(|failure| failure.within(SOURCE))?,
                Path::new(SOURCE),
            )
        } else {
            (self.importer().load(path).map_err(with_option)?, path)
        };
        for warning in model.warnings() {
            let option = if warning.kind() == Some(ErrorKind::OutsideFolder) {
                " (--allow-outside)"
            } else {
                ""
            };
            messages::warn(format_args!("{}: {warning}{option}", source.display()));
        }
        Ok(model)
    }

    /// Holds several models together to the limits that each has kept.
    pub(crate) fn check_size(&self, scene: &Scene) -> Result<(), Failure> {
        self.limits().check_scene(scene).map_err(with_option)
    }

    pub(crate) fn importer(&self) -> Importer {
        Importer::new().with_limits(self.limits()).with_outside_references(self.allow_outside)
    }

    fn load_standard_input(&self) -> Result<Model, Failure> {
        self.importer().load_from(io::stdin().lock()).map_err(with_option)
    }

    fn limits(&self) -> Limits {
        let limits = self.max_triangles.into_iter().fold(Limits::default(), Limits::with_triangles);
        let limits = self.max_instances.into_iter().fold(limits, Limits::with_instances);
        let limits = self.max_unpacked_bytes.into_iter().fold(limits, Limits::with_unpacked_bytes);
        let limits = self.max_node_depth.into_iter().fold(limits, Limits::with_node_depth);
        self.max_texels.into_iter().fold(limits, Limits::with_texels)
    }
}

/// Adds the option that would let the file through, if there is one.
pub(crate) fn with_option(error: Error) -> Failure {
    let option = match error.limit() {
        Some(Limit::Triangles) => "--max-triangles",
        Some(Limit::Instances) => "--max-instances",
        Some(Limit::UnpackedBytes) => "--max-unpacked-bytes",
        Some(Limit::NodeDepth) => "--max-node-depth",
        Some(Limit::Texels) => "--max-texels",
        _ if error.kind() == ErrorKind::OutsideFolder => "--allow-outside",
        _ => return error.into(),
    };
    Failure::new(format_args!("{error} ({option})"))
}
