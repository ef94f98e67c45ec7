//! The header and the library agree on every function, by name and by type.

#[path = "support/c.rs"]
mod c;

use std::collections::BTreeSet;
use std::fs;

use c::Library;

const HEADER: &str =
    concat!(include_str!("../include/wamalu.h"), include_str!("../include/wamalu/hand_over.h"));

/// Every `wamalu_…(` in the header.
fn declared() -> BTreeSet<String> {
    let name = |rest: &str| {
        let end = rest.find(|c: char| !c.is_ascii_lowercase() && c != '_')?;
        rest[end..].starts_with('(').then(|| format!("wamalu_{}", &rest[..end]))
    };
    HEADER.split("wamalu_").filter_map(name).collect()
}

/// The name and C prototype of each function that the Rust source exports.
fn exported() -> Vec<(String, String)> {
    let files = ["src", "src/api"].iter().flat_map(|it| fs::read_dir(c::source(it)).unwrap());
    let files = files.map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    let code: String = files.map(|path| fs::read_to_string(path).unwrap()).collect();
    code.split("#[unsafe(no_mangle)]").skip(1).map(prototype).collect()
}

fn prototype(function: &str) -> (String, String) {
    let (name, rest) = function.split_once("fn ").unwrap().1.split_once('(').unwrap();
    let (parameters, rest) = rest.split_once(')').unwrap();
    let result = rest.split_once('{').unwrap().0.trim().strip_prefix("-> ");
    let types = parameters.split(',').filter_map(|it| Some(c_type(it.split_once(':')?.1.trim())));
    let types = types.reduce(|all, next| format!("{all}, {next}")).unwrap_or("void".into());
    (name.to_owned(), format!("{} {name}({types});\n", result.map_or("void".into(), c_type)))
}

fn c_type(rust: &str) -> String {
    match rust.split_once(' ') {
        Some(("*mut", target)) => format!("{} *", c_type(target)),
        Some(("*const", target)) => format!("{} const *", c_type(target)),
        _ => match rust {
            "Status" | "i32" => "int32_t".into(),
            "u32" => "uint32_t".into(),
            "i64" => "int64_t".into(),
            "Volatile" => "volatile int".into(),
            "CHandOver" => "wamalu_hand_over".into(),
            "u64" => "uint64_t".into(),
            "usize" => "size_t".into(),
            "c_char" => "char".into(),
            "Context" => "void *".into(),
            _ => format!("wamalu_{}", rust.strip_prefix('C').unwrap().to_lowercase()),
        },
    }
}

/// A program that links only if the library has every declared function, and prints their number.
fn uses_every_function() -> String {
    let all: String = declared().iter().map(|name| format!("(any){name},")).collect();
    format!(
        "#include <wamalu.h>\n#include <stdio.h>\ntypedef void (*any)(void);\n\
         any all[] = {{{all}}};\n\
         int main(void) {{ printf(\"%d\", (int)(sizeof all / sizeof *all)); return 0; }}\n"
    )
}

#[test]
fn the_header_declares_just_what_is_exported() {
    assert_eq!(declared(), exported().into_iter().map(|function| function.0).collect());
    assert!(declared().len() >= 27);
}

/// C refuses to declare a function again with another type.
#[test]
fn both_libraries_have_every_function_with_its_declared_type() {
    let prototypes: String = exported().into_iter().map(|function| function.1).collect();
    let file = [c::scratch("functions.c")];
    fs::write(&file[0], uses_every_function() + &prototypes).unwrap();
    for library in [Library::Static, Library::Shared] {
        let count = c::output_of(&mut c::plainly(c::build(&file, library, &[])));
        assert_eq!(count, declared().len().to_string());
    }
}

#[test]
fn the_tests_of_misuse_call_every_function_that_has_an_argument() {
    let misuse = concat!(
        include_str!("c/misuse.c"),
        include_str!("c/predicates.c"),
        include_str!("c/generators.c"),
        include_str!("c/hand_over.c"),
        include_str!("c/numbers.c")
    );
    let untested = |name: &String| !misuse.contains(&format!("{name}("));
    assert_eq!(declared().into_iter().filter(untested).collect::<Vec<_>>(), ["wamalu_api_level"]);
}

#[test]
#[ignore = "needs a C++ compiler"]
fn the_header_is_valid_cpp() {
    let file = [c::scratch("functions.cpp")];
    fs::write(&file[0], uses_every_function()).unwrap();
    for standard in ["-std=c++11", "-std=c++20"] {
        let program = c::build_with("c++", &[standard], &file, Library::Shared);
        assert_eq!(c::output_of(&mut c::plainly(program)), declared().len().to_string());
    }
}
