//! Says which JSON fills which struct.
//!
//! `serde_json` parses, but serde's derive is not used: it makes a copy of the parser's loops for every
//! type, and for glTF that came to a sixth of this crate's code. Here a type only says where its parts go,
//! and [one reader](read) fills them all.

mod place;
mod read;

pub(crate) use place::{Ignored, Keys, Parts, Place, Table, Value};
pub(crate) use read::{parse, whole};

/// Declares structs that are read from JSON objects. Each field is followed by its key, and has its default
/// where that is missing, unless it is `required`.
macro_rules! objects {
    ($(
        $(#[$attribute:meta])*
        $visibility:vis struct $name:ident {$(
            $(#[$doc:meta])*
            $field_visibility:vis $field:ident: $type:ty = $key:literal $($required:ident)?,
        )*}
    )*) => {$(
        $(#[$attribute])*
        #[derive(Default)]
        $visibility struct $name {$(
            $(#[$doc])*
            $field_visibility $field: $type,
        )*}

        $crate::schema::keys!($name { $($field = $key $($required)?,)* });
    )*};
}

/// Gives the keys of a struct that is declared apart, whose fields may lie within other structs. Keys that
/// are not listed are passed over, unless the struct is `closed`; it is then described to the user in the
/// words that follow.
macro_rules! keys {
    ($name:ident { $($fields:tt)* }) => {
        $crate::schema::keys!(@all $name, concat!("struct ", stringify!($name)), false, $($fields)*);
    };
    ($name:ident closed $description:literal { $($fields:tt)* }) => {
        $crate::schema::keys!(@all $name, $description, true, $($fields)*);
    };
    (@is) => { false };
    (@is required) => { true };
    (
        @all $name:ident, $description:expr, $is_closed:literal,
        $($($field:ident).+ = $key:literal $($required:ident)?,)*
    ) => {
        impl $crate::schema::Value for $name {
            fn place(&mut self) -> $crate::schema::Place<'_> {
                const KEYS: $crate::schema::Keys = $crate::schema::Keys {
                    description: $description,
                    is_closed: $is_closed,
                    names: &[$($key),*],
                    are_required: &[$($crate::schema::keys!(@is $($required)?)),*],
                };
                $crate::schema::Place::Object(&KEYS, self)
            }
        }

        impl $crate::schema::Parts for $name {
            fn part(&mut self, index: usize) -> &mut dyn $crate::schema::Value {
                [$(&mut self.$($field).+ as &mut dyn $crate::schema::Value),*][index]
            }
        }
    };
}

pub(crate) use keys;
pub(crate) use objects;
