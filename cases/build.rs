//! The command embeds the examples, so it is rebuilt when they change.

fn main() {
    println!("cargo::rerun-if-changed=examples");
}
