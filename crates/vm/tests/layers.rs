//! Dependencies point one way: each module uses only those that its parent names before it, and the
//! files of a folder use each other in no circle, by paths or by methods.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// The code of a file, or of all the files in a folder, without comments.
fn code(path: &Path) -> String {
    let Ok(entries) = fs::read_dir(path) else {
        let text = fs::read_to_string(path.with_extension("rs")).unwrap();
        let lines = text.lines().filter(|line| !line.trim_start().starts_with("//"));
        return lines.flat_map(|line| [line, "\n"]).collect();
    };
    entries.map(|entry| code(&entry.unwrap().path())).collect()
}

/// The name that follows each occurrence of a text.
fn names_after<'a>(code: &'a str, text: &'a str) -> impl Iterator<Item = &'a str> {
    let name =
        |rest: &'a str| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
    code.split(text).skip(1).map(name)
}

#[test]
fn each_module_uses_only_earlier_ones() {
    let stages = ("compile/predicate", "mod", "crate::compile::predicate::");
    for (folder, root, prefix) in [("", "lib", "crate::"), stages] {
        let root = code(&source().join(folder).join(root));
        let modules: Vec<_> = names_after(&root, "mod ").collect();
        assert!(modules.len() >= 8);
        for (place, module) in modules.iter().enumerate() {
            for used in names_after(&code(&source().join(folder).join(module)), prefix) {
                assert!(modules[..=place].contains(&used), "{module} uses {prefix}{used}");
            }
        }
    }
}

struct File {
    name: String,
    code: String,
}

impl File {
    /// Each type that it gives methods, with the code of those.
    fn inherent_impls(&self) -> impl Iterator<Item = (&str, &str)> {
        self.code.split("\nimpl").skip(1).filter_map(|rest| {
            let (header, body) = rest.split_once('{')?;
            let own_type = header.split_once("> ").map_or(header, |it| it.1).trim_start();
            let name = own_type.split(|c: char| !c.is_alphanumeric()).next()?;
            (!header.contains(" for ")).then_some((name, body.split("\n}").next()?))
        })
    }

    /// By a path, or by a method that the other adds to a type to which this adds some too.
    fn uses(&self, other: &Self) -> bool {
        let calls = |(own_type, body): (&str, &str)| {
            let shared = other.inherent_impls().filter(|it| it.0 == own_type);
            let offered: BTreeSet<_> = shared
                .flat_map(|it| names_after(it.1, ") fn ").chain(names_after(it.1, "pub fn ")))
                .collect();
            let body: String = body.split_whitespace().collect();
            // Closures call the value of `self` by other names.
            ["self.", "Self::", "this.", "it.", "machine.", "builder."].iter().any(|receiver| {
                offered.iter().any(|method| body.contains(&format!("{receiver}{method}(")))
            })
        };
        names_after(&self.code, "super::").any(|it| it == other.name)
            || self.inherent_impls().any(calls)
    }
}

/// What is left when the files that use no other have all been taken away.
fn circle(mut files: Vec<File>) -> Vec<String> {
    let uses_none =
        |files: &[File], own: &File| !files.iter().any(|it| it.name != own.name && own.uses(it));
    while let Some(place) = files.iter().position(|it| uses_none(&files, it)) {
        files.remove(place);
    }
    files.into_iter().map(|it| it.name).collect()
}

#[test]
fn no_files_use_each_other_in_a_circle() {
    let mut folders = vec![source()];
    while let Some(folder) = folders.pop() {
        let mut files = Vec::new();
        for path in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
            folders.extend(path.is_dir().then(|| path.clone()));
            let name = path.file_stem().unwrap().display().to_string();
            files.push(File { name, code: code(&path) });
        }
        // The modules at the top are held to their order, and may have types of the same name.
        if folder != source() {
            assert_eq!(circle(files), [""; 0], "in {}", folder.display());
        }
    }
}

#[test]
fn a_circle_through_methods_is_seen() {
    let file = |name: &str, callee| {
        let code =
            format!("\nimpl<W> Builder<W> {{ pub(super) fn {name}() {{ self.{callee}() }}\n}}");
        File { name: name.to_owned(), code }
    };
    assert_eq!(
        circle(vec![file("round", "convert"), file("convert", "round")]),
        ["round", "convert"]
    );
    assert_eq!(circle(vec![file("round", "convert"), file("convert", "emit")]), [""; 0]);
}
