-- Drives `ifj23 lsp` from Neovim's own client, through the set-up that users get.
--
-- Neovim converts all positions and applies all edits, so a case fails if the server counts
-- differently. Each file has CRLF line ends, and emoji before the places that matter.

local setup = dofile(vim.env.IFJ23_SETUP)
setup.setup({ path = vim.env.IFJ23_BINARY, extensions = "default,OPERATORS" })

local TIMEOUT_MS = 20000
local PROGRAM = {
  "// Doubles a 🦀.",
  "func twice(of n: Int) -> Int {",
  "    return n * 2",
  "}",
  "/* 🦀é */ let count = 21",
  'write("🦀🦀", twice(of: count), "🦀 \\(count)")',
}

local function equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(("expected %s, found %s"):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

local function contains(text, part)
  assert(text:find(part, 1, true), ("no %q in %q"):format(part, text))
end

local function eventually(observe, expected)
  vim.wait(TIMEOUT_MS, function()
    return vim.deep_equal(observe(), expected)
  end, 5)
  equal(observe(), expected)
end

local files = 0
local function edit(lines, extension)
  files = files + 1
  local path = ("žluť %d.%s"):format(files, extension)
  vim.fn.writefile(vim.tbl_map(function(line) return line .. "\r" end, lines), path)
  vim.cmd("edit! " .. vim.fn.fnameescape(path))
  equal(vim.bo.fileformat, "dos")
end

local function open(lines)
  edit(lines or PROGRAM, "ifj23")
  eventually(function()
    local client = setup.client()
    return client and client.initialized and vim.lsp.buf_is_attached(0, client.id)
  end, true)
end

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "ntx", false)
end

-- The line and the byte column at which `text` starts on that line.
local function place(line, text)
  return { line, assert(lines()[line]:find(text, 1, true)) - 1 }
end

local function encoding()
  return setup.client().offset_encoding
end

local function at(line, text)
  vim.api.nvim_win_set_cursor(0, place(line, text))
  return vim.lsp.util.make_position_params(0, encoding())
end

local function document()
  return { textDocument = vim.lsp.util.make_text_document_params() }
end

local function respond(method, params)
  local responses = assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, TIMEOUT_MS))
  local response = responses[setup.client().id]
  return response.result, response.err or response.error
end

local function request(method, params)
  local result, err = respond(method, params)
  return (assert(result, vim.inspect(err)))
end

local function places(locations)
  local items = vim.lsp.util.locations_to_items(locations.uri and { locations } or locations, encoding())
  return vim.tbl_map(function(item) return { item.lnum, item.col - 1 } end, items)
end

-- The code of each diagnostic, and the text that it underlines.
local function diagnostics()
  return vim.tbl_map(function(it)
    local line = lines()[it.lnum + 1] or ""
    return (it.code or it.user_data.lsp.code) .. " " .. line:sub(it.col + 1, it.end_col)
  end, vim.diagnostic.get(0))
end

local cases = {}
local function case(name, body)
  table.insert(cases, { name = name, body = body })
end

case("diagnostics follow the typing", function()
  open()
  press('Gowrite("🦀", coun)<Esc>')
  eventually(diagnostics, { "E0501 coun" })
  press("it<Esc>")
  eventually(diagnostics, {})
  press("5GJ")
  eventually(function() return #diagnostics() end, 1)
  press("0f1a<CR><Esc>")
  eventually(diagnostics, {})
end)

case("the extensions option reaches the server", function()
  open({ "write(7 % 2, missing)" })
  eventually(diagnostics, { "E0501 missing" })
end)

case("a quick fix turns let into var", function()
  open({ "/* 🦀 */ let n = 1", "/* 🦀 */ n = 2", "write(n)" })
  eventually(function() return #diagnostics() end, 1)
  local cursor = at(2, "n =").position
  local params = { range = { start = cursor, ["end"] = cursor }, context = { diagnostics = {} } }
  local actions = request("codeAction", vim.tbl_extend("error", document(), params))
  vim.lsp.util.apply_workspace_edit(actions[1].edit, encoding())
  equal(lines()[1], "/* 🦀 */ var n = 1")
  eventually(diagnostics, {})
end)

case("hover shows the type, the value and the comment", function()
  open()
  contains(request("hover", at(6, "count")).contents.value, "count: Int = 21")
  contains(request("hover", at(6, "twice")).contents.value, "Doubles a 🦀.")
end)

case("go to definition, from an interpolation", function()
  open()
  at(6, 'count)")')
  vim.lsp.buf.definition()
  eventually(function() return vim.api.nvim_win_get_cursor(0) end, place(5, "count"))
end)

case("references", function()
  open()
  local params = vim.tbl_extend("error", at(5, "count"), { context = { includeDeclaration = true } })
  local expected = { place(5, "count"), place(6, "count"), place(6, 'count)")') }
  equal(places(request("references", params)), expected)
end)

case("rename a variable and a label", function()
  open()
  at(6, "count")
  vim.lsp.buf.rename("answer")
  eventually(function() return lines()[5] end, "/* 🦀é */ let answer = 21")
  at(6, "of:")
  vim.lsp.buf.rename("value")
  eventually(function() return lines()[2] end, "func twice(value n: Int) -> Int {")
  equal(lines()[6], 'write("🦀🦀", twice(value: answer), "🦀 \\(answer)")')
end)

case("a rename that captures a name is refused", function()
  open({ "let outer = 1", "if outer > 0 {", "    let inner = 2", "    write(inner, outer)", "}" })
  local result, err = respond("rename", vim.tbl_extend("error", at(3, "inner"), { newName = "outer" }))
  equal(result, nil)
  contains(err.message, "outer")
end)

case("completion in a half-typed line", function()
  open()
  press('Gowrite("🦀", cou <Esc>')
  local params = at(7, "cou")
  params.position.character = params.position.character + #"cou"
  local result = request("completion", params)
  local items = vim.tbl_filter(function(it) return it.label == "count" end, result.items or result)
  vim.lsp.util.apply_text_edits({ items[1].textEdit }, vim.api.nvim_get_current_buf(), encoding())
  equal(lines()[7], 'write("🦀", count ')
end)

case("signature help marks the argument", function()
  open({ 'write("🦀", substring(of: "🦀", startingAt: 0' })
  local help = request("signatureHelp", at(1, "0"))
  local signature = help.signatures[1]
  contains(signature.label, "endingBefore")
  equal(signature.activeParameter or help.activeParameter, 1)
end)

case("document symbols", function()
  open()
  local symbols = request("documentSymbol", document())
  equal(vim.tbl_map(function(it) return it.name end, symbols), { "twice", "count" })
  local name = { uri = vim.uri_from_bufnr(0), range = symbols[2].selectionRange }
  equal(places(name), { place(5, "count") })
end)

case("formatting keeps emoji and CRLF", function()
  open({ 'if 1<2{write( "🦀" ,1 )// 🦀', "}" })
  local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
  format(vim.lsp.buf.format and { timeout_ms = TIMEOUT_MS } or nil, TIMEOUT_MS)
  vim.cmd("silent write")
  local saved = table.concat(vim.fn.readfile(vim.api.nvim_buf_get_name(0), "b"), "\n")
  equal(saved, 'if 1 < 2 {\r\n    write("🦀", 1) // 🦀\r\n}\r\n')
end)

case(":Ifj23Code shows the function's code", function()
  open()
  at(3, "return")
  vim.cmd("Ifj23Code")
  eventually(function() return vim.bo.buftype end, "nofile")
  contains(table.concat(lines(), "\n"), "LABEL twice")
  vim.cmd("close")
end)

case("a Swift file is IFJ23 only if it says so", function()
  edit({ "import Foundation" }, "swift")
  equal(vim.bo.filetype, "swift")
  edit({ "// ifj23: extensions=none", "write(x)" }, "swift")
  eventually(diagnostics, { "E0501 x" })
  eventually(function() return vim.b.current_syntax end, "swift")
end)

case("IFJcode gets diagnostics, and a jump leads to its label", function()
  edit({ ".IFJcode24", "JUMP finish", "WRIT int@1", "LABEL finish" }, "code")
  eventually(diagnostics, { "E5102 WRIT" })
  equal(places(request("definition", at(2, "finish"))), { place(4, "finish") })
end)

case("the server stops when asked", function()
  open()
  vim.lsp.stop_client(setup.client().id)
  eventually(setup.client, nil)
end)

-- The report is in the Test Anything Protocol.
for number, it in ipairs(cases) do
  local passed, problem = pcall(it.body)
  io.stdout:write(("%s %d - %s\n"):format(passed and "ok" or "not ok", number, it.name))
  if not passed then
    io.stdout:write("# ", (tostring(problem):gsub("\n", "\n# ")), "\n")
  end
end
io.stdout:write(("1..%d\n"):format(#cases))
vim.cmd("qall!")
