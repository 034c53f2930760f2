//! Where each kind of JSON value goes.

pub(crate) trait Value {
    fn place(&mut self) -> Place<'_>;
}

pub(crate) trait Parts {
    /// The element, or the field in the order of its [`Keys`]. A list or an option makes it first.
    fn part(&mut self, index: usize) -> &mut dyn Value;
}

/// An object whose keys are not known beforehand, and whose values are numbers or `null`.
pub(crate) trait Table {
    fn fill(&mut self, entries: &[(String, Option<f64>)]);
}

pub(crate) enum Place<'v> {
    Nowhere,
    /// For a value that may have several shapes.
    Any(&'v mut serde_json::Value),
    Flag(&'v mut bool),
    Single(&'v mut f32),
    Double(&'v mut f64),
    Whole(&'v mut usize),
    Text(&'v mut String),
    Optional(&'v mut dyn Parts),
    List(&'v mut dyn Parts),
    Array(usize, &'v mut dyn Parts),
    Object(&'static Keys, &'v mut dyn Parts),
    Table(&'v mut dyn Table),
}

/// Those of an object. There are at most 64.
pub(crate) struct Keys {
    pub(crate) description: &'static str,
    /// Whether other keys are refused.
    pub(crate) is_closed: bool,
    pub(crate) names: &'static [&'static str],
    pub(crate) are_required: &'static [bool],
}

/// Any value, of which nothing is kept.
#[derive(Default)]
pub(crate) struct Ignored;

impl Value for Ignored {
    fn place(&mut self) -> Place<'_> {
        Place::Nowhere
    }
}

impl Value for serde_json::Value {
    fn place(&mut self) -> Place<'_> {
        Place::Any(self)
    }
}

impl Value for bool {
    fn place(&mut self) -> Place<'_> {
        Place::Flag(self)
    }
}

impl Value for f32 {
    fn place(&mut self) -> Place<'_> {
        Place::Single(self)
    }
}

impl Value for f64 {
    fn place(&mut self) -> Place<'_> {
        Place::Double(self)
    }
}

impl Value for String {
    fn place(&mut self) -> Place<'_> {
        Place::Text(self)
    }
}

impl<T: Value + Default> Value for Option<T> {
    fn place(&mut self) -> Place<'_> {
        Place::Optional(self)
    }
}

impl<T: Value + Default> Parts for Option<T> {
    fn part(&mut self, _: usize) -> &mut dyn Value {
        self.insert(T::default())
    }
}

impl<T: Value + Default> Value for Vec<T> {
    fn place(&mut self) -> Place<'_> {
        Place::List(self)
    }
}

impl<T: Value + Default> Parts for Vec<T> {
    fn part(&mut self, index: usize) -> &mut dyn Value {
        self.push(T::default());
        &mut self[index]
    }
}

impl<T: Value, const N: usize> Value for [T; N] {
    fn place(&mut self) -> Place<'_> {
        Place::Array(N, self)
    }
}

impl<T: Value, const N: usize> Parts for [T; N] {
    fn part(&mut self, index: usize) -> &mut dyn Value {
        &mut self[index]
    }
}
