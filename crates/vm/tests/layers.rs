//! Dependencies point one way: each module uses only those that `lib.rs` names before it.

use std::fs;
use std::path::Path;

/// The code of a file, or of all the files in a folder, without comments.
fn code(path: &Path) -> String {
    let Ok(entries) = fs::read_dir(path) else {
        let text = fs::read_to_string(path.with_extension("rs")).unwrap();
        return text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    };
    entries.map(|entry| code(&entry.unwrap().path())).collect()
}

#[test]
fn each_module_uses_only_earlier_ones() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = code(&source.join("lib"));
    let modules: Vec<_> =
        root.split("mod ").skip(1).filter_map(|it| it.split(';').next()).collect();
    assert!(modules.len() >= 8);
    for (place, module) in modules.iter().enumerate() {
        for path in code(&source.join(module)).split("crate::").skip(1) {
            let used = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
            assert!(modules[..=place].contains(&used), "{module} uses crate::{used}");
        }
    }
}
