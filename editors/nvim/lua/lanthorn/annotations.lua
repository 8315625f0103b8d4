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

return M
