//! Rows on x86-64 processors that can keep two chains of carries, which no compiler makes use of.

#![allow(unsafe_code, reason = "a measured gain in every product and quotient")]

use core::arch::asm;

/// Proof that the processor has `mulx`, `adcx` and `adox`.
#[derive(Clone, Copy)]
pub(super) struct Adx(());

impl Adx {
    #[inline(always)]
    pub(super) fn detect() -> Option<Self> {
        #[cfg(feature = "std")]
        let is_there =
            std::is_x86_feature_detected!("adx") && std::is_x86_feature_detected!("bmi2");
        #[cfg(not(feature = "std"))]
        let is_there = cfg!(all(target_feature = "adx", target_feature = "bmi2"));
        is_there.then_some(Self(()))
    }

    /// Adds `x * factor` to `sum`, or subtracts it, and gives the limb that is carried out.
    #[inline(always)]
    pub(super) fn row<const SUBTRACT: bool>(self, sum: &mut [u64], x: &[u64], factor: u64) -> u64 {
        let mut row = Row::<SUBTRACT> { sum: &mut sum[..x.len()], x, factor, carry: 0 };
        while row.advance::<8>(self) {}
        match row.x.len() {
            1 => row.advance::<1>(self),
            2 => row.advance::<2>(self),
            3 => row.advance::<3>(self),
            4 => row.advance::<4>(self),
            5 => row.advance::<5>(self),
            6 => row.advance::<6>(self),
            7 => row.advance::<7>(self),
            _ => false,
        };
        row.carry
    }
}

/// The instructions for the limb at `$place`, if the block has one. They take the upper half of the
/// last product from one register, and leave their own in another.
#[rustfmt::skip]
macro_rules! one_limb {
    ($place:literal, $last:literal => $own:literal) => {
        concat!(
            ".if ", $place, " < {length}\n",
            "mulx ", $own, ", {low}, [{x} + 8 * ", $place, "]\n",
            "adox {low}, ", $last, "\n",
            ".if {subtract}\n", "not {low}\n", ".endif\n",
            "adcx {low}, [{sum} + 8 * ", $place, "]\n",
            "mov [{sum} + 8 * ", $place, "], {low}\n",
            ".endif",
        )
    };
}

/// What is left to do of a row.
struct Row<'a, const SUBTRACT: bool> {
    sum: &'a mut [u64],
    x: &'a [u64],
    factor: u64,
    carry: u64,
}

impl<const SUBTRACT: bool> Row<'_, SUBTRACT> {
    /// Works on the next `LENGTH` limbs, at most 8, if there are so many.
    ///
    /// The overflow flag joins the halves of the products, and the carry flag adds them to the sum.
    /// To subtract, it adds their complement and one.
    #[inline(always)]
    fn advance<const LENGTH: usize>(&mut self, _: Adx) -> bool {
        let Some((x, rest)) = self.x.split_first_chunk::<LENGTH>() else { return false };
        let Some(sum) = self.sum.split_off_mut(..LENGTH) else { return false };
        self.x = rest;
        // SAFETY: `Adx` proves that the instructions exist. They read `LENGTH` limbs of `x` and
        // change `LENGTH` limbs of `sum`, and both are that long.
        unsafe {
            asm!(
                "xor {zero:e}, {zero:e}",
                ".if {subtract}", "stc", ".endif",
                ".irp place, 0, 2, 4, 6",
                one_limb!("\\place", "{carry}" => "{other}"),
                one_limb!("(\\place + 1)", "{other}" => "{carry}"),
                ".endr",
                ".if {length} & 1", "mov {carry}, {other}", ".endif",
                "adox {carry}, {zero}",
                ".if {subtract}", "sbb {carry}, -1", ".else", "adc {carry}, 0", ".endif",
                length = const LENGTH,
                subtract = const SUBTRACT as u8,
                x = in(reg) x.as_ptr() as u64,
                sum = in(reg) sum.as_mut_ptr() as u64,
                carry = inout(reg) self.carry,
                low = out(reg) _,
                other = out(reg) _,
                zero = out(reg) _,
                in("rdx") self.factor,
                options(nostack),
            );
        }
        true
    }
}
