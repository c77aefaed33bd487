//! Random programs must end the same way on the plain and the fast path.
//!
//! The programs are mostly well typed, so that they run for a while, with a rare wrong operand.

use fastrand::Rng;

use super::run;
use crate::{Options, Outcome, Program};

const PROGRAMS: u64 = 1500;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Int,
    Float,
    Text,
    Bool,
}
use Kind::{Bool, Float, Int, Text};

const KINDS: [Kind; 4] = [Int, Float, Text, Bool];

/// Each opcode with the type of its result and of its operands.
const OPERATIONS: &[(&str, Kind, &[Kind])] = &[
    ("ADD", Int, &[Int, Int]),
    ("SUB", Int, &[Int, Int]),
    ("MUL", Int, &[Int, Int]),
    ("IDIV", Int, &[Int, Int]),
    ("FLOAT2INT", Int, &[Float]),
    ("FLOAT2R2EINT", Int, &[Float]),
    ("FLOAT2R2OINT", Int, &[Float]),
    ("INT2STR", Text, &[Int]),
    ("TYPE", Text, &[Text]),
    ("ISINT", Bool, &[Float]),
    ("ADD", Float, &[Float, Float]),
    ("SUB", Float, &[Float, Float]),
    ("MUL", Float, &[Float, Float]),
    ("DIV", Float, &[Float, Float]),
    ("INT2FLOAT", Float, &[Int]),
    ("LT", Bool, &[Int, Int]),
    ("GT", Bool, &[Int, Int]),
    ("EQ", Bool, &[Int, Int]),
    ("LT", Bool, &[Float, Float]),
    ("EQ", Bool, &[Float, Float]),
    ("GT", Bool, &[Text, Text]),
    ("EQ", Bool, &[Text, Text]),
    ("AND", Bool, &[Bool, Bool]),
    ("OR", Bool, &[Bool, Bool]),
    ("NOT", Bool, &[Bool]),
];

impl Kind {
    fn constants(self) -> &'static str {
        match self {
            Int => "int@1 int@2 int@3 int@-1 int@-7 int@8 int@1009 int@-2147483648 int@4294967297",
            Float => "float@0x1p+0 float@-0x1.8p+1 float@0x1p-3 float@0x1p+1024",
            Text => "string@a string@bcd string@seven77 string@longer_than_seven",
            Bool => "bool@true bool@false",
        }
    }

    /// Every frame has these variables.
    fn names(self) -> [&'static str; 2] {
        [["i", "j"], ["x", "y"], ["s", "t"], ["p", "q"]][self as usize]
    }
}

struct Generator {
    rng: Rng,
    lines: Vec<String>,
    labels: u32,
    /// Programs that never name the temporary frame get cheaper frames.
    uses_temporary: bool,
    has_temporary: bool,
}

impl Generator {
    fn program(seed: u64) -> String {
        let rng = Rng::with_seed(seed);
        let uses_temporary = seed.is_multiple_of(2);
        let mut it =
            Generator { rng, lines: Vec::new(), labels: 0, uses_temporary, has_temporary: false };
        it.emit(
            "DEFVAR GF@flag;DEFVAR GF@scratch;DEFVAR GF@unset;DEFVAR GF@round;MOVE GF@round int@0",
        );
        it.define("GF");
        it.emit("CREATEFRAME;PUSHFRAME");
        it.define("LF");
        it.emit("LABEL round");
        it.block(3);
        it.emit("ADD GF@round GF@round int@1;JUMPIFNEQ round GF@round int@3");
        for name in KINDS.into_iter().flat_map(Kind::names) {
            it.emit(format!("WRITE GF@{name};WRITE LF@{name}"));
        }
        it.lines.join(";")
    }

    fn emit(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("l{}", self.labels)
    }

    fn define(&mut self, frame: &str) {
        for kind in KINDS {
            for name in kind.names() {
                let (variable, value) = (format!("{frame}@{name}"), self.constant(kind));
                match self.rng.u8(..100) {
                    0 if frame != "GF" => {}
                    1..50 => self.emit(format!("DEFVAR {variable};MOVE {variable} {value}")),
                    _ => self.emit(format!("PUSHS {value};DEFVAR {variable};POPS {variable}")),
                }
            }
        }
    }

    fn constant(&mut self, kind: Kind) -> &'static str {
        self.pick(&kind.constants().split(' ').collect::<Vec<_>>())
    }

    fn variable(&mut self, kind: Kind) -> String {
        if self.rng.u32(..400) == 0 {
            let odd = ["GF@unset", "GF@missing", "GF@flag", "GF@scratch", "TF@i", "LF@s", "LF@x"];
            return self.pick(&odd).to_owned();
        }
        let frame = self.pick(&["GF", "LF", if self.has_temporary { "TF" } else { "LF" }]);
        format!("{frame}@{}", self.pick(&kind.names()))
    }

    fn symbol(&mut self, kind: Kind) -> String {
        match self.rng.u32(..600) {
            0 => "nil@nil".to_owned(),
            1..200 => self.constant(kind).to_owned(),
            _ => self.variable(kind),
        }
    }

    fn operation(&mut self, kind: Kind) -> Option<(&'static str, &'static [Kind])> {
        let fitting: Vec<_> = OPERATIONS.iter().filter(|it| it.1 == kind).collect();
        self.rng.choice(fitting).map(|&(opcode, _, operands)| (opcode, operands))
    }

    fn assign(&mut self, target: &str, kind: Kind) {
        let (opcode, operands) = match self.operation(kind) {
            Some(operation) if self.rng.u8(..5) > 0 => operation,
            _ => ("MOVE", &[kind][..]),
        };
        let operands: Vec<_> = operands.iter().map(|&kind| self.symbol(kind)).collect();
        self.emit(format!("{opcode} {target} {}", operands.join(" ")));
    }

    fn push(&mut self, kind: Kind, depth: u32) {
        match self.operation(kind) {
            Some((opcode, operands)) if depth > 0 && self.rng.bool() => {
                for &operand in operands {
                    self.push(operand, depth - 1);
                    if self.rng.u8(..8) == 0 {
                        self.statement(0);
                    }
                }
                self.emit(format!("{opcode}S"));
            }
            _ => {
                let value = self.symbol(kind);
                self.emit(format!("PUSHS {value}"));
            }
        }
    }

    fn block(&mut self, depth: u32) {
        for _ in 0..self.rng.u8(1..8) {
            self.statement(depth);
        }
    }

    fn statement(&mut self, depth: u32) {
        let kind = self.pick(&KINDS);
        let target = self.variable(kind);
        match self.rng.u8(..if depth == 0 { 9 } else { 19 }) {
            0..4 => self.assign(&target, kind),
            4 => {
                self.push(kind, 3);
                self.emit(format!("POPS {target}"));
            }
            5 => self.string_statement(),
            6 => self.remainder(),
            7 => self.through_scratch(&target, kind),
            8 => self.emit(format!("WRITE {target}")),
            9..13 => self.branch(depth),
            13 => {
                let (subject, end) = (self.variable(Int), self.label());
                self.decision_tree(&subject, 4, &|it| {
                    let label = it.label();
                    it.emit(format!("WRITE string@{label};JUMP {end}"));
                });
                self.emit(format!("LABEL {end}"));
            }
            14 => self.element(kind),
            15 => self.series(kind),
            16 => self.index_check(),
            17 => self.string_loop(),
            _ => self.call(depth),
        }
    }

    fn through_scratch(&mut self, target: &str, kind: Kind) {
        self.assign("GF@scratch", kind);
        let (opcode, other) = (self.pick(&["ADD", "SUB", "MUL"]), self.symbol(kind));
        let opcode = if kind == Float { self.pick(&[opcode, opcode, "DIV"]) } else { opcode };
        let operands = self.pick(&[["GF@scratch", &other], [&other, "GF@scratch"]]).join(" ");
        self.emit(match kind {
            Int | Float => format!("{opcode} {target} {operands}"),
            Text | Bool => format!("MOVE {target} GF@scratch"),
        });
    }

    fn remainder(&mut self) {
        let (target, a, b) = (self.variable(Int), self.symbol(Int), self.symbol(Int));
        let other = self.variable(Int);
        let t = self.pick(&["GF@scratch", "GF@scratch", &other, &target]);
        self.emit(format!("IDIV {t} {a} {b};MUL {t} {t} {b};SUB {target} {a} {t}"));
    }

    fn string_statement(&mut self) {
        let (string, int) = (self.variable(Text), self.variable(Int));
        let (a, b, index) = (self.symbol(Text), self.constant(Text), self.rng.u8(..20) / 19);
        let lines = [
            format!("CONCAT {string} {a} {b}"),
            format!("CONCAT {string} {b} {a}"),
            format!("SETCHAR {string} int@{index} {a}"),
            format!("GETCHAR {string} {a} int@{index}"),
            format!("STRI2INT {int} {a} int@{index};INT2CHAR {string} {int}"),
            format!("STRLEN {int} {a}"),
            format!("TYPE {string} {int}"),
        ];
        let line = self.rng.choice(lines).unwrap();
        self.emit(line);
    }

    fn branch(&mut self, depth: u32) {
        let (end, opcode) = (self.label(), self.pick(&["JUMPIFEQ", "JUMPIFNEQ"]));
        let (kind, truth) = (self.pick(&KINDS), self.constant(Bool));
        match self.rng.u8(..3) {
            0 => {
                self.push(Bool, 3);
                self.emit(format!("PUSHS {truth};{opcode}S {end}"));
            }
            1 => {
                let other = self.variable(Bool);
                let flag = self.pick(&["GF@flag", "GF@flag", &other]);
                self.assign(flag, Bool);
                if self.rng.bool() {
                    self.emit(format!("NOT {flag} {flag}"));
                }
                self.emit(format!("{opcode} {end} {flag} {truth}"));
            }
            _ => {
                let (a, b) = (self.symbol(kind), self.symbol(kind));
                let b = self.pick(&[&b, &b, "nil@nil"]);
                self.emit(format!("{opcode} {end} {a} {b}"));
            }
        }
        self.block(depth - 1);
        self.emit(format!("LABEL {end}"));
    }

    fn decision_tree(&mut self, subject: &str, depth: u32, leaf: &dyn Fn(&mut Self)) {
        let (label, constant) = (self.label(), format!("int@{}", self.rng.i8(-2..9)));
        if depth == 0 || self.rng.u8(..8) == 0 {
            return leaf(self);
        }
        let operands = self.pick(&[[subject, &constant], [&constant, subject]]).join(" ");
        let jump = self.pick(&["JUMPIFEQ", "JUMPIFNEQ"]);
        match self.pick(&["LT", "GT", ""]) {
            "" => self.emit(format!("{jump} {label} {operands}")),
            test => {
                self.emit(format!("{test} GF@flag {operands};{jump} {label} GF@flag bool@true"))
            }
        }
        self.decision_tree(subject, depth - 1, leaf);
        self.emit(format!("LABEL {label}"));
        self.decision_tree(subject, depth - 1, leaf);
    }

    /// A subroutine that reads or writes the variable which an index chooses.
    fn element(&mut self, kind: Kind) {
        let (routine, end, index) = (self.label(), self.label(), self.rng.i8(-1..9));
        let (other, loads, shift) = (self.variable(kind), self.rng.bool(), self.rng.i8(-1..3));
        let value = if kind == Int { self.pick(&["GF@scratch", &other]) } else { &other };
        self.emit(format!("MOVE GF@scratch int@{index};CALL {routine};JUMP {end};LABEL {routine}"));
        if shift != 0 {
            self.emit(format!("ADD GF@scratch GF@scratch int@{shift}"));
        }
        self.decision_tree("GF@scratch", 3, &|it| {
            let element = it.variable(kind);
            let (to, from) = if loads { (value, &*element) } else { (&*element, value) };
            it.emit(format!("MOVE {to} {from};RETURN"));
        });
        self.emit(format!("LABEL {end};WRITE GF@scratch"));
    }

    fn series(&mut self, kind: Kind) {
        let (len, filling, label) = (self.rng.u8(2..12), self.symbol(kind), self.label());
        let mut emit = |line: &dyn Fn(&mut Self, u8) -> String| {
            for index in 0..len {
                let line = line(self, index);
                self.emit(line);
            }
        };
        emit(&|it, _| format!("PUSHS {}", it.symbol(kind)));
        emit(&|_, index| {
            format!(
                "{}DEFVAR LF@{label}x{index}",
                ["CREATEFRAME;PUSHFRAME;", ""][index.min(1) as usize]
            )
        });
        emit(&|_, index| format!("POPS LF@{label}x{index}"));
        emit(&|it, index| format!("MOVE GF@{} LF@{label}x{index}", it.pick(&kind.names())));
        emit(&|it, index| format!("MOVE LF@{label}x{index} LF@{label}x{}", it.rng.u8(..len)));
        emit(&|_, index| {
            format!("WRITE LF@{label}x{index}{}", [";POPFRAME", ""][usize::from(index + 1 < len)])
        });
        if self.rng.bool() {
            for _ in 0..len {
                let target = self.variable(kind);
                self.emit(format!("MOVE {target} {filling}"));
            }
        }
    }

    /// A loop that the fast path knows, or a near miss in which two of its variables are one.
    fn string_loop(&mut self) {
        let (top, text) = (self.label(), self.variable(Text));
        let (byte, source) = (self.pick(&["GF@scratch", "GF@scratch", "LF@t"]), self.symbol(Text));
        if self.rng.bool() {
            let (start, end) = (self.rng.i8(0..3), self.pick(&[3, 7, 12, 17, 17, 18]));
            let source = if self.rng.u8(..8) == 0 { &source } else { "string@longer_than_seven" };
            self.emit(format!("MOVE GF@t {source};MOVE GF@i int@{start};LABEL {top}"));
            self.emit(format!("GETCHAR {byte} GF@t GF@i;CONCAT {text} {text} {byte}"));
            self.emit(format!("ADD GF@i GF@i int@1;JUMPIFNEQ {top} GF@i int@{end}"));
        } else {
            let number = self.pick(&["0", "7", "1009", "12345678", "9223372036854775807"]);
            let alphabet = self.pick(&["0123456789", "0123456789", "abcdefghijk", "012345678"]);
            self.emit(format!("MOVE GF@i int@{number};LABEL {top};IDIV GF@j GF@i int@10"));
            self.emit(format!("MUL {byte} GF@j int@10;SUB {byte} GF@i {byte}"));
            self.emit(format!("GETCHAR {byte} string@{alphabet} {byte}"));
            self.emit(format!("CONCAT {text} {byte} {text};MOVE GF@i GF@j"));
            self.emit(format!("JUMPIFNEQ {top} GF@i int@0;WRITE GF@j;MOVE GF@j int@3"));
        }
        self.emit(format!("WRITE {byte};WRITE {text};WRITE GF@i;MOVE GF@i int@5"));
    }

    fn index_check(&mut self) {
        let (quotient, a, b, end) =
            (self.variable(Int), self.symbol(Int), self.symbol(Int), self.label());
        self.emit(format!("IDIV {quotient} {a} {b};JUMPIFNEQ {end} {quotient} int@0"));
        self.emit(format!("WRITE string@within;LABEL {end};WRITE {quotient}"));
    }

    fn call(&mut self, depth: u32) {
        let (function, end) = (self.label(), self.label());
        let passes_frame = self.uses_temporary && self.rng.bool();
        if passes_frame {
            self.emit("CREATEFRAME");
            self.define("TF");
        }
        self.emit(format!("CALL {function};JUMP {end};LABEL {function}"));
        if passes_frame {
            self.emit("PUSHFRAME");
        } else {
            self.emit("CREATEFRAME;PUSHFRAME");
            self.define("LF");
        }
        self.block(depth - 1);
        self.emit(format!("POPFRAME;RETURN;LABEL {end}"));
        self.has_temporary = self.uses_temporary && self.rng.bool();
        self.statement(0);
        self.has_temporary = false;
    }
}

#[test]
fn both_paths_agree() {
    let mut finished = 0;
    for seed in 0..PROGRAMS {
        let code = Generator::program(seed);
        let text = format!(".IFJcode25\n{}", code.replace(';', "\n"));
        let program = Program::load(text.as_bytes()).unwrap();
        let run = |warm_up| run(&program, b"", &Options::default(), warm_up);
        let plain = run(usize::MAX);
        // The sign of a NaN that two NaNs produce depends on the order the processor got them in.
        let summary = |run: &super::Run| run.summary().replace("-nan", "nan");
        for warm_up in [0, 10 + seed as usize % 100] {
            assert_eq!(summary(&plain), summary(&run(warm_up)), "seed {seed}: {code}");
        }
        finished += u64::from(matches!(plain.report.outcome, Outcome::Exited(0)));
    }
    let share = finished * 100 / PROGRAMS;
    assert!((25..90).contains(&share), "{share}% of the programs ran to their end");
}
