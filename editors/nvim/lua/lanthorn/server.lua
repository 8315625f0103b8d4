-- Starting the language server, and talking to it.
local programs = require('lanthorn.programs')

local M = {}

local PATIENCE_MILLISECONDS = 150

M.TOO_OLD = 'the server is older than the plugin. ' .. programs.INSTALL

function M.notify(message, level)
  vim.notify('Lanthorn: ' .. message, level)
end

function M.warn(message)
  M.notify(message, vim.log.levels.WARN)
end

--- For how long old things may pass for current ones. Dimming them at once would flicker at every key.
function M.after_a_moment(callback)
  vim.defer_fn(callback, PATIENCE_MILLISECONDS)
end

--- Whether the server can start. If not, the user is told once.
function M.is_installed()
  local problem = programs.problem()
  if problem then
    vim.schedule(function()
      vim.notify_once(('Lanthorn: %s %s'):format(problem, programs.INSTALL), vim.log.levels.WARN)
    end)
  end
  return not problem
end

--- Gives the server a buffer that Neovim would not, or could not when it was opened.
function M.attach(buf)
  local is_enabled = not vim.lsp.is_enabled or vim.lsp.is_enabled('lanthorn')
  local has_it = vim.lsp.get_clients({ bufnr = buf, name = 'lanthorn', _uninitialized = true })[1]
  if is_enabled and not has_it and vim.bo[buf].buftype == '' and M.is_installed() then
    local config = vim.deepcopy(vim.lsp.config.lanthorn)
    config.root_dir = type(config.root_dir) == 'string' and config.root_dir or nil
    if vim.bo[buf].filetype == 'markdown' then
      require('lanthorn.markdown').remember_settings(buf)
    end
    vim.lsp.start(config, { bufnr = buf })
  end
end

function M.client(buf)
  return vim.lsp.get_clients({ bufnr = buf, name = 'lanthorn' })[1]
end

--- The views that the server offers, in its order.
function M.views(buf)
  local client = M.client(buf) or vim.lsp.get_clients({ name = 'lanthorn' })[1]
  return client and vim.tbl_get(client.server_capabilities, 'experimental', 'lanthorn', 'views') or {}
end

--- The view so many places after another, going round. With a `kind`, only views of that kind count.
function M.view_after(buf, view, by, kind)
  local views, at = {}, 0
  for _, each in ipairs(M.views(buf)) do
    views[#views + 1] = (not kind or each.kind == kind) and each or nil
    at = each.name == view.name and #views or at
  end
  return views[1] and views[(at - 1 + by) % #views + 1] or view
end

--- From 0.12, Neovim gives a field that is null as `vim.NIL`, which is true.
local function without_nulls(answer)
  for name, value in pairs(type(answer) == 'table' and not answer[1] and answer or {}) do
    answer[name] = without_nulls(value)
  end
  if answer ~= vim.NIL then
    return answer
  end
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

--- Calls back once the server has been sent a buffer's new text, until that gives true. Returns the autocommand.
function M.on_edit(buf, group, callback)
  return vim.api.nvim_create_autocmd('LspNotify', {
    group = group,
    callback = function(event)
      if not vim.api.nvim_buf_is_valid(buf) then
        return true
      end
      local sent, client = event.data, M.client(buf)
      local is_open = sent.method == 'textDocument/didOpen'
      local has_text = (is_open or sent.method == 'textDocument/didChange') and client and client.id == sent.client_id
      if has_text and sent.params.textDocument.uri == vim.uri_from_bufnr(buf) then
        return callback(is_open)
      end
    end,
  })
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

  local listener = M.on_edit(buf, group, function(is_open)
    if is_open or asked_about ~= vim.lsp.util.buf_versions[buf] then
      ask()
    end
  end)
  ask()
  return ask, function()
    withdraw()
    pcall(vim.api.nvim_del_autocmd, listener)
  end
end

return M
