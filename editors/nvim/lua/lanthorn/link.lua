-- The source map: from a cursor on one side of the split to its counterpart on the other.
local anchors = require('lanthorn.anchors')
local ranges = require('lanthorn.ranges')

local M = {}

local namespace = vim.api.nvim_create_namespace('lanthorn.link')

function M.move_cursor(win, line, column)
  local last = vim.api.nvim_buf_line_count(vim.api.nvim_win_get_buf(win))
  vim.api.nvim_win_set_cursor(win, { math.min(line + 1, last), column })
end

--- Scrolls a window to the first of some ranges that no fold hides, unless one of them is in sight.
local function reveal(win, flat)
  local top, bottom, open = vim.fn.line('w0', win) - 1, vim.fn.line('w$', win) - 1, {}
  vim.api.nvim_win_call(win, function()
    for number, line in ranges.each(flat) do
      local start = vim.fn.foldclosed(line + 1)
      vim.list_extend(open, (start == -1 or start == line + 1) and ranges.get(flat, number) or {})
    end
  end)
  flat = open[1] and open or flat
  for _, line, _, end_line in ranges.each(flat) do
    if line <= bottom and end_line >= top then
      return
    end
  end
  M.move_cursor(win, flat[1], flat[2])
end

function M.clear(preview)
  for _, buf in ipairs({ preview.stepper.source, preview.buf }) do
    if vim.api.nvim_buf_is_valid(buf) then
      vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
    end
  end
end

--- The buffer across from the cursor, the ranges there that match it, and their range in the source.
function M.counterparts(preview)
  local stepper, current = preview.stepper, vim.api.nvim_get_current_buf()
  local in_source = current == stepper.source
  -- The ranges of a text that is out of date point at the wrong source.
  local is_current = stepper.answer and not stepper.problem and not stepper.awaited
  local usable = (in_source or current == preview.buf) and is_current
  local mappings, found, source = usable and stepper.answer.mappings or {}, {}, nil
  for _, number in ipairs(ranges.narrowest(mappings, anchors.cursor(0), in_source and 1 or 2, 2)) do
    vim.list_extend(found, ranges.get(mappings, in_source and number + 1 or number - 1))
    source = ranges.get(mappings, in_source and number or number - 1)
  end
  return in_source and preview.buf or stepper.source, found, source
end

local function cursor_place()
  return { vim.api.nvim_get_current_win(), unpack(vim.api.nvim_win_get_cursor(0)) }
end

--- After a step, its own marks have the screen until the user moves the cursor.
function M.rest(preview)
  M.clear(preview)
  preview.resting_at = cursor_place()
end

function M.show(preview, scroll)
  M.clear(preview)
  if vim.deep_equal(preview.resting_at, cursor_place()) then
    return
  end
  preview.resting_at = nil
  local other, found, source = M.counterparts(preview)
  -- That the whole matches the whole is not worth flooding a window for.
  if not source or vim.deep_equal(source, ranges.flat(preview.stepper.answer.source)) then
    return
  end
  ranges.paint_code(other, namespace, found, 'LanthornCounterpart', 220)
  local win = vim.fn.bufwinid(other)
  if scroll and win ~= -1 then
    reveal(win, found)
  end
end

return M
