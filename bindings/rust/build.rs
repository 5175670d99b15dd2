//! Finds the installed library with pkg-config.

use std::{env, fs, path::Path, process::Command};

fn variable(name: &str) -> String {
    let program = env::var("PKG_CONFIG").unwrap_or_else(|_| "pkg-config".into());
    let output = Command::new(&program)
        .args(["--print-errors", &format!("--variable={name}"), concat!("superdc >= ", env!("CARGO_PKG_VERSION"))])
        .output()
        .unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    assert!(
        output.status.success(),
        "install the superdc library first, and add its pkgconfig folder to PKG_CONFIG_PATH\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).trim().replace("\\ ", " ")
}

fn main() {
    for name in ["PKG_CONFIG", "PKG_CONFIG_PATH", "PKG_CONFIG_LIBDIR"] {
        println!("cargo:rerun-if-env-changed={name}");
    }
    let system = env::var("CARGO_CFG_TARGET_OS").expect("Cargo names the target");
    println!("cargo:rustc-link-search=native={}", variable("libdir"));
    // Microsoft's linker would look for superdc.lib.
    let library = if system == "windows" { "dylib:+verbatim=libsuperdc.dll.a" } else { "dylib=superdc" };
    println!("cargo:rustc-link-lib={library}");

    // A crate cannot give its dependents a run path. But `cargo run` and `cargo test` let the loader search the link
    // folders under `target`, so an entry there makes both work with a library under any prefix.
    let loaded = variable("shared_library");
    let out = env::var("OUT_DIR").expect("Cargo sets OUT_DIR");
    let entry = Path::new(&out).join(Path::new(&loaded).file_name().expect("superdc.pc names the library"));
    let _ = fs::remove_file(&entry);
    #[cfg(unix)]
    std::os::unix::fs::symlink(&loaded, entry).expect("OUT_DIR is writable");
    #[cfg(not(unix))]
    {
        fs::copy(&loaded, entry).expect("OUT_DIR is writable");
        println!("cargo:rerun-if-changed={loaded}");
    }
    println!("cargo:rustc-link-search=native={out}");
}
