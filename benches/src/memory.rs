//! Peak memory as Linux counts it. Unlike a counting allocator, that sees C libraries too.

use std::fs;

/// Follows the process's resident memory from some moment on.
pub(crate) struct PeakWatch {
    is_running: bool,
}

impl PeakWatch {
    pub(crate) fn start() -> Self {
        /// Lowers the recorded peak to the present use; see `proc_pid_clear_refs(5)`.
        const RESET_PEAK: &str = "5";
        Self { is_running: fs::write("/proc/self/clear_refs", RESET_PEAK).is_ok() }
    }

    /// The most bytes that were resident since the start. `None` if the system does not say.
    pub(crate) fn peak(&self) -> Option<u64> {
        let status = fs::read_to_string("/proc/self/status").ok().filter(|_| self.is_running)?;
        let entry = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
        let kibibytes: u64 = entry.strip_suffix("kB")?.trim().parse().ok()?;
        Some(kibibytes * 1024)
    }
}
