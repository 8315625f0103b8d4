-- Lenses and inlay hints, which Neovim leaves off until it is asked.
local colours = require('lanthorn.colours')
local server = require('lanthorn.server')

local M = {}

--- Lets `restyle` change the chunk of each value among the hints of some lines, if it has the given group.
local function restyle_values(buf, top, bottom, group, restyle)
  local hints = vim.api.nvim_get_namespaces()['nvim.lsp.inlayhint']
  if not hints or not server.client(buf) then
    return
  end
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buf, hints, top, bottom, { details = true })) do
    local id, line, column, details = unpack(mark)
    for _, chunk in ipairs(details.virt_text or {}) do
      if chunk[2] == group and vim.startswith(chunk[1], '⇒') then
        restyle(chunk)
        local look = { id = id, virt_text = details.virt_text, virt_text_pos = 'inline', strict = false }
        vim.api.nvim_buf_set_extmark(buf, hints, line, column, look)
      end
    end
  end
end

--- Neovim draws all hints in one faint colour, just before this runs. The program's value gets its own.
local function brighten_value(_, _, buf, top, bottom)
  restyle_values(buf, { top, 0 }, { bottom, -1 }, 'LspInlayHint', function(chunk)
    chunk[2] = colours.of_value(chunk[1])
  end)
  return false
end

--- Neovim keeps the old text's hints until it has the new one's. A value among them is dimmed, and soon says why.
local function dim_value(buf)
  for _, group in ipairs({ 'LanthornValue', 'LanthornNotice' }) do
    restyle_values(buf, 0, -1, group, function(chunk)
      chunk[2] = 'LanthornStale'
    end)
  end
  server.after_a_moment(function()
    if vim.api.nvim_buf_is_loaded(buf) then
      restyle_values(buf, 0, -1, 'LanthornStale', function(chunk)
        chunk[1] = '⇒ working it out…'
      end)
    end
  end)
end

--- Neovim 0.12 fails if a buffer is wiped just as its lenses fall due. No public call withdraws that refresh.
local function guard_lens_refresh(event)
  local provider = vim.tbl_get(vim.lsp._capability or {}, 'all', 'codelens', 'active', event.buf)
  local request = provider and provider.request
  if request then
    provider.request = function(...)
      if vim.api.nvim_buf_is_valid(event.buf) then
        return request(...)
      end
    end
  end
end

function M.enable(buf)
  vim.lsp.inlay_hint.enable(true, { bufnr = buf })
  vim.api.nvim_set_decoration_provider(vim.api.nvim_create_namespace('lanthorn.value'), { on_win = brighten_value })
  local group = vim.api.nvim_create_augroup('lanthorn.lenses.' .. buf, {})
  server.on_edit(buf, group, function()
    dim_value(buf)
  end)
  -- From 0.12, Neovim keeps lenses fresh itself.
  if vim.lsp.codelens.enable then
    vim.api.nvim_create_autocmd('LspDetach', { group = group, buffer = buf, callback = guard_lens_refresh })
    return vim.lsp.codelens.enable(true, { bufnr = buf })
  end
  -- vim.lsp.codelens.refresh() ignores a call made while it waits, which would leave stale lenses.
  server.follow(buf, group, 'textDocument/codeLens', vim.empty_dict, vim.lsp.codelens.on_codelens)
end

--- Neovim never shows refreshed hints if it redraws while it waits for them. Enabling them anew does.
function M.refresh_hints(_, _, context)
  for buf in pairs(vim.lsp.get_client_by_id(context.client_id).attached_buffers) do
    if vim.lsp.inlay_hint.is_enabled({ bufnr = buf }) then
      vim.lsp.inlay_hint.enable(true, { bufnr = buf })
    end
  end
  return vim.NIL
end

return M
