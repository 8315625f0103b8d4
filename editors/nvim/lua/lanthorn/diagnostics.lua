-- Our errors and warnings, shown with their messages while the user types. Other sources' are left alone.
local prose = require('lanthorn.prose')

local M = {}

local HANDLER = 'lanthorn/messages'
local GROUPS = { 'DiagnosticVirtualTextError', 'DiagnosticVirtualTextWarn' }
local MOST_A_LINE = 3
local marks = vim.api.nvim_create_namespace('lanthorn.diagnostics')

--- Beside the line if that fits, and else under it: Neovim's own virtual text stops at the window's edge.
local function place(buf, lnum, diagnostics, width)
  local line = vim.api.nvim_buf_get_lines(buf, lnum, lnum + 1, false)[1]
  if not line then
    return
  end
  local indent = math.min(vim.fn.strdisplaywidth(line:match('^%s*')), math.floor(width / 4))
  local rows = {}
  for _, diagnostic in ipairs(vim.list_slice(diagnostics, 1, MOST_A_LINE)) do
    for index, text in ipairs(prose.wrap(diagnostic.message, width - indent - 2)) do
      local chunk = { (index == 1 and '■ ' or '  ') .. text, GROUPS[diagnostic.severity] }
      table.insert(rows, { { (' '):rep(indent) }, chunk })
    end
  end
  -- Lenses and hints may need room on the line too.
  local used = vim.fn.strdisplaywidth(line)
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buf, -1, { lnum, 0 }, { lnum, -1 }, { details = true })) do
    for _, chunk in ipairs(mark[4].virt_text or {}) do
      used = used + vim.api.nvim_strwidth(chunk[1]) + 1
    end
  end
  local beside = rows[1] and used + 2 + vim.api.nvim_strwidth(rows[1][2][1]) <= width and table.remove(rows, 1)
  local look = { virt_text = beside and { { ' ' }, beside[2] } or nil, virt_lines = rows }
  vim.api.nvim_buf_set_extmark(buf, marks, lnum, 0, look)
end

vim.diagnostic.handlers[HANDLER] = {
  show = function(_, buf, diagnostics, options)
    if options.virtual_text or options.virtual_lines or not vim.api.nvim_buf_is_loaded(buf) then
      return -- The user has chosen how messages look.
    end
    local by_line = {}
    for _, diagnostic in ipairs(diagnostics) do
      by_line[diagnostic.lnum] = by_line[diagnostic.lnum] or {}
      table.insert(by_line[diagnostic.lnum], diagnostic)
    end
    local width = prose.room(vim.fn.bufwinid(buf), 0)
    for lnum, found in pairs(by_line) do
      place(buf, lnum, found, width)
    end
  end,
  hide = function(namespace, buf)
    if vim.diagnostic.get_namespace(namespace).opts[HANDLER] and vim.api.nvim_buf_is_valid(buf) then
      vim.api.nvim_buf_clear_namespace(buf, marks, 0, -1)
    end
  end,
}

vim.diagnostic.config({ [HANDLER] = false }) -- A new handler starts out on for every source.

--- A sign column that opens only for signs would shift the text at each slip. The messages mark those lines anyway.
local function signs(namespace, buf)
  local comes_and_goes = vim.iter(vim.fn.win_findbuf(buf)):any(function(win)
    local setting = vim.wo[win].signcolumn
    return setting:find('^auto:?%d?$') ~= nil or setting == 'number' and not vim.wo[win].number
  end)
  local usual = vim.diagnostic.config().signs
  return not comes_and_goes and (type(usual) == 'function' and usual(namespace, buf) or usual)
end

function M.enable(client)
  local wanted = vim.g.lanthorn_live_diagnostics
  if wanted == false or wanted == 0 then
    return
  end
  local namespace = vim.lsp.diagnostic.get_namespace(client.id)
  local severity = { min = vim.diagnostic.severity.WARN }
  vim.diagnostic.config({ update_in_insert = true, signs = signs, [HANDLER] = { severity = severity } }, namespace)
  vim.api.nvim_create_autocmd({ 'WinResized', 'BufWinEnter' }, {
    group = vim.api.nvim_create_augroup('lanthorn.diagnostics.' .. client.id, {}),
    callback = function()
      for buf in pairs(client.attached_buffers) do
        vim.diagnostic.show(namespace, buf)
      end
      return client:is_stopped()
    end,
  })
end

return M
