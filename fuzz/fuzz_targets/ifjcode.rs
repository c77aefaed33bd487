//! What parses as IFJcode23 prints back to the same program, and runs without a panic.

#![no_main]

use ifj23_ifjcode::HEADER;
use ifj23_vm::Program;

fn reprint(text: &[u8]) -> Option<String> {
    let mut printed = format!("{HEADER}\n");
    for parsed in ifj23_ifjcode::parse(text) {
        parsed.ok()?.1.print(&mut printed);
    }
    Some(printed)
}

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let Some(printed) = reprint(text) else { return };
    assert_eq!(reprint(printed.as_bytes()).as_ref(), Some(&printed));
    let run = |text: &[u8]| ifj23_fuzz::run(&Program::load(text).ok()?);
    if let (Some(original), Some(reprinted)) = (run(text), run(printed.as_bytes())) {
        assert_eq!(original, reprinted);
    }
});
