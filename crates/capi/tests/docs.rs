//! The walk-through shows only tested code, and commands that work.

#[path = "support/c.rs"]
mod c;

use std::fs;
use std::os::unix::fs::symlink;

const PAGE: &str = include_str!("../../../docs/c-api.md");

fn blocks(language: &str) -> Vec<&'static str> {
    let fenced = PAGE.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

fn without_layout(code: &str) -> String {
    code.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn every_c_block_is_a_part_of_the_example() {
    let example = without_layout(include_str!("../examples/engine.c"));
    assert!(blocks("c").len() >= 8);
    for block in blocks("c") {
        assert!(example.contains(&without_layout(block)), "not in the example:\n{block}");
    }
}

/// They run in a mock clone, where this build's libraries stand for those of a release build.
#[test]
fn the_commands_build_and_run_the_example() {
    let clone = c::scratch("clone");
    if clone.exists() {
        fs::remove_dir_all(&clone).unwrap();
    }
    fs::create_dir_all(clone.join("target")).unwrap();
    symlink(c::source(".."), clone.join("crates")).unwrap();
    symlink(c::library_folder(), clone.join("target/release")).unwrap();
    assert_eq!(blocks("sh").len(), 2);
    for block in blocks("sh") {
        let script = block.replace("cargo build --release -p wamalu-capi\n", "");
        let script = script.replace("-lpthread -ldl -lm", &c::SYSTEM_LIBRARIES.join(" "));
        let output = c::output_of(c::plainly("sh").args(["-ec", &script]).current_dir(&clone));
        assert_eq!(output, include_str!("../examples/engine.out"));
    }
    // Its links lead back up the tree, which would trap a tool that copies the target folder.
    fs::remove_dir_all(&clone).unwrap();
}
