//! Tells the interpreter whether it is built for debugging, in which case its handlers keep their
//! call frames and must keep those small. `debug_assertions` alone does not say so.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(debug_build)");
    let is_unoptimised = env::var_os("OPT_LEVEL").is_some_and(|level| level == "0");
    if is_unoptimised || env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_some() {
        println!("cargo::rustc-cfg=debug_build");
    }
}
