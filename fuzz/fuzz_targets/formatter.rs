//! Formatting is idempotent, and changes neither the status nor the code.

#![no_main]

use ifj23_fuzz::build_fresh;
use ifj23_ide::format;
use ifj23_semantics::Options;
use ifj23_syntax::Extensions;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let extensions = Extensions::ALL;
    let Ok(formatted) = format(text, extensions) else { return };
    assert_eq!(format(&formatted, extensions).as_ref(), Ok(&formatted));
    let [before, after] = [text, &formatted].map(|text| {
        let (diagnostics, code) = build_fresh(text, Options { extensions, optimize: false });
        (diagnostics.status, code)
    });
    assert_eq!(before, after);
});
