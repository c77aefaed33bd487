//! Builds programs that are large in one way only, at one size and at ten times that size.

use anyhow::Result;

use super::{
    Bench,
    compile::contenders,
    measure::{Job, race},
    programs::{self, Program},
    report::Target,
};

/// Linear work takes 10 times as long, plus cache misses. Quadratic work takes 100 times as long.
const MAX_RATIO: f64 = 12.0;
const ROUNDS: usize = 3;

type Generator = fn(usize) -> Program;

const SHAPES: [(&str, usize, Generator); 12] = [
    ("functions", 1_000, |size| programs::large(size, 1)),
    ("globals", 10_000, globals),
    ("locals", 10_000, locals),
    ("overloads", 2_000, overloads),
    ("call depth", 2_000, call_chain),
    ("main body lines", 10_000, main_body),
    ("globals assigned by calls", 1_000, assigned_by_calls),
    ("labels jumped to forwards", 2_000, forward_jumps),
    ("labels jumped to backwards", 2_000, backward_jumps),
    ("defaults and calls", 300, defaults),
    ("blocks with an array", 30, array_blocks),
    ("depth of array literals", 95, nested_literals),
];

/// Shapes that could repeat code, with how many times as large ten times the size may make it.
const CODE_SHAPES: [(&str, usize, Generator, f64); 2] =
    [("code for defaults", 300, defaults, 12.0), ("code for blocks", 30, array_blocks, 2.0)];

pub(super) fn tenfold(bench: &Bench) -> Result<()> {
    for (name, size, generate) in SHAPES {
        compare(bench, name, size, |file, size| {
            Ok(contenders(bench, file, &generate(size), None)?.remove(0))
        })?;
    }
    for (name, size, generate, most) in CODE_SHAPES {
        let code_len = |size| -> Result<f64> {
            let source = bench.file("code.swift", &generate(size).text)?;
            Ok(Job::new(bench.ifj23(&[])).stdin(&source).run()?.stdout.len() as f64)
        };
        let (base, tenfold) = (code_len(size)?, code_len(10 * size)?);
        let (name, figure) = (format!("{name}: {}", 10 * size), format!("{tenfold} bytes"));
        bench.report.judge(&name, figure, tenfold / base, "times as large", Target::AtMost(most));
    }
    compare(bench, "errors", 10_000, |file, size| {
        const UNDEFINED_VARIABLE: i32 = 5;
        let text = lines(0..size, |index| format!("let known{index} = missing{index} + 1"));
        let job = Job::new(bench.ifj23(&[])).stdin(&bench.file(file, &text)?);
        Ok(job.expect_status(UNDEFINED_VARIABLE).expect_stdout(""))
    })
}

fn compare(
    bench: &Bench,
    name: &str,
    size: usize,
    job: impl Fn(&str, usize) -> Result<Job>,
) -> Result<()> {
    let times = race(ROUNDS, [job("base.swift", size)?, job("tenfold.swift", 10 * size)?])?;
    let name = format!("{name}: {}", 10 * size);
    bench.report.longer(&name, times[1], ("a tenth", times[0]), MAX_RATIO);
    Ok(())
}

fn lines(indices: std::ops::Range<usize>, line: impl Fn(usize) -> String) -> String {
    indices.map(|index| line(index) + "\n").collect()
}

/// Each program counts to `size` from a zero that no compiler can know: it is read from no input.
fn counting(size: usize, body: String, result: &str) -> Program {
    let text = format!("let input = readInt()\nvar zero = input ?? 0\n{body}write({result})\n");
    Program { text, output: Some(size.to_string()) }
}

fn variables(size: usize) -> String {
    let chain = lines(0..size, |index| format!("let v{} = v{index} + 1", index + 1));
    format!("let v0 = zero\n{chain}")
}

/// A function reads each global, so that none can be treated as a local of the main body.
fn globals(size: usize) -> Program {
    let reads = lines(0..size, |index| format!("sum = sum + v{} - v{index}", index + 1));
    let function = format!("func total() -> Int {{\nvar sum = 0\n{reads}return sum\n}}\n");
    counting(size, variables(size) + &function, "total()")
}

fn locals(size: usize) -> Program {
    counting(size, format!("func f() -> Int {{\n{}return v{size}\n}}\n", variables(size)), "f()")
}

fn overloads(size: usize) -> Program {
    let overload = |index| {
        format!("func f(by{index} n: Int) -> Int {{ return n + 1 }}\nzero = f(by{index}: zero)")
    };
    counting(size, lines(0..size, overload), "zero")
}

fn call_chain(size: usize) -> Program {
    let link = |index| format!("func f{}(_ n: Int) -> Int {{ return f{index}(n) + 1 }}", index + 1);
    let body = format!("func f0(_ n: Int) -> Int {{ return n }}\n{}", lines(0..size, link));
    counting(size, body, &format!("f{size}(zero)"))
}

fn main_body(size: usize) -> Program {
    let statement = |index| match index % 2 {
        0 => "zero = zero + 1".to_owned(),
        _ => format!("if zero == {index} {{ zero = zero + 1 }} else {{ write(zero) }}"),
    };
    counting(size, lines(0..size, statement), "zero")
}

/// One function assigns all the globals, and each call of it is under an `if`.
fn assigned_by_calls(size: usize) -> Program {
    let globals = lines(0..size, |index| format!("var g{index}: Int"));
    let assignments = lines(0..size, |index| format!("g{index} = {}", index + 1));
    let calls = lines(0..size, |index| format!("if zero == {index} {{ assign() }}"));
    let body = format!("{globals}func assign() {{\n{assignments}}}\n{calls}assign()\n");
    counting(size, body, &format!("g{}", size - 1))
}

fn classic(program: Program) -> Program {
    Program { text: format!("// ifj23: extensions=all,CLASSIC\n{}", program.text), ..program }
}

/// Each jump passes all later ones, with a variable that only some paths assign.
fn forward_jumps(size: usize) -> Program {
    let variables = lines(0..size, |index| format!("var v{index}: Int"));
    let jumps =
        lines(0..size, |index| format!("if zero == {index} {{ goto l{index} }}; v{index} = 1"));
    let labels =
        lines(0..size, |index| format!("l{index}: v{index} = zero++; zero += v{index} * 0"));
    classic(counting(size, format!("{variables}{jumps}{labels}"), "zero"))
}

/// The text runs from its end to its start.
fn backward_jumps(size: usize) -> Program {
    let steps =
        lines(0..size, |index| format!("l{}: if ++zero > 0 {{ goto l{index} }}", index + 1));
    classic(counting(size, format!("goto l{size}\nl0: goto end\n{steps}end: "), "zero"))
}

/// One function has `size` defaults, and each of `size` calls leaves them all out.
fn defaults(size: usize) -> Program {
    let params: Vec<_> = (0..size).map(|index| format!("p{index}: Int = {index}")).collect();
    let function = format!("func f({}) -> Int {{ return p1 }}\n", params.join(", "));
    classic(counting(size, function + &lines(0..size, |_| "zero += f()".to_owned()), "zero"))
}

fn array_blocks(size: usize) -> Program {
    let block = |index| {
        let array = format!("var a: [4096 of Int] = .init(repeating: {index})");
        format!("do {{ {array}; a[zero] += 1; zero = a[zero] }}")
    };
    classic(counting(size, lines(0..size, block), "zero"))
}

fn nested_literals(depth: usize) -> Program {
    let literal = format!("{}zero{}", "[".repeat(depth), "]".repeat(depth));
    let arrays = lines(0..20, |index| format!("let a{index} = {literal}"));
    classic(counting(depth, arrays, &format!("a0.count * {depth}")))
}
