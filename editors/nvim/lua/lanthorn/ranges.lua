-- The server's ranges: flat lists of integers, four to a range (line, byte, end line, end byte), counted from 0.
local M = {}

local function before(line, column, other_line, other_column)
  return line < other_line or (line == other_line and column < other_column)
end

--- Iterates over each range's number and its four integers.
function M.each(flat)
  local at = -4
  return function()
    at = at + 4
    if flat and flat[at + 1] then
      return at / 4 + 1, unpack(flat, at + 1, at + 4)
    end
  end
end

function M.get(flat, number)
  return { unpack(flat, number * 4 - 3, number * 4) }
end

function M.flat(range)
  return { range.start.line, range.start.character, range['end'].line, range['end'].character }
end

--- The numbers of the narrowest ranges that hold a position, among every `step`th range from the `first`.
function M.narrowest(flat, position, first, step)
  local found, best = {}, nil
  for number = first or 1, #flat / 4, step or 1 do
    local line, column, end_line, end_column = unpack(flat, number * 4 - 3, number * 4)
    if
      not before(position.line, position.character, line, column)
      and before(position.line, position.character, end_line, end_column)
    then
      local range = M.get(flat, number)
      if not best or before(best[1], best[2], line, column) or before(end_line, end_column, best[3], best[4]) then
        found, best = { number }, range
      elseif vim.deep_equal(range, best) then
        table.insert(found, number)
      end
    end
  end
  return found
end

function M.paint(buf, namespace, flat, group, priority)
  for _, line, column, end_line, end_column in M.each(flat) do
    local mark = { end_row = end_line, end_col = end_column, hl_group = group, priority = priority, strict = false }
    vim.api.nvim_buf_set_extmark(buf, namespace, line, column, mark)
  end
end

--- Returns a function that paints those of some sorted ranges that touch the given lines, each only once.
function M.painter(buf, namespace, flat, group, priority)
  local painted = {}
  return function(top, bottom)
    local low, high = 1, #flat / 4 + 1
    while low < high do
      local middle = math.floor((low + high) / 2)
      if flat[middle * 4 - 1] < top then
        low = middle + 1
      else
        high = middle
      end
    end
    while low * 4 <= #flat and flat[low * 4 - 3] <= bottom do
      if not painted[low] then
        M.paint(buf, namespace, M.get(flat, low), group, priority)
      end
      painted[low], low = true, low + 1
    end
  end
end

--- Like paint, but leaves out indentation, which would turn a range of several lines into a ragged block.
function M.paint_code(buf, namespace, flat, group, priority)
  local pieces = {}
  for _, line, column, end_line, end_column in M.each(flat) do
    for index, text in ipairs(vim.api.nvim_buf_get_lines(buf, line, end_line + 1, false)) do
      local row = line + index - 1
      local from, to = index == 1 and column or #text:match('^%s*'), row == end_line and end_column or #text
      if from < to then
        vim.list_extend(pieces, { row, from, row, to })
      end
    end
  end
  M.paint(buf, namespace, pieces, group, priority)
end

return M
