//! The kinds of data that stages exchange.
//!
//! A stage's result usually borrows from the frame's arena or from the stage itself, so its type
//! has a lifetime. A kind names that type without the lifetime, which lets a stage declare its
//! input and output once and for all.

/// A family of types with one member for each frame's lifetime. Other crates may add their own.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a kind of data",
    label = "this needs to implement `Kind`",
    note = "a stage names its input and output without a lifetime: write `kind::Pixels`, not `Pixels<'f>`"
)]
pub trait Kind: 'static {
    /// The data, borrowed for the frame `'f`.
    type Data<'f>;

    /// What tables and messages call it.
    const NAME: &'static str = "other data";

    /// Whether such data may show what is hidden, as dashed lines do. Culling by what cannot be seen would then
    /// change it.
    const MAY_SHOW_HIDDEN: bool = false;
}

/// The data of kind `K` in the frame `'f`.
pub type Data<'f, K> = <K as Kind>::Data<'f>;

macro_rules! kinds {
    ($($name:ident: $words:literal $(, $flag:ident)?;)*) => {$(
        #[doc = concat!("The kind of [`", stringify!($name), "`](crate::", stringify!($name), ").")]
        #[derive(Debug)]
        pub enum $name {}

        impl Kind for $name {
            type Data<'f> = crate::$name<'f>;

            const NAME: &'static str = $words;
            $(const $flag: bool = true;)?
        }
    )*};
}

kinds! {
    Clusters: "clusters";
    Polygons: "polygons";
    Ordered: "ordered polygons";
    Regions: "regions";
    Lines: "lines", MAY_SHOW_HIDDEN;
    Pixels: "pixels";
    Image: "image";
    Drawing: "drawing", MAY_SHOW_HIDDEN;
}
