-- Bringing lines into sight, counting the rows that folds, wrapping and virtual lines really take.
local M = {}

local CONTEXT_ROWS = 1

function M.rows_of(win, first, last)
  return vim.api.nvim_win_text_height(win, { start_row = first, end_row = last }).all
end

--- The rows that a window's whole text takes, or at least more than any screen has.
function M.rows_needed(win)
  return M.rows_of(win, 0, math.min(vim.fn.line('$', win), 2000) - 1)
end

--- The top line that shows `first`, with at most `spare` rows above it.
local function top_for(win, first, spare)
  local top = first
  while top > 1 and M.rows_of(win, top - 2, first - 1) - M.rows_of(win, first - 1, first - 1) <= spare do
    top = top - 1
  end
  return top
end

--- Scrolls back a window that has blank rows below its text and lines above it, as one that has grown does.
function M.fill(win)
  vim.api.nvim_win_call(win, function()
    local last = vim.fn.line('$')
    if vim.fn.line('w$') == last then
      local top = top_for(win, last, vim.fn.winheight(0) - M.rows_of(win, last - 1, last - 1))
      vim.fn.winrestview({ topline = math.min(top, vim.fn.line('w0')) })
    end
  end)
end

--- Scrolls so that as much of some ranges as fits is in sight, from the first on.
--- The cursor moves only if it would leave the window.
function M.reveal(win, flat)
  if not flat[1] then
    return
  end
  vim.api.nvim_win_call(win, function()
    local count, height = vim.fn.line('$'), vim.fn.winheight(0)
    local first, last = math.min(flat[1] + 1, count), math.min(flat[#flat - 1] + 1, count)
    if first >= vim.fn.line('w0') and last <= vim.fn.line('w$') then
      return
    end
    local shown = M.rows_of(win, first - 1, math.min(last, first + 20 * height) - 1)
    local top, cursor = top_for(win, first, math.min(height - shown, CONTEXT_ROWS)), vim.fn.line('.')
    if cursor < top or cursor >= top + 20 * height or M.rows_of(win, top - 1, cursor - 1) > height then
      vim.api.nvim_win_set_cursor(win, { first, flat[2] })
    end
    vim.fn.winrestview({ topline = top })
  end)
  M.fill(win)
end

return M
