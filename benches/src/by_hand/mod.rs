//! The same work as a Rust programmer would write it, with overflow checks: the limit of any gain.

pub(crate) mod kernels;
mod lists;
pub(crate) mod programs;
