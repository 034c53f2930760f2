//! The numbers by which the parts of a file refer to each other.

/// The owner of what has none.
pub(super) const NOBODY: usize = 0;

pub(super) const ROOT: usize = 0x1;
pub(super) const GROUPS: usize = 0x2;
pub(super) const LAYOUTS: usize = 0x3;
pub(super) const PLOT_STYLES: usize = 0x4;
pub(super) const PLOT_STYLE: usize = 0x5;
pub(super) const BLOCK_RECORDS: usize = 0x6;

/// The other tables and their records count up from here, and stay below the entities.
pub(super) const FIRST_TABLE: usize = 0x20;
pub(super) const FIRST_ENTITY: usize = 0x100;

/// Every file has a model space and a paper space, each of four parts.
pub(super) struct Space {
    pub(super) block_name: &'static str,
    pub(super) layout_name: &'static str,
    pub(super) is_model: bool,
    pub(super) record: usize,
    pub(super) block: usize,
    pub(super) block_end: usize,
    pub(super) layout: usize,
}

pub(super) const MODEL_SPACE: Space = Space {
    block_name: "*Model_Space",
    layout_name: "Model",
    is_model: true,
    record: 0x10,
    block: 0x11,
    block_end: 0x12,
    layout: 0x13,
};

pub(super) const PAPER_SPACE: Space = Space {
    block_name: "*Paper_Space",
    layout_name: "Layout1",
    is_model: false,
    record: 0x14,
    block: 0x15,
    block_end: 0x16,
    layout: 0x17,
};

pub(super) const SPACES: [Space; 2] = [MODEL_SPACE, PAPER_SPACE];
