//! Builds C programs against the libraries that Cargo has just built, and runs them.

#![allow(dead_code, reason = "several test crates include this, and each uses a part")]

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, thread};

/// What a program needs besides the static library.
pub const SYSTEM_LIBRARIES: &[&str] = if cfg!(feature = "gmp") {
    &["-lpthread", "-ldl", "-lm", "-lgmp"]
} else {
    &["-lpthread", "-ldl", "-lm"]
};

#[derive(Clone, Copy, Debug)]
pub enum Library {
    Static,
    Shared,
}

/// A file of this package.
pub fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Cargo leaves the libraries beside the test's own executable.
pub fn library_folder() -> PathBuf {
    env::current_exe().unwrap().parent().unwrap().to_owned()
}

/// A file in a folder of the running test's own.
pub fn scratch(name: &str) -> PathBuf {
    let test = thread::current().name().unwrap().to_owned();
    let folder = library_folder().join("../c-tests").join(env!("CARGO_CRATE_NAME")).join(test);
    fs::create_dir_all(&folder).unwrap();
    folder.join(name)
}

/// Builds these files as C99.
pub fn build(sources: &[PathBuf], library: Library, options: &[&str]) -> PathBuf {
    build_with("cc", &[&["-std=c99"], options].concat(), sources, library)
}

/// Builds one of `tests/c`.
pub fn build_test(name: &str, library: Library, options: &[&str]) -> PathBuf {
    build(&[source(&format!("tests/c/{name}.c")), source("tests/c/terms.c")], library, options)
}

pub fn build_with(
    compiler: &str,
    options: &[&str],
    sources: &[PathBuf],
    library: Library,
) -> PathBuf {
    let program = scratch(&format!("{}-{library:?}", sources[0].file_stem().unwrap().display()));
    let mut command = Command::new(compiler);
    command.args(["-g", "-Wall", "-Wextra", "-Werror", "-pedantic"]).args(options);
    command.arg("-I").arg(source("include")).args(sources).arg("-o").arg(&program);
    let folder = library_folder();
    match library {
        Library::Static => command.arg(folder.join("libwamalu_capi.a")),
        Library::Shared => {
            command.arg("-L").arg(&folder).arg("-lwamalu_capi");
            command.arg(format!("-Wl,-rpath,{}", folder.display()))
        }
    };
    output_of(command.args(SYSTEM_LIBRARIES));
    program
}

/// The command for a program that was built here.
pub fn plainly(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    // Cargo's search path could lead to an older build of the shared library.
    command.env_remove("LD_LIBRARY_PATH");
    command
}

/// The same, failing on any bad use of memory and on any block left at exit but the list library's.
pub fn under_valgrind(program: impl AsRef<OsStr>) -> Command {
    let mut command = plainly("valgrind");
    command.args(["--error-exitcode=99", "--leak-check=full", "--num-callers=100"]);
    command.arg(format!("--suppressions={}", source("tests/support/valgrind.supp").display()));
    command.args(["--show-leak-kinds=all", "--errors-for-leak-kinds=all"]).arg(program);
    command
}

/// The standard output of a command that must succeed.
#[track_caller]
pub fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {}\n{complaints}", output.status);
    eprint!("{complaints}");
    String::from_utf8(output.stdout).unwrap()
}
