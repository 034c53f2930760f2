//! What happens to a sample at the depth buffer.

/// When a sample passes, by how its depth compares with the buffer's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum DepthTest {
    /// In no case.
    Never,
    /// If it is nearer.
    #[default]
    Less,
    /// If it is as near.
    Equal,
    /// If it is not farther.
    LessOrEqual,
    /// If it is farther.
    Greater,
    /// If it is nearer or farther.
    NotEqual,
    /// If it is not nearer.
    GreaterOrEqual,
    /// In every case.
    Always,
}

impl DepthTest {
    #[inline]
    pub(crate) fn passes(self, new: f32, old: f32) -> bool {
        match self {
            Self::Never => false,
            Self::Less => new < old,
            Self::Equal => new == old,
            Self::LessOrEqual => new <= old,
            Self::Greater => new > old,
            Self::NotEqual => new != old,
            Self::GreaterOrEqual => new >= old,
            Self::Always => true,
        }
    }
}

/// The test, the write and the offset. By default a nearer sample passes and is written, unmoved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DepthState {
    pub(crate) test: DepthTest,
    pub(crate) writes: bool,
    pub(crate) offset_pixels: f64,
    pub(crate) offset_steps: f64,
}

impl Default for DepthState {
    fn default() -> Self {
        Self::new(DepthTest::Less)
    }
}

impl DepthState {
    /// The test switched off: as in graphics APIs, every sample passes, and none changes the buffer.
    pub const OFF: Self = Self::new(DepthTest::Always).with_write(false);

    /// A sample that passes this test is written, unmoved.
    pub const fn new(test: DepthTest) -> Self {
        Self { test, writes: true, offset_pixels: 0.0, offset_steps: 0.0 }
    }

    /// Sets whether a sample that passes changes the buffer's depth. It takes the pixel either way.
    #[must_use]
    pub const fn with_write(self, writes: bool) -> Self {
        Self { writes, ..self }
    }

    /// Moves the samples away from the eye, or with negative numbers towards it, as `glPolygonOffset`
    /// does: by their polygon's steepest rise over so many `pixels`, plus so many of the format's
    /// least `steps`. The depths that are reported have moved too.
    #[must_use]
    pub const fn with_offset(self, pixels: f64, steps: f64) -> Self {
        Self { offset_pixels: pixels, offset_steps: steps, ..self }
    }
}
