//! Unrolling the loops over the shortest operands.

/// Calls `work` on `x`. Only for speed: each of the shortest lengths gets its own copy of the work,
/// in which the compiler knows the length and unrolls the loops.
#[inline(always)]
pub(crate) fn unrolled<T>(x: &[u64], work: impl FnOnce(&[u64]) -> T) -> T {
    fn copy<const LENGTH: usize, T>(x: &[u64], work: impl FnOnce(&[u64]) -> T) -> T {
        work(&x[..LENGTH])
    }
    match x.len() {
        1 => copy::<1, T>(x, work),
        2 => copy::<2, T>(x, work),
        3 => copy::<3, T>(x, work),
        4 => copy::<4, T>(x, work),
        5 => copy::<5, T>(x, work),
        6 => copy::<6, T>(x, work),
        7 => copy::<7, T>(x, work),
        8 => copy::<8, T>(x, work),
        _ => work(x),
    }
}

/// Calls `work` on each of `0..length`. Only for speed: it spells out the last calls, because the
/// compiler will not unroll a loop whose body is long until it is unrolled.
#[inline(always)]
pub(super) fn each_place(length: usize, mut work: impl FnMut(usize)) {
    for place in 0..length.saturating_sub(8) {
        work(place);
    }
    macro_rules! from_the_end {
        ($($distance:literal)*) => { $(if length >= $distance { work(length - $distance) })* };
    }
    from_the_end!(8 7 6 5 4 3 2 1);
}
