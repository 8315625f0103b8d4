-- Finding the language server, and talking to it.
local M = {}

local this_file = debug.getinfo(1, 'S').source:sub(2)
local checkout = vim.fn.fnamemodify(vim.uv.fs_realpath(this_file) or this_file, ':p:h:h:h:h:h')

M.INSTALL = ('Run `make install` in %s, or put lanthorn-ls on PATH with `pip install .` there.'):format(checkout)

--- The command on PATH, or else the one in the virtual environment of the checkout that holds this plugin.
function M.default_command()
  local folders = vim.split(vim.env.PATH or '', vim.fn.has('win32') == 1 and ';' or ':')
  for _, folder in ipairs(vim.list_extend(folders, { checkout .. '/.venv/bin', checkout .. '/.venv/Scripts' })) do
    -- A bare name, or a relative entry of PATH, could find a program in the folder being edited.
    local path = vim.fn.isabsolutepath(folder) == 1 and vim.fn.exepath(folder .. '/lanthorn-ls') or ''
    if path ~= '' then
      return { path }
    end
  end
  return { checkout .. '/.venv/bin/lanthorn-ls' }
end

--- Why the configured command cannot start, if it cannot.
function M.problem()
  local command = vim.lsp.config.lanthorn.cmd
  if type(command) == 'table' and vim.fn.executable(command[1]) == 0 then
    return ('The language server `%s` was not found.'):format(vim.fs.basename(command[1]))
  end
end

function M.notify(message, level)
  vim.notify('Lanthorn: ' .. message, level)
end

function M.client(buf)
  return vim.lsp.get_clients({ bufnr = buf, name = 'lanthorn' })[1]
end

--- From 0.12, Neovim gives a field that is null as `vim.NIL`, which is true.
local function without_nulls(answer)
  for name, value in pairs(type(answer) == 'table' and answer or {}) do
    if value == vim.NIL then
      answer[name] = nil
    end
  end
  return answer ~= vim.NIL and answer or nil
end

--- Sends a request about a buffer. Returns a function that withdraws it, after which `on_answer` is not called.
function M.request(buf, method, params, on_answer)
  local client = vim.api.nvim_buf_is_loaded(buf) and M.client(buf)
  local id
  if client then
    local document = { textDocument = vim.lsp.util.make_text_document_params(buf) }
    id = select(2, client:request(method, vim.tbl_extend('error', document, params), function(err, answer, context)
      local wanted = id and vim.api.nvim_buf_is_loaded(buf)
      id = nil
      if wanted then
        on_answer(without_nulls(err), without_nulls(answer), context)
      end
    end, buf))
  end
  return function()
    if id and client.requests[id] and not client:is_stopped() then
      client:cancel_request(id)
    end
    id = nil
  end
end

--- Keeps the answer to a request up to date with a buffer. An edit withdraws the request that it overtakes.
--- `params` gives what to send beside the document. Returns a function that asks again, and one that stops.
function M.follow(buf, group, method, params, on_answer)
  local withdraw, asked_about = function() end, nil
  local function ask()
    withdraw()
    asked_about = vim.lsp.util.buf_versions[buf]
    withdraw = M.request(buf, method, params(), function(err, answer, context)
      if context.version == vim.lsp.util.buf_versions[buf] then
        on_answer(err, answer, context)
      end
    end)
  end

  local listener = vim.api.nvim_create_autocmd('LspNotify', {
    group = group,
    callback = function(event)
      if not vim.api.nvim_buf_is_valid(buf) then
        return true
      end
      local sent = event.data
      local is_news = sent.method == 'textDocument/didOpen'
        or sent.method == 'textDocument/didChange' and asked_about ~= vim.lsp.util.buf_versions[buf]
      if is_news and sent.params.textDocument.uri == vim.uri_from_bufnr(buf) then
        ask()
      end
    end,
  })
  ask()
  return ask, function()
    withdraw()
    pcall(vim.api.nvim_del_autocmd, listener)
  end
end

return M
