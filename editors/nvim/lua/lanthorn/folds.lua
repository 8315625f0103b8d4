-- The server's folds: whole lines shown as one, with a label in place of the part that is hidden.
local ranges = require('lanthorn.ranges')

local M = {}

--- An answer's folds by their first line, counted from 1. Each has its `last` line, `label` and `hidden` range.
function M.by_line(answer)
  local found, folds = {}, answer.folds or {}
  for number, line, _, end_line in ranges.each(folds.ranges) do
    found[line + 1] = { last = end_line + 1, label = folds.labels[number], hidden = ranges.get(folds.hidden, number) }
  end
  return found
end

--- What is seen of a line and its fold, if it has one: pieces with a `text`, and unless it is the label, the `lnum`
--- and the `offset` in that line that it comes from. `line_at` gives a line's text.
function M.pieces(lnum, fold, line_at)
  if not fold then
    return { { text = line_at(lnum), lnum = lnum, offset = 0 } }
  end
  local line, column, end_line, end_column = unpack(fold.hidden)
  local pieces = {}
  local function add(number, from, to)
    local text = line_at(number):sub(1, to)
    if number ~= lnum then
      from = math.max(from, #text:match('^%s*'))
    end
    if text:sub(from + 1) ~= '' then
      local before = pieces[#pieces]
      local follows_comma = before and before.lnum ~= number and vim.endswith(before.text, ',')
      vim.list_extend(pieces, follows_comma and { { text = ' ' } } or {})
      table.insert(pieces, { text = text:sub(from + 1), lnum = number, offset = from })
    end
  end
  for number = lnum, line + 1 do
    add(number, 0, number == line + 1 and column or -1)
  end
  table.insert(pieces, { text = (pieces[1] and vim.endswith(pieces[#pieces].text, ',') and ' ' or '') .. fold.label })
  for number = end_line + 1, fold.last do
    add(number, number == end_line + 1 and end_column or 0, -1)
  end
  return pieces
end

local function syntax_group(buf, lnum, byte)
  if vim.treesitter.highlighter.active[buf] then
    local capture = table.remove(vim.treesitter.get_captures_at_pos(buf, lnum - 1, byte - 1))
    return capture and ('@%s.%s'):format(capture.capture, capture.lang)
  end
  local name = vim.fn.synIDattr(vim.fn.synID(lnum, byte, 1), 'name')
  return name ~= '' and name or nil
end

--- A piece of the current buffer as chunks, in the colours that it has when its fold is open.
local function add_coloured(chunks, piece)
  local buf, row = vim.api.nvim_get_current_buf(), piece.lnum - 1
  local options = { details = true, overlap = true, type = 'highlight' }
  local marks = vim.api.nvim_buf_get_extmarks(buf, -1, { row, 0 }, { row, -1 }, options)
  table.sort(marks, function(a, b)
    return a[4].priority < b[4].priority
  end)
  for column, character in piece.text:gmatch('()([^\128-\191][\128-\191]*)') do
    local byte = piece.offset + column
    local groups = { syntax_group(buf, piece.lnum, byte) }
    for _, mark in ipairs(marks) do
      if (mark[2] < row or mark[3] < byte) and (mark[4].end_row > row or mark[4].end_col >= byte) then
        table.insert(groups, mark[4].hl_group)
      end
    end
    table.insert(chunks, { character, groups })
  end
end

local in_split = {}

--- Makes them the folds of the current window, which is the split's.
function M.apply(answer)
  in_split = M.by_line(answer)
  vim.cmd('normal! zE')
  for lnum, fold in pairs(in_split) do
    vim.cmd.fold({ range = { lnum, fold.last } })
  end
end

--- The split's 'foldtext'.
function M.text()
  local chunks = {}
  for _, piece in ipairs(M.pieces(vim.v.foldstart, in_split[vim.v.foldstart], vim.fn.getline)) do
    if piece.lnum then
      add_coloured(chunks, piece)
    else
      table.insert(chunks, { piece.text, 'LanthornFold' })
    end
  end
  return chunks
end

return M
