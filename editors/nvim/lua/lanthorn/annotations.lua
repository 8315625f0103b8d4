-- Lenses and inlay hints, which Neovim leaves off until it is asked.
local server = require('lanthorn.server')

local M = {}

function M.enable(buf)
  vim.lsp.inlay_hint.enable(true, { bufnr = buf })
  -- From 0.12, Neovim keeps lenses fresh itself.
  if vim.lsp.codelens.enable then
    return vim.lsp.codelens.enable(true, { bufnr = buf })
  end
  -- vim.lsp.codelens.refresh() ignores a call made while it waits, which would leave stale lenses.
  local group = vim.api.nvim_create_augroup('lanthorn.lenses.' .. buf, {})
  server.follow(buf, group, 'textDocument/codeLens', vim.empty_dict, vim.lsp.codelens.on_codelens)
end

--- Neovim 0.11 never shows refreshed hints if it redraws while it waits for them. Enabling them anew does.
function M.refresh_hints(err, params, context)
  if vim.fn.has('nvim-0.12') == 1 then
    return vim.lsp.handlers[context.method](err, params, context)
  end
  for _, buf in ipairs(vim.lsp.get_buffers_by_client_id(context.client_id)) do
    if vim.lsp.inlay_hint.is_enabled({ bufnr = buf }) then
      vim.lsp.inlay_hint.enable(true, { bufnr = buf })
    end
  end
  return vim.NIL
end

return M
