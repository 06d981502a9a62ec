//! Embedded folders are invisible to Cargo: without this, a new template would not reach the binary.

fn main() {
    for folder in ["templates", "themes", "starter"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
