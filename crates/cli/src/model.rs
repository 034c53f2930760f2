//! The argument that names a model, and the options for reading it.

use std::path::PathBuf;

use clap::Args;
use hither::import::{Error, ErrorKind, Importer, Limit, Limits, Model};

use crate::failure::Failure;
use crate::messages;

#[derive(Debug, Args)]
pub(crate) struct ModelFile {
    /// An STL, OBJ, PLY, OFF, glTF, GLB or 3MF file
    #[arg(value_name = "MODEL")]
    pub(crate) path: PathBuf,

    /// Let the model refer to files outside its own folder
    #[arg(long, help_heading = "Reading")]
    allow_outside: bool,

    /// The most triangles, over all instances [default: 500000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_triangles: Option<u64>,

    /// The most instances, with the nodes above them [default: 4000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_instances: Option<u64>,

    /// The most bytes that are unpacked or decoded [default: 4294967296]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_unpacked_bytes: Option<u64>,

    /// The most levels of nodes within nodes [default: 1024]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_node_depth: Option<u64>,

    /// The most texels in one texture [default: 268435456]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_texels: Option<u64>,
}

impl ModelFile {
    /// Reads the model, and shows its warnings.
    pub(crate) fn load(&self) -> Result<Model, Failure> {
        let _span = tracing::info_span!("load").entered();
        let model = self.importer().load(&self.path).map_err(with_option)?;
        for warning in model.warnings() {
            let option = if warning.kind() == Some(ErrorKind::OutsideFolder) {
                " (--allow-outside)"
            } else {
                ""
            };
            messages::tell("warning", format_args!("{}: {warning}{option}", self.path.display()));
        }
        Ok(model)
    }

    pub(crate) fn importer(&self) -> Importer {
        let limits = self.max_triangles.into_iter().fold(Limits::default(), Limits::with_triangles);
        let limits = self.max_instances.into_iter().fold(limits, Limits::with_instances);
        let limits = self.max_unpacked_bytes.into_iter().fold(limits, Limits::with_unpacked_bytes);
        let limits = self.max_node_depth.into_iter().fold(limits, Limits::with_node_depth);
        let limits = self.max_texels.into_iter().fold(limits, Limits::with_texels);
        Importer::new().with_limits(limits).with_outside_references(self.allow_outside)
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
