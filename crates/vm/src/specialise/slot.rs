//! The places that typed code keeps its values in.

/// A place in a window, which is the part of the stack that a block works in. There are just as many
/// as a byte can name, so that none needs a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(pub u8);

impl Slot {
    /// Holds zero in threaded code. Native code, which a run never leaves for that, does not use it.
    pub const ZERO: Self = Self(0);
    /// Its low byte is the `SiteIndex` of the call to return to.
    pub const LINK: Self = Self(1);
    /// The first of a block's parameters, of a call's arguments, and of its results.
    pub const FIRST: Self = Self(2);
    /// The last that a value can have.
    pub const LAST: Self = Self(254);
    /// Where a run says why it stopped.
    pub const HALT: Self = Self(255);

    /// How many values a window holds.
    pub const VALUES: usize = Self::LAST.index() + 1 - Self::FIRST.index();

    /// The slot of the parameter with this index.
    #[inline(always)]
    pub const fn of_parameter(index: usize) -> Self {
        Self((index as u8).wrapping_add(Self::FIRST.0))
    }

    /// Its index in the window.
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}
