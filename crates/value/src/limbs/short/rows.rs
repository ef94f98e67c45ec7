//! A number times one limb, added or subtracted: the inner loop of every schoolbook method.

#[cfg(target_arch = "x86_64")]
use super::adx::Adx;

/// The quickest way through a row on this processor.
#[derive(Clone, Copy)]
pub(crate) struct Rows {
    #[cfg(target_arch = "x86_64")]
    adx: Option<Adx>,
}

impl Rows {
    #[inline(always)]
    pub(crate) fn detect() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            adx: Adx::detect(),
        }
    }

    /// Adds `x * factor` to as many limbs of `sum` as `x` has, and gives the limb carried out.
    #[inline(always)]
    pub(crate) fn add(self, sum: &mut [u64], x: &[u64], factor: u64) -> u64 {
        self.row::<false>(sum, x, factor)
    }

    /// Subtracts likewise, and gives the limb borrowed.
    #[inline(always)]
    pub(crate) fn subtract(self, sum: &mut [u64], x: &[u64], factor: u64) -> u64 {
        self.row::<true>(sum, x, factor)
    }

    #[inline(always)]
    fn row<const SUBTRACT: bool>(self, sum: &mut [u64], x: &[u64], factor: u64) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if x.len() > 2
            && let Some(adx) = self.adx
        {
            return adx.row::<SUBTRACT>(sum, x, factor);
        }
        portable_row::<SUBTRACT>(sum, x, factor)
    }
}

#[inline(always)]
fn portable_row<const SUBTRACT: bool>(sum: &mut [u64], x: &[u64], factor: u64) -> u64 {
    // x - y = !(!x + y), which lets one chain of carries serve the product and the difference.
    let flip = |limb: u64| if SUBTRACT { !limb } else { limb };
    sum[..x.len()].iter_mut().zip(x).fold(0, |carry, (sum, &limb)| {
        let (low, high) = limb.carrying_mul(factor, flip(*sum));
        // Adding the carry last halves the wait from limb to limb.
        let (low, overflowed) = low.overflowing_add(carry);
        *sum = flip(low);
        high + u64::from(overflowed)
    })
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    /// The other tests check the processor's own way, so this one covers the fallback.
    #[test]
    fn the_portable_rows_agree_with_the_detected_ones() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut limb = || [0, 1, u64::MAX, u64::MAX, random.u64(..)][random.usize(..5)];
        for length in (0..40).cycle().take(4000) {
            let [x, mut ours] = [(); 2].map(|()| (0..length).map(|_| limb()).collect::<Vec<_>>());
            let (mut portable, rows, [up, down]) = (ours.clone(), Rows::detect(), [limb(), limb()]);
            assert_eq!(rows.add(&mut ours, &x, up), portable_row::<false>(&mut portable, &x, up));
            let borrowed = portable_row::<true>(&mut portable, &x, down);
            assert_eq!((rows.subtract(&mut ours, &x, down), ours), (borrowed, portable));
        }
    }
}
