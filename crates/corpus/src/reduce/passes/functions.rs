//! Passes that change a function together with its calls.

use ifj23_syntax::{
    SyntaxKind::*,
    SyntaxNode, TextRange,
    ast::{self, AstNode},
};

use super::expressions::literals;
use crate::reduce::{
    edit::{self, Edit},
    program::{Program, inside, statement_of},
};

/// The calls of the function or structure `definition`.
fn calls(program: &Program<'_>, definition: &SyntaxNode) -> Vec<ast::CallExpr> {
    let uses = definition.children().find(|it| it.kind() == NAME).map(|it| program.uses(&it));
    uses.into_iter().flatten().filter_map(|it| ast::CallExpr::cast(it.parent()?)).collect()
}

/// The parameters of a function, or the fields of a structure.
fn parameters(definition: &SyntaxNode) -> Vec<SyntaxNode> {
    let list = definition.children().find(|it| matches!(it.kind(), PARAM_LIST | FIELD_LIST));
    list.into_iter().flat_map(|it| it.children()).collect()
}

/// The argument of `call` for the parameter at `index`. Only labels show which ones are left out.
fn argument(call: &ast::CallExpr, parameters: &[SyntaxNode], index: usize) -> Option<ast::Arg> {
    let mut args = call.arg_list()?.args().peekable();
    let mut paired = parameters.iter().map(|parameter| {
        let label = parameter.children().find(|it| matches!(it.kind(), LABEL | NAME));
        let label = label.map(|it| it.to_string()).filter(|it| it != "_");
        let may_be_left_out = parameter.children().any(|it| ast::Expr::can_cast(it.kind()));
        args.next_if(|arg| !may_be_left_out || arg.label().map(|it| it.text()) == label)
    });
    paired.nth(index)?
}

/// Drops a parameter or a field with its arguments, or else its label, `inout` or default.
pub(super) fn remove_parameters(program: &Program<'_>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for definition in program.nodes().filter(|it| matches!(it.kind(), FUNC | STRUCT)) {
        let (calls, parameters) = (calls(program, &definition), parameters(&definition));
        for (index, parameter) in parameters.iter().enumerate() {
            let args: Vec<_> =
                calls.iter().filter_map(|it| argument(it, &parameters, index)).collect();
            let removed =
                args.iter().fold(edit::remove(parameter), |edit, it| edit.remove(it.syntax()));
            edits.push(removed.clone());
            let Some(parameter) = ast::Param::cast(parameter.clone()) else { continue };
            if let Some(body) = definition.children().find(|it| it.kind() == BLOCK)
                && let Some(local) = as_local(program, &parameter, args.first())
            {
                edits.push(removed.insert(inside(&body).start(), format!("\n{local}\n")));
            }
            edits.extend(plain_parameter(program, &parameter, &args));
        }
    }
    edits
}

/// Makes a parameter `_ name: Type`, and its arguments bare values.
fn plain_parameter(
    program: &Program<'_>,
    parameter: &ast::Param,
    args: &[ast::Arg],
) -> Option<Edit> {
    let name: String = parameter.name()?.text();
    let name = if name == "_" { program.fresh_name() } else { name };
    let plain = format!("_ {name}: {}", program.text_of(parameter.ty()?.syntax()));
    args.iter().try_fold(edit::replace(parameter.syntax().text_range(), plain), |edit, arg| {
        Some(edit.replace(arg.syntax().text_range(), program.text_of(arg.value()?.syntax())))
    })
}

/// A definition that takes the place of `parameter`, with the value of `arg` or else a literal.
fn as_local(
    program: &Program<'_>,
    parameter: &ast::Param,
    arg: Option<&ast::Arg>,
) -> Option<String> {
    let name = parameter.name()?;
    let value = match arg.and_then(ast::Arg::value).or_else(|| parameter.default()) {
        Some(value) => program.text_of(value.syntax()).to_owned(),
        None => literals(program.ty(name.syntax())?).into_iter().next()?,
    };
    let (name, ty) = (program.text_of(name.syntax()), parameter.ty()?);
    // Only a parameter can have a type such as `[Int]`.
    let annotation = match ast::ArrayType::cast(ty.syntax().clone()) {
        Some(array) if array.length().is_none() => String::new(),
        _ => format!(": {}", program.text_of(ty.syntax())),
    };
    let keyword = if parameter.is_inout() { "var" } else { "let" };
    (name != "_").then(|| format!("{keyword} {name}{annotation} = {value}"))
}

/// Makes a function return nothing. Each call moves into a statement of its own.
pub(super) fn remove_results(program: &Program<'_>) -> Vec<Edit> {
    let mut edits = Vec::new();
    for function in program.all::<ast::Func>() {
        let Some(result) = function.result() else { continue };
        let mut edit = edit::delete(result.syntax().text_range());
        for call in calls(program, function.syntax()) {
            let (call, stmt) = (call.syntax(), statement_of(call.syntax()));
            let literal = program.ty(call).and_then(|it| literals(it).into_iter().next());
            if let Some((stmt, literal)) = stmt
                .filter(|it| it.kind() != CALL_STMT || call.parent().as_ref() != Some(it))
                .zip(literal)
            {
                edit =
                    edit.insert(stmt.text_range().start(), format!("{}\n", program.text_of(call)));
                edit = edit.replace(call.text_range(), literal);
            }
        }
        let returns: Vec<_> =
            function.syntax().descendants().filter_map(ast::ReturnStmt::cast).collect();
        let with_returns = |new: &dyn Fn(&str) -> String| {
            returns.iter().fold(edit.clone(), |edit, it| {
                let value = it.value().map_or("", |it| program.text_of(it.syntax()));
                edit.replace(it.syntax().text_range(), new(value))
            })
        };
        edits.push(with_returns(&|_| String::new()));
        edits.push(with_returns(&|_| "return".to_owned()));
        edits.push(with_returns(&|value| format!("write({value})")));
        let name = program.fresh_name();
        edits.push(with_returns(&|value| format!("let {name} = {value}")));
    }
    edits
}

/// Puts the body of a function in the place of its only call, or of itself if it has none.
pub(super) fn inline(program: &Program<'_>) -> Vec<Edit> {
    let inlined = |function: ast::Func| match &calls(program, function.syntax())[..] {
        [] => inline_at(program, &function, None),
        [call] => inline_at(program, &function, Some(call)),
        _ => None,
    };
    program.all::<ast::Func>().filter_map(inlined).collect()
}

fn inline_at(
    program: &Program<'_>,
    function: &ast::Func,
    call: Option<&ast::CallExpr>,
) -> Option<Edit> {
    let (block, parameters) = (function.body()?, parameters(function.syntax()));
    let mut text = String::new();
    for (index, parameter) in function.param_list()?.params().enumerate() {
        let arg = call.and_then(|it| argument(it, &parameters, index));
        text.extend(as_local(program, &parameter, arg.as_ref()).map(|it| it + "\n"));
    }
    let last_return = block.syntax().last_child().and_then(ast::ReturnStmt::cast);
    let body = inside(block.syntax());
    let end = last_return.as_ref().map_or(body.end(), |it| it.syntax().text_range().start());
    text.extend([&program.text()[TextRange::new(body.start(), end)], "\n"]);

    let result = last_return.and_then(|it| it.value());
    let Some(call) = call.map(AstNode::syntax) else {
        let name = program.fresh_name();
        text.extend(result.map(|it| format!("let {name} = {}", program.text_of(it.syntax()))));
        return Some(edit::replace(function.syntax().text_range(), text));
    };
    let (stmt, edit) = (statement_of(call)?, edit::remove(function.syntax()));
    if call.parent().is_some_and(|it| it.kind() == CALL_STMT) {
        return Some(edit.replace(stmt.text_range(), text));
    }
    let value = program.text_in_place_of(result?.syntax(), call);
    Some(edit.insert(stmt.text_range().start(), text).replace(call.text_range(), value))
}
