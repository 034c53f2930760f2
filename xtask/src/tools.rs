//! The workspace, and the other programs that chores run in it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::Result;

/// A path in the workspace.
pub(crate) fn in_workspace(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}

/// Runs a command to its end, with its messages shown, and returns its output. `needs` says what to install.
pub(crate) fn output_of(command: &mut Command, needs: &str) -> Result<Vec<u8>> {
    let program = command.get_program().display().to_string();
    let done = command.stderr(Stdio::inherit()).output();
    let done =
        done.map_err(|cause| format!("cannot run {program}: {cause}; this needs {needs}"))?;
    if done.status.success() {
        Ok(done.stdout)
    } else {
        Err(format!("{program} failed ({}); this needs {needs}", done.status).into())
    }
}
