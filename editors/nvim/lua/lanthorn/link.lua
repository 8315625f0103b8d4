-- The source map: from a cursor on one side of the split to its counterpart on the other.
local expansion = require('lanthorn.expansion')

local M = {}

local namespace = vim.api.nvim_create_namespace('lanthorn.link')

--- The entries whose range under `key` is the narrowest that holds a position.
function M.narrowest(entries, key, position)
  local found = {}
  for _, entry in ipairs(entries) do
    local range, best = entry[key], found[1] and found[1][key]
    if expansion.holds(range, position) then
      if not best or expansion.before(best.start, range.start) or expansion.before(range['end'], best['end']) then
        found = { entry }
      elseif vim.deep_equal(range, best) then
        table.insert(found, entry)
      end
    end
  end
  return found
end

function M.paint(buf, into, ranges, group, priority)
  for _, range in ipairs(ranges) do
    vim.api.nvim_buf_set_extmark(buf, into, range.start.line, range.start.character, {
      end_row = range['end'].line,
      end_col = range['end'].character,
      hl_group = group,
      priority = priority,
      strict = false,
    })
  end
end

function M.move_cursor(win, position)
  local last = vim.api.nvim_buf_line_count(vim.api.nvim_win_get_buf(win))
  vim.api.nvim_win_set_cursor(win, { math.min(position.line + 1, last), position.character })
end

--- Scrolls a window to the first of some ranges, unless one of them is in sight.
function M.reveal(win, ranges)
  local top, bottom = vim.fn.line('w0', win) - 1, vim.fn.line('w$', win) - 1
  local in_sight = vim.iter(ranges):any(function(range)
    return range.start.line <= bottom and range['end'].line >= top
  end)
  if ranges[1] and not in_sight then
    M.move_cursor(win, ranges[1].start)
  end
end

function M.clear(preview)
  for _, buf in ipairs({ preview.source, preview.buf }) do
    if vim.api.nvim_buf_is_valid(buf) then
      vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
    end
  end
end

--- The buffer across from the cursor, and the mappings and ranges there that match it.
function M.counterparts(preview)
  local from, to, other = 'source', 'target', preview.buf
  if vim.api.nvim_get_current_buf() == preview.buf then
    from, to, other = 'target', 'source', preview.source
  elseif vim.api.nvim_get_current_buf() ~= preview.source then
    return other, {}, {}
  end
  -- The ranges of a text that is out of date point at the wrong source.
  local mappings = preview.page and not preview.notice and preview.page.mappings or {}
  local found = M.narrowest(mappings, from, expansion.cursor(0))
  return other, found, vim.tbl_map(function(mapping)
    return mapping[to]
  end, found)
end

function M.show(preview, scroll)
  M.clear(preview)
  local other, mappings, ranges = M.counterparts(preview)
  -- That the whole matches the whole is not worth flooding a window for.
  if not mappings[1] or vim.deep_equal(mappings[1].source, preview.answer.source) then
    return
  end
  M.paint(other, namespace, ranges, 'LanthornCounterpart', 220)
  local win = vim.fn.bufwinid(other)
  if scroll and win ~= -1 then
    M.reveal(win, ranges)
  end
end

return M
