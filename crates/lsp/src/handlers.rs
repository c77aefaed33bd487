//! One function for each request. Each converts the parameters, asks `ide`, and converts back.

use std::time::{Duration, Instant};

use ifj23_ide as ide;
use lsp_server::ErrorCode;
use lsp_types::{
    CompletionList, DocumentHighlight, DocumentHighlightKind, FoldingRange, FoldingRangeKind,
    Hover, InlayHint, InlayHintKind, Range, SelectionRange, SemanticTokens, SignatureHelp,
    TextEdit, request::*,
};
use serde::{
    Serialize,
    de::{DeserializeOwned, IgnoredAny},
};
use serde_json::Value;
use text_size::{TextRange, TextSize};

use crate::{
    documents::{Language, Snapshot},
    protocol::{
        About, AtPosition, AtPositions, CommandParams, InRange, Location, PublishDiagnosticsParams,
        ReferenceParams, RenameParams, Symbols, WorkspaceEdit,
    },
    quick_fixes::code_actions,
    response::{Result, error, parse},
    to_lsp::Context,
    uri::Uri,
};

pub(crate) const SHOW_CODE: &str = "ifj23.showCode";

/// After this long, formatting settles for coarser edits.
const DIFF_TIME: Duration = Duration::from_millis(200);

/// Returns the result as JSON.
pub(crate) type Handler = fn(Snapshot, Value) -> Result<String>;

/// The document that a request is about, and its handler.
pub(crate) fn route(method: &str, params: &Value) -> Result<(Uri, Handler)> {
    macro_rules! handlers {
        ($($answer:ident { $($request:ty => $handler:ident,)* })*) => {
            match method {
                $($(<$request>::METHOD => |snapshot, params| $answer(snapshot, params, $handler),)*)*
                _ => return Err(error(ErrorCode::MethodNotFound, format!("unknown method `{method}`"))),
            }
        };
    }
    let handler: Handler = handlers! {
        answer {
            CodeActionRequest => code_actions,
            DocumentHighlightRequest => document_highlights,
            DocumentSymbolRequest => document_symbols,
            GotoDefinition => definition,
            HoverRequest => hover,
            References => references,
        }
        answer_for_source {
            Completion => completion,
            ExecuteCommand => show_code,
            FoldingRangeRequest => folding_ranges,
            Formatting => formatting,
            InlayHintRequest => inlay_hints,
            PrepareRenameRequest => prepare_rename,
            Rename => rename,
            SelectionRangeRequest => selection_ranges,
            SemanticTokensFullRequest => semantic_tokens,
            SemanticTokensRangeRequest => semantic_tokens_in_range,
            SignatureHelpRequest => signature_help,
        }
    };
    let subject = match &params["command"] {
        _ if method != ExecuteCommand::METHOD => params,
        command if command == SHOW_CODE => &params["arguments"][0],
        other => return Err(error(ErrorCode::InvalidParams, format!("unknown command {other}"))),
    };
    if subject.get("textDocument").is_none() {
        return Err(error(ErrorCode::InvalidParams, "missing field `textDocument`"));
    }
    Ok((parse::<About>(subject.clone())?.text_document.uri, handler))
}

fn answer<P: DeserializeOwned, R: Serialize>(
    snapshot: Snapshot,
    params: Value,
    handler: fn(&Context<'_>, P) -> Result<R>,
) -> Result<String> {
    let result = handler(&Context::new(&snapshot), parse(params)?)?;
    // No edit needs to wait for the rest.
    drop(snapshot);
    serde_json::to_string(&result).map_err(|it| error(ErrorCode::InternalError, it))
}

/// For IFJcode the result is null, as the protocol allows for each of these requests.
fn answer_for_source<P: DeserializeOwned, R: Serialize>(
    snapshot: Snapshot,
    params: Value,
    handler: fn(&Context<'_>, P) -> Result<R>,
) -> Result<String> {
    match snapshot.language {
        Language::Source => answer(snapshot, params, handler),
        Language::Code => Ok(Value::Null.to_string()),
    }
}

pub(crate) fn check(snapshot: Snapshot) -> Result<String> {
    answer(snapshot, Value::Null, |cx, ()| {
        let all = cx.diagnostics();
        let diagnostics = all.iter().map(|it| cx.diagnostic(it)).collect();
        Ok(PublishDiagnosticsParams { uri: cx.uri.clone(), diagnostics, version: cx.version })
    })
}

fn completion(cx: &Context<'_>, params: AtPosition) -> Result<CompletionList> {
    let offset = cx.positions.offset(params.position);
    Ok(ide::completions(cx.db, cx.file, offset).map(|it| cx.completions(it)).unwrap_or_default())
}

fn definition(cx: &Context<'_>, params: AtPosition) -> Result<Vec<Location>> {
    let offset = cx.positions.offset(params.position);
    Ok(cx.definitions(offset).into_iter().map(|it| cx.location(it)).collect())
}

fn references(cx: &Context<'_>, params: ReferenceParams) -> Result<Vec<Location>> {
    let offset = cx.positions.offset(params.position);
    let all = cx.references(offset).into_iter();
    let wanted =
        all.filter(|it| params.context.include_declaration || it.access != ide::Access::Definition);
    Ok(wanted.map(|it| cx.location(it.range)).collect())
}

fn document_highlights(cx: &Context<'_>, params: AtPosition) -> Result<Vec<DocumentHighlight>> {
    let offset = cx.positions.offset(params.position);
    let highlight = |reference: ide::Reference| DocumentHighlight {
        range: cx.positions.range(reference.range),
        kind: Some(match reference.access {
            ide::Access::Read => DocumentHighlightKind::READ,
            ide::Access::Definition | ide::Access::Write => DocumentHighlightKind::WRITE,
        }),
    };
    Ok(cx.references(offset).into_iter().map(highlight).collect())
}

fn hover(cx: &Context<'_>, params: AtPosition) -> Result<Option<Hover>> {
    let offset = cx.positions.offset(params.position);
    Ok(cx.hover_at(offset).map(|it| cx.hover(it)))
}

fn signature_help(cx: &Context<'_>, params: AtPosition) -> Result<Option<SignatureHelp>> {
    let offset = cx.positions.offset(params.position);
    Ok(cx.signature_help(ide::signature_help(cx.db, cx.file, offset)))
}

fn prepare_rename(cx: &Context<'_>, params: AtPosition) -> Result<Range> {
    let range = ide::prepare_rename(cx.db, cx.file, cx.positions.offset(params.position));
    Ok(cx.positions.range(range.map_err(|it| error(ErrorCode::RequestFailed, it))?))
}

fn rename(cx: &Context<'_>, params: RenameParams) -> Result<WorkspaceEdit> {
    let offset = cx.positions.offset(params.position);
    let ranges = ide::rename(cx.db, cx.file, offset, &params.new_name)
        .map_err(|it| error(ErrorCode::RequestFailed, it))?;
    Ok(cx.workspace_edit(ranges.into_iter().map(|range| (range, &*params.new_name))))
}

fn inlay_hints(cx: &Context<'_>, params: InRange) -> Result<Vec<InlayHint>> {
    let hint = |hint: ide::TypeHint| InlayHint {
        position: cx.positions.position(hint.offset),
        label: format!(": {}", hint.ty).into(),
        kind: Some(InlayHintKind::TYPE),
        text_edits: None,
        tooltip: None,
        padding_left: None,
        padding_right: None,
        data: None,
    };
    Ok(ide::type_hints(cx.db, cx.file, cx.text_range(params.range)?)
        .into_iter()
        .map(hint)
        .collect())
}

fn document_symbols(cx: &Context<'_>, _: IgnoredAny) -> Result<Symbols> {
    Ok(cx.outline(cx.outline_entries()))
}

fn semantic_tokens(cx: &Context<'_>, _: IgnoredAny) -> Result<SemanticTokens> {
    let whole = TextRange::up_to(TextSize::of(cx.file.text(cx.db)));
    Ok(cx.semantic_tokens(&ide::highlights(cx.db, cx.file, whole)))
}

fn semantic_tokens_in_range(cx: &Context<'_>, params: InRange) -> Result<SemanticTokens> {
    Ok(cx.semantic_tokens(&ide::highlights(cx.db, cx.file, cx.text_range(params.range)?)))
}

fn folding_ranges(cx: &Context<'_>, _: IgnoredAny) -> Result<Vec<FoldingRange>> {
    let folds = ide::folds(cx.db, cx.file).into_iter().map(|fold| {
        let Range { start, end } = cx.positions.range(fold.range);
        let (end_line, kind) = match fold.kind {
            // The closing line stays visible, since an `else` may open the next fold on it.
            ide::FoldKind::Delimited => (end.line.saturating_sub(1), None),
            ide::FoldKind::Comment => (end.line, Some(FoldingRangeKind::Comment)),
        };
        FoldingRange { start_line: start.line, end_line, kind, ..FoldingRange::default() }
    });
    Ok(folds.filter(|fold| fold.start_line < fold.end_line).collect())
}

fn selection_ranges(cx: &Context<'_>, params: AtPositions) -> Result<Vec<Option<SelectionRange>>> {
    let at = |position| {
        let ranges = ide::selections(cx.db, cx.file, cx.positions.offset(position));
        ranges.into_iter().rfold(None, |parent: Option<SelectionRange>, range| {
            Some(SelectionRange { range: cx.positions.range(range), parent: parent.map(Box::new) })
        })
    };
    Ok(params.positions.into_iter().map(at).collect())
}

/// Replaces only the lines that change, so that cursors and marks stay. A file with syntax errors
/// is left as it is, without a complaint on each save.
fn formatting(cx: &Context<'_>, _: IgnoredAny) -> Result<Option<Vec<TextEdit>>> {
    let text = cx.file.text(cx.db);
    let Ok(formatted) = ide::format(text, cx.file.extensions(cx.db)) else { return Ok(None) };
    let diff = similar::TextDiff::configure()
        .deadline(Instant::now() + DIFF_TIME)
        .diff_lines(text, &*formatted);
    let (mut edits, mut line) = (Vec::new(), 0);
    for op in diff.ops() {
        let start = cx.positions.line_start(line);
        line += op.old_range().len() as u32;
        if op.tag() != similar::DiffTag::Equal {
            let range = cx.positions.range(TextRange::new(start, cx.positions.line_start(line)));
            let lines = op.new_range().filter_map(|it| diff.new_slice(it));
            edits.push(TextEdit::new(range, lines.collect()));
        }
    }
    Ok(Some(edits))
}

fn show_code(cx: &Context<'_>, params: CommandParams<AtPosition>) -> Result<String> {
    let offset = cx.positions.offset(params.arguments.0.position);
    ide::generated_code(cx.db, cx.file, offset).ok_or_else(|| {
        error(ErrorCode::RequestFailed, "there is no code while the file has errors")
    })
}
