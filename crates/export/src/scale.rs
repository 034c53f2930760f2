//! The ratio of a drawing to its model.

use std::str::FromStr;

use crate::Error;

/// How a length on paper compares with the same length in the model: `1:2` is half size.
///
/// ```
/// use hither_export::Scale;
///
/// assert_eq!("1 : 2.5".parse::<Scale>()?, Scale::new(2.0, 5.0)?);
/// # Ok::<(), hither_export::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    ratio: f64,
}

impl Scale {
    /// The scale `on_paper:in_model`.
    ///
    /// # Errors
    ///
    /// Unless both numbers and their ratio are positive and finite.
    pub fn new(on_paper: f64, in_model: f64) -> Result<Self, Error> {
        let ratio = on_paper / in_model;
        if on_paper > 0.0 && in_model > 0.0 && ratio.is_normal() {
            Ok(Self { ratio })
        } else {
            Err(Error::Scale { text: format!("{on_paper:?}:{in_model:?}") })
        }
    }

    pub(crate) fn ratio(self) -> f64 {
        self.ratio
    }
}

impl FromStr for Scale {
    type Err = Error;

    /// Reads two numbers with a colon between them. Spaces may surround either.
    fn from_str(text: &str) -> Result<Self, Error> {
        let number = |it: &str| it.trim().parse().ok();
        text.split_once(':')
            .and_then(|(on_paper, in_model)| Self::new(number(on_paper)?, number(in_model)?).ok())
            .ok_or_else(|| Error::Scale { text: text.to_owned() })
    }
}
