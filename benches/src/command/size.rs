//! An image's size on the command line.

use std::fmt;
use std::str::FromStr;

use hither::Camera;
use serde::{Deserialize, Serialize};

/// A width and a height, written `WxH`.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub(super) struct Size(pub(super) u32, pub(super) u32);

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let side = |text: &str| text.parse().ok().filter(|it| (1..=Camera::MAX_SIDE).contains(it));
        let size = text
            .split_once('x')
            .and_then(|(width, height)| Some(Self(side(width)?, side(height)?)));
        size.ok_or_else(|| {
            format!("write it like 1920x1080, with sides from 1 to {}", Camera::MAX_SIDE)
        })
    }
}

impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}x{}", self.0, self.1)
    }
}
