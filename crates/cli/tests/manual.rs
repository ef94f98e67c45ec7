//! The manual's commands print what they show.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// Each `$ command` of a page, with the lines below it.
fn transcripts(page: &str) -> Vec<(&str, &str)> {
    let blocks =
        page.split("```").skip(1).step_by(2).filter_map(|it| it.strip_prefix("console\n$ "));
    blocks.flat_map(|block| block.split("\n$ ")).filter_map(|it| it.split_once('\n')).collect()
}

#[test]
fn every_command_prints_what_it_shows() {
    let binaries = Path::new(env!("CARGO_BIN_EXE_wamalu")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let mut count = 0;
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs")).unwrap() {
        let page = fs::read_to_string(entry.unwrap().path()).unwrap();
        for (command, shown) in transcripts(&page) {
            let printed =
                Command::new("sh").args(["-c", command]).env("PATH", &path).output().unwrap();
            assert_eq!(
                String::from_utf8_lossy(&printed.stdout).trim_end(),
                shown.trim_end(),
                "{command}"
            );
            count += 1;
        }
    }
    assert!(count >= 9, "only {count} commands were found");
}
