//! Advice for habits from other languages, and the fixes that `check --fix` and editors share.

mod command;
mod kinds;

use expect_test::expect_file;

use crate::support::Sandbox;

macro_rules! programs {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("fixes/", $name)))),*] };
}

#[test]
fn whole_programs_get_one_error_for_each_habit_and_are_fixed() {
    let programs = programs![
        "c.swift",
        "c_with_main.swift",
        "python.swift",
        "python_with_def.swift",
        "swift.swift",
        "swift_with_guard.swift",
        "growing_array.swift"
    ];
    let sandbox = Sandbox::new(&programs);
    let mut snapshot = String::new();
    for (name, _) in programs {
        snapshot += &sandbox.run(&format!("check --format short {name}")).stderr;
        sandbox.run(&format!("check --fix {name}"));
        snapshot += &format!("--- fixed\n{}--- run\n", sandbox.read(name).unwrap());
        let output = match sandbox.run(&format!("check --format short {name}")) {
            output if output.status == 0 => sandbox.pipe("5\n3\n", &format!("run {name}")).stdout,
            output => output.stderr,
        };
        snapshot += &format!("{}\n\n", output.trim_end());
    }
    expect_file!["fixes/programs.txt"].assert_eq(&snapshot);
}
