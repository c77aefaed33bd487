//! Edits a program in three ways, and prints what each edit made the compiler do again.

#![expect(clippy::disallowed_macros, clippy::disallowed_methods, reason = "it prints")]

use std::io;

use ifj23::{Document, Error};

const PROGRAM: &str = "\
func square(_ n: Int) -> Int {
    return n * n
}
func greet() {
    write(\"hello\\n\")
}
greet()
let result = square(7)
write(result, \"\\n\")
";

fn main() -> Result<(), Error> {
    let mut document = Document::open(PROGRAM);
    document.run(io::empty(), io::stdout())?;

    for (what, old, new) in [
        ("a body", "n * n", "n * n * n"),
        ("a comment", "func greet() {", "func greet() { // Says hello."),
        ("a signature", "-> Int", "-> Int?"),
    ] {
        let start = document.text().find(old).expect("the program has this text");
        document.edit(start..start + old.len(), new);
        document.compile()?;
        println!("\nEditing {what} recomputed:");
        for step in document.take_recomputed() {
            println!(
                "  {:6} of {}",
                step.stage,
                step.function.as_deref().unwrap_or("the main body")
            );
        }
    }
    Ok(())
}
