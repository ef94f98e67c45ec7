//! The ways in that are timed.

use wamalu::{Backend, Flags, Unit};

/// A way to do a piece of work. For a kernel, each takes tagged inputs and gives a tagged result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// `Unit::run_expression`, or for a program `Unit::call`.
    Bytecode,
    /// The same, with native code switched on.
    Native,
    /// `Unit::evaluate`.
    Term,
    /// A function written in Rust, with the same checks of kind and overflow.
    ByHand,
}

impl Route {
    /// Every route of this build.
    pub const ALL: &[Self] = &[
        Self::Bytecode,
        #[cfg(feature = "jit")]
        Self::Native,
        Self::Term,
        Self::ByHand,
    ];

    /// Those that compile.
    pub const COMPILED: &[Self] = &[
        Self::Bytecode,
        #[cfg(feature = "jit")]
        Self::Native,
    ];

    /// A unit with its back end.
    pub fn unit(self, flags: Flags) -> Unit {
        #[cfg_attr(not(feature = "jit"), expect(unused_mut))]
        let mut unit = Unit::new(flags);
        if self == Self::Native {
            #[cfg(feature = "jit")]
            wamalu::jit::enable(&mut unit, wamalu::jit::When::AtOnce);
            assert_eq!(unit.backend(), Backend::Native, "there is no native code here");
        }
        unit
    }

    /// Its name in tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bytecode => "bytecode",
            Self::Native => "native",
            Self::Term => "term",
            Self::ByHand => "Rust by hand",
        }
    }
}
