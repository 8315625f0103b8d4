-- Positions in a source buffer that move with the text around them.
local M = {}

local namespace = vim.api.nvim_create_namespace('lanthorn.anchors')

function M.set(buf, position)
  return vim.api.nvim_buf_set_extmark(buf, namespace, position.line, position.character, { strict = false })
end

function M.position(buf, anchor)
  local mark = anchor and vim.api.nvim_buf_get_extmark_by_id(buf, namespace, anchor, {}) or {}
  return mark[1] and { line = mark[1], character = mark[2] }
end

function M.release(buf, anchor)
  if anchor and vim.api.nvim_buf_is_valid(buf) then
    vim.api.nvim_buf_del_extmark(buf, namespace, anchor)
  end
end

function M.cursor(win)
  local row, column = unpack(vim.api.nvim_win_get_cursor(win))
  return { line = row - 1, character = column }
end

return M
