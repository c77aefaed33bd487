//! Inlines the `substring` helper wherever it may run often.
//!
//! The call would copy the string in and the result out. Inlining also drops the checks that are
//! known to pass, and lets a following `??` supply the result for a bad range.

use ifj23_ifjcode::Opcode::{Add, Concat, GetChar};

use super::{fold::decide, signs::Signs};
use crate::{
    ir::{
        Function, Inst, Mentions, Op,
        Operand::{self, Int, Nil},
        Test,
    },
    runtime::Helper,
};

const SUBSTRING: Op = Op::Helper(Helper::Substring);

pub(super) fn run(function: &mut Function) {
    if !function.code.iter().any(|it| it.op == SUBSTRING) {
        return;
    }
    let (mentions, signs) = (function.mentions(), Signs::new(function));
    let depths = function.loop_depths();
    // All copies share these, since liveness is exact for only so many variables.
    let variables = [(); 3].map(|()| function.temporary());
    let mut code = function.take_code().into_iter().zip(depths).peekable();
    while let Some((inst, depth)) = code.next() {
        if inst.op != SUBSTRING || depth == 0 && function.this.is_none() {
            function.code.push(inst);
            continue;
        }
        let dst = function.dsts(inst)[0];
        let is_temporary =
            dst.as_var().is_some_and(|it| mentions[it.index()] == Mentions { defs: 1, uses: 1 });
        let coalesce = code.next_if(|&(next, _)| {
            is_temporary
                && next.op == Op::Coalesce
                && matches!(function.args(next), &[value, other] if value == dst && !other.is_cell())
        });
        let (dst, fallback) = match coalesce {
            Some((next, _)) => (function.dsts(next)[0], function.args(next)[1]),
            None => (dst, Nil),
        };
        expand(function, inst, [dst, fallback], variables, &signs);
    }
}

fn expand(
    function: &mut Function,
    call: Inst,
    [dst, fallback]: [Operand; 2],
    [spare, index, byte]: [Operand; 3],
    signs: &Signs,
) {
    let &[string, start, end, length] = function.args(call) else { return };
    let can_build_in_place = dst.as_var().is_some() && !function.args(call).contains(&dst);
    let text = if can_build_in_place { dst } else { spare };
    let [copy, top, done] = [(); 3].map(|()| function.new_label());
    let at = call.origin;
    let branch = |function: &mut Function, a, test, b, label| {
        if decide(function, test, a, b) != Some(false) {
            function.push(Op::Branch(test, label), &[], &[a, b], at);
        }
    };
    let clear = |function: &mut Function| {
        function.push(Op::Move, &[text], &[Operand::EMPTY_STRING], at);
    };
    function.push(Op::Move, &[text], &[fallback], at);
    if end != length {
        branch(function, end, Test::Gt, length, done);
    }
    if signs.may_be_negative(start) {
        branch(function, start, Test::Lt, Int(0), done);
    }
    let is_empty = matches!(fallback, Operand::Str(it) if function.bytes(it).is_empty());
    if is_empty || end == length {
        branch(function, start, Test::Ge, end, done);
    } else {
        // An empty range is good if it starts within the string.
        branch(function, start, Test::Lt, end, copy);
        branch(function, start, Test::Ne, end, done);
        branch(function, start, Test::Eq, length, done);
        clear(function);
        function.code.extend([Op::Jump(done), Op::Label(copy)].map(|it| Inst::bare(it, at)));
    }
    if !is_empty {
        clear(function);
    }
    function.push(Op::Move, &[index], &[start], at);
    function.code.push(Inst::bare(Op::Label(top), at));
    function.push(Op::Basic(GetChar), &[byte], &[string, index], at);
    function.push(Op::Basic(Concat), &[text], &[text, byte], at);
    function.push(Op::Basic(Add), &[index], &[index, Int(1)], at);
    function.push(Op::Branch(Test::Ne, top), &[], &[index, end], at);
    function.code.push(Inst::bare(Op::Label(done), at));
    if text != dst {
        function.push(Op::Move, &[dst], &[text], at);
    }
}
