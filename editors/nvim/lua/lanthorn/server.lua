-- Finding the language server, and talking to it.
local M = {}

local this_file = debug.getinfo(1, 'S').source:sub(2)
local checkout = vim.fn.fnamemodify(vim.uv.fs_realpath(this_file) or this_file, ':p:h:h:h:h:h')

M.INSTALL = ('Run `make demo` in %s, or put lanthorn-ls on PATH with `pip install .` there.'):format(checkout)

--- The command on PATH, or else the one in the virtual environment of the checkout that holds this plugin.
function M.default_command()
  for _, folder in ipairs({ '', checkout .. '/.venv/bin/', checkout .. '/.venv/Scripts/' }) do
    local path = vim.fn.exepath(folder .. 'lanthorn-ls')
    if path ~= '' then
      return { path }
    end
  end
  return { 'lanthorn-ls' }
end

--- Why the configured command cannot start, if it cannot.
function M.problem()
  local command = vim.lsp.config.lanthorn.cmd
  if type(command) == 'table' and vim.fn.executable(command[1]) == 0 then
    return ('The language server `%s` was not found.'):format(command[1])
  end
end

function M.notify(message, level)
  vim.notify('Lanthorn: ' .. message, level)
end

function M.client(buf)
  return vim.lsp.get_clients({ bufnr = buf, name = 'lanthorn' })[1]
end

--- Keeps the answer to a request up to date with a buffer, for as long as the autocommand group lasts.
--- One request is out at a time, and an answer that an edit has overtaken is dropped.
--- `params` gives what to send beside the document. Returns a function that asks again.
function M.follow(buf, group, method, params, on_answer)
  local asked, overtaken
  local function ask()
    local client = vim.api.nvim_buf_is_loaded(buf) and M.client(buf)
    overtaken = asked == client
    if overtaken or not client then
      return
    end
    asked = client
    local document = { textDocument = vim.lsp.util.make_text_document_params(buf) }
    client:request(method, vim.tbl_extend('error', document, params()), function(err, answer, context)
      asked = nil
      local wanted, listeners = pcall(vim.api.nvim_get_autocmds, { group = group })
      if not (wanted and listeners[1] and vim.api.nvim_buf_is_loaded(buf)) then
        return
      elseif overtaken or context.version ~= vim.lsp.util.buf_versions[buf] then
        return ask()
      end
      on_answer(err, answer, context)
    end, buf)
  end

  vim.api.nvim_create_autocmd('LspNotify', {
    group = group,
    callback = function(event)
      if not vim.api.nvim_buf_is_valid(buf) then
        return true
      end
      local sent = event.data
      local is_edit = sent.method == 'textDocument/didChange' or sent.method == 'textDocument/didOpen'
      if is_edit and sent.params.textDocument.uri == vim.uri_from_bufnr(buf) then
        ask()
      end
    end,
  })
  ask()
  return ask
end

return M
