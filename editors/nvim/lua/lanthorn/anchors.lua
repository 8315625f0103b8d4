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

--- The window that shows a buffer: the current one, or else the last one used, or else any.
function M.window(buf)
  for _, win in ipairs({ vim.api.nvim_get_current_win(), vim.fn.win_getid(vim.fn.winnr('#')), vim.fn.bufwinid(buf) }) do
    if win > 0 and vim.api.nvim_win_get_buf(win) == buf then
      return win
    end
  end
end

function M.cursor(win)
  local row, column = unpack(vim.api.nvim_win_get_cursor(win))
  return { line = row - 1, character = column }
end

return M
