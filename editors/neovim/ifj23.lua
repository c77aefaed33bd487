-- IFJ23 for Neovim 0.7 and later. Copy this file to ~/.config/nvim/lua/ and call
-- `require("ifj23").setup()`.

local M = {}

local defaults = {
  path = "ifj23",
  -- As for `--extensions`.
  extensions = "default",
  -- Whether every .swift file is IFJ23, and not only those that start with `// ifj23:`.
  swift = false,
}

-- The server's client, once it has started.
function M.client()
  for _, client in ipairs((vim.lsp.get_clients or vim.lsp.get_active_clients)()) do
    if client.name == "ifj23" then
      return client
    end
  end
end

local function attach(buffer, options)
  local config = {
    name = "ifj23",
    cmd = { options.path, "lsp" },
    init_options = { extensions = options.extensions },
  }
  if vim.lsp.start then
    return vim.lsp.start(config, { bufnr = buffer })
  end
  local client = M.client()
  vim.lsp.buf_attach_client(buffer, client and client.id or vim.lsp.start_client(config))
end

local function show_code()
  local client = assert(M.client(), "the ifj23 server is not running")
  local place = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local params = { command = "ifj23.showCode", arguments = { place } }
  vim.lsp.buf_request(0, "workspace/executeCommand", params, function(err, code)
    if err then
      return vim.notify(err.message, vim.log.levels.WARN)
    end
    vim.cmd("vnew | setlocal buftype=nofile bufhidden=wipe")
    vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.split(code, "\n"))
  end)
end

function M.setup(options)
  options = vim.tbl_extend("force", defaults, options or {})
  local group = vim.api.nvim_create_augroup("ifj23", {})
  local function on(events, pattern, callback)
    vim.api.nvim_create_autocmd(events, { group = group, pattern = pattern, callback = callback })
  end

  on({ "BufRead", "BufNewFile" }, { "*.ifj", "*.ifj23", "*.swift" }, function(event)
    local first_line = vim.api.nvim_buf_get_lines(event.buf, 0, 1, false)[1] or ""
    if options.swift or not event.file:match("%.swift$") or first_line:match("^//%s*ifj23%s*:") then
      vim.bo[event.buf].filetype = "ifj23"
    end
  end)

  on({ "BufRead", "BufNewFile" }, { "*.code", "*.ifjcode", "*.ifjcode2[345]" }, function(event)
    vim.bo[event.buf].filetype = "ifjcode23"
  end)

  on("FileType", "ifjcode23", function(event)
    vim.bo[event.buf].commentstring = "# %s"
    attach(event.buf, options)
  end)

  on("FileType", "ifj23", function(event)
    vim.cmd([[setlocal expandtab shiftwidth=4 commentstring=//\ %s omnifunc=v:lua.vim.lsp.omnifunc]])
    vim.api.nvim_buf_create_user_command(event.buf, "Ifj23Code", show_code, {})
    attach(event.buf, options)
    -- Later, since Neovim is about to set the syntax to the file type.
    vim.schedule(function()
      if vim.api.nvim_buf_is_valid(event.buf) then
        vim.bo[event.buf].syntax = "swift"
      end
    end)
  end)
end

return M
