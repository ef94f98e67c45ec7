//! Enums whose values have names in Prolog.

/// An enum that can list its values and name them. A `family` is a variant that holds another
/// such enum.
macro_rules! named {
    ($enum:ident { $($variant:ident $name:literal)* } $(family $family:ident($inner:ident))*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $enum {
            $($variant,)*
            $($family($inner),)*
        }

        impl $enum {
            pub fn all() -> impl Iterator<Item = Self> {
                [$(Self::$variant),*].into_iter()$(.chain($inner::all().map(Self::$family)))*
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                    $(Self::$family(inner) => inner.name(),)*
                }
            }

            pub fn from_name(name: &str) -> Option<Self> {
                Self::all().find(|it| it.name() == name)
            }
        }
    };
}
pub(super) use named;
