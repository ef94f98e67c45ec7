//! Dependencies point one way: each module uses only those that `lib.rs` names before it, and the
//! files of a folder use each other in no circle.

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

#[test]
fn no_files_use_each_other_in_a_circle() {
    let mut folders = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("src")];
    while let Some(folder) = folders.pop() {
        let mut files = Vec::new();
        for path in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
            folders.extend(path.is_dir().then(|| path.clone()));
            files.push((format!("super::{}::", path.file_stem().unwrap().display()), code(&path)));
        }
        // What is left when those that use no other have all been taken away is a circle.
        let uses_none = |files: &[(String, String)], place: usize| {
            !files.iter().any(|(name, _)| *name != files[place].0 && files[place].1.contains(name))
        };
        while let Some(place) = (0..files.len()).find(|&place| uses_none(&files, place)) {
            files.remove(place);
        }
        let names: Vec<_> = files.iter().map(|(name, _)| name).collect();
        assert!(names.is_empty(), "{}: {names:?}", folder.display());
    }
}
