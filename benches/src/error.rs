//! Why there is no measurement.

use std::collections::TryReserveError;

use hither::geometry::CameraError;

/// A renderer cannot be measured.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A peer's library is not on the system.
    #[error("{library} is not installed; try `apt install {debian}` or `dnf install {fedora}`")]
    NotInstalled {
        /// The library's name.
        library: &'static str,
        /// Its package in Debian and Ubuntu.
        debian: &'static str,
        /// Its package in Fedora.
        fedora: &'static str,
    },
    /// A peer's library is there, but did not do as asked.
    #[error("{library} {fault}")]
    Peer {
        /// The library's name.
        library: &'static str,
        /// What it did, as the rest of a sentence.
        fault: String,
    },
    /// The system refused the memory for a peer's image.
    #[error("there is not enough memory for the image; choose a smaller size")]
    OutOfMemory(#[from] TryReserveError),
    /// A file cannot be read.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The camera describes no possible view.
    #[error(transparent)]
    Camera(#[from] CameraError),
    /// A scene cannot be built.
    #[error(transparent)]
    Scene(#[from] hither::geometry::Error),
    /// There is nothing to time.
    #[error("a measurement needs at least one camera")]
    NoCamera,
    /// The strategy does not give the kind of result that is measured.
    #[error(transparent)]
    Strategy(#[from] hither::StrategyError),
    /// A stage failed.
    #[error(transparent)]
    Stage(#[from] hither::stage::Error),
}
