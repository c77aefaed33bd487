// Runs the grammars on the engine that VS Code uses.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
const manifest = require("../package.json");

const read = (file) => fs.readFileSync(path.join(__dirname, "..", file), "utf8");
const wasm = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  async loadGrammar(scope) {
    return JSON.parse(read(manifest.contributes.grammars.find((it) => it.scopeName === scope).path));
  },
});

/** Each piece of text that has a scope, as `text=scope` with its innermost one. */
async function highlight(language, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  const pieces = [];
  let state = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    for (const { startIndex, endIndex, scopes } of tokens) {
      const piece = line.slice(startIndex, endIndex).trim();
      const scope = scopes.at(-1).split(".").slice(0, 2).join(".");
      if (piece && scopes.length > 1) pieces.push(`${piece}=${scope}`);
    }
    state = ruleStack;
  }
  return pieces;
}

function check(name, language, text, expected) {
  test(name, async () => {
    assert.deepEqual(await highlight(language, text), expected.trim().split(/\s+/));
  });
}

check("a function", "ifj23", "func f(_ n: inout Int?) -> Bool { return nil }", `
  func=storage.type f=entity.name _=variable.other n=variable.other inout=storage.modifier
  Int?=support.type ->=keyword.operator Bool=support.type return=keyword.control
  nil=constant.language`);

check("numbers and ranges", "ifj23", "1...2.5e-3 0xFF..<1_000 x1", `
  1=constant.numeric ...=keyword.operator 2.5e-3=constant.numeric 0xFF=constant.numeric
  ..<=keyword.operator 1_000=constant.numeric x1=variable.other`);

check("aggregates", "ifj23", "struct P [2 of Int] .init(of: iffy)", `
  struct=storage.type P=entity.name 2=constant.numeric of=keyword.other Int=support.type
  init=keyword.other of=variable.other iffy=variable.other`);

check("CLASSIC", "ifj23", String.raw`goto end; --i+'"'*'\''++ UInt(0xFu)`, String.raw`
  goto=keyword.control end=variable.other --=keyword.operator i=variable.other +=keyword.operator
  '"'=constant.numeric *=keyword.operator '\''=constant.numeric ++=keyword.operator UInt=support.type
  0xFu=constant.numeric`);

check("an attribute and an array of any length", "ifj23", "@inline(never) func f(a: [Int])", `
  @inline(never)=storage.modifier func=storage.type f=entity.name a=variable.other Int=support.type`);

check("nested comments", "ifj23", "/*/*\n*/a*/b//c", `
  /*=comment.block /*=comment.block */=comment.block a=comment.block */=comment.block
  b=variable.other //c=comment.line`);

check("escapes", "ifj23", String.raw`"\"\u{41}\q//"`, String.raw`
  "=string.quoted \"=constant.character \u{41}=constant.character \q=invalid.illegal
  //=string.quoted "=string.quoted`);

check("interpolation", "ifj23", String.raw`"\(ord(")")+1)a"`, String.raw`
  "=string.quoted \(=punctuation.section ord=support.function (=meta.embedded "=string.quoted
  )=string.quoted "=string.quoted )=meta.embedded +=keyword.operator 1=constant.numeric
  )=punctuation.section a=string.quoted "=string.quoted`);

check("a multi-line string", "ifj23", '"""\n"if\\\n"""\nif', String.raw`
  """=string.quoted "if=string.quoted \=constant.character """=string.quoted if=keyword.control`);

check("an open string ends with its line", "ifj23", '"\\((\nif', String.raw`
  "=string.quoted \(=punctuation.section (=meta.embedded if=keyword.control`);

check("IFJcode23", "ifjcode23", ".ifjcode23\nJUMPIFEQ $end GF@a-b nil@nil#c\nread LF@x int", `
  .ifjcode23=keyword.other JUMPIFEQ=keyword.control $end=entity.name GF@=storage.modifier
  a-b=variable.other nil@=support.type nil=constant.language #c=comment.line
  read=support.function LF@=storage.modifier x=variable.other int=support.type`);

check("IFJcode23 constants", "ifjcode23", String.raw`LT string@a\032int@ float@0x1p+0`, String.raw`
  LT=support.function string@=support.type a=string.unquoted \032=constant.character
  int@=string.unquoted float@=support.type 0x1p+0=constant.numeric`);

test("every keyword and instruction of the compiler is highlighted", async () => {
  const quoted = (text) => [...text.matchAll(/"(@?\w+)"/g)].map((match) => match[1]);
  const keywords = quoted(read("../../crates/syntax/src/kind.rs").match(/^ {4}keywords \{[^}]*/m)[0]);
  const opcodes = quoted(read("../../crates/ifjcode/src/opcode.rs").match(/^opcodes! \{[^}]*/m)[0]);
  assert.ok(keywords.includes("while") && opcodes.includes("MOVE"));
  for (const [language, words] of [["ifj23", keywords], ["ifjcode23", opcodes]]) {
    for (const word of words) {
      const [first] = await highlight(language, `${word} x`);
      assert.match(first ?? "", new RegExp(`^${word}=(keyword|storage|support|constant)`));
    }
  }
});

test("Swift files are left alone", () => {
  assert.deepEqual(manifest.activationEvents, ["onDebugResolve:ifj23"]);
  for (const language of manifest.contributes.languages) {
    assert.ok(language.id !== "swift" && !language.extensions.includes(".swift"));
  }
});
