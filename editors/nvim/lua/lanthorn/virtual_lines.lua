-- Code as virtual lines, which Neovim neither highlights nor wraps.
local ranges = require('lanthorn.ranges')

local M = {}

local CONTEXT_LINES = 2
local GUTTER = { '▎ ', { 'LanthornInline', 'LanthornGenerated' } }

--- Breaks a line into rows of a width, at spaces where it can. `group_at` names the highlight of a byte.
local function wrap(line, width, limit, indent, group_at)
  local rows, row, used = {}, { GUTTER }, 0
  local function finish_row()
    table.insert(row, { (' '):rep(math.max(width - used, 0)), 'LanthornInline' })
    table.insert(rows, row)
    row, used = { GUTTER, { (' '):rep(indent), 'LanthornInline' } }, indent
  end
  for column, character in line:gmatch('()([^\128-\191][\128-\191]*)') do
    local starts_word = character ~= ' ' and line:sub(column - 1, column - 1) == ' '
    local needed = vim.api.nvim_strwidth(starts_word and line:match('^[^ ]+', column) or character)
    if used + needed > width and used > indent then
      finish_row()
      if #rows >= limit then
        return rows, true
      end
    end
    local group, last = group_at(column), row[#row]
    if #row > 1 and last[2][2] == group then
      last[1] = last[1] .. character
    else
      table.insert(row, { character, { 'LanthornInline', group } })
    end
    -- Measured after a letter, so that a combining mark counts for nothing.
    used = used + vim.api.nvim_strwidth('a' .. character) - 1
  end
  finish_row()
  return rows, false
end

--- A row of { text, group } with the gutter before it and the background behind it.
function M.row(chunks, width)
  local row, used = { GUTTER }, 0
  for _, chunk in ipairs(chunks) do
    table.insert(row, { chunk[1], { 'LanthornInline', chunk[2] } })
    used = used + vim.api.nvim_strwidth(chunk[1])
  end
  table.insert(row, { (' '):rep(math.max(width - used, 0)), 'LanthornInline' })
  return row
end

--- What a reader sees of an answer: { lnum, text } for each line, and with `folded` for each fold.
local function visible_lines(answer)
  local all, folds, found = vim.split(answer.text:gsub('\r?\n$', ''), '\r?\n'), {}, {}
  for number, line, _, end_line in ranges.each(answer.folds.ranges) do
    folds[line + 1] = { text = answer.folds.texts[number], last = end_line + 1 }
  end
  local lnum = 1
  while all[lnum] do
    local fold = folds[lnum]
    local text = fold and all[lnum]:match('^%s*') .. fold.text or all[lnum]
    table.insert(found, { lnum = lnum, text = text, folded = fold })
    lnum = (fold and fold.last or lnum) + 1
  end
  return found
end

--- Sets groups[lnum][byte] within the lines that `groups` has, leaving out indentation.
local function mark(groups, lines, flat, group)
  for _, line, column, end_line, end_column in ranges.each(flat) do
    for _, shown in ipairs(lines[1].lnum <= end_line + 1 and line < lines[#lines].lnum and lines or {}) do
      if shown.lnum > line and shown.lnum <= end_line + 1 then
        local first = shown.lnum == line + 1 and column or #shown.text:match('^%s*')
        for byte = first + 1, shown.lnum == end_line + 1 and end_column or #shown.text do
          groups[shown.lnum][byte] = group
        end
      end
    end
  end
end

--- At most `limit` rows of an answer, from a little above its change. Also how many lines lie above and below.
function M.code(answer, width, limit)
  local all, skipped = visible_lines(answer), 0
  local change = (answer.changed[1] or 0) + 1
  while skipped + limit < #all and all[skipped + 1 + CONTEXT_LINES].lnum < change do
    skipped = skipped + 1
  end
  local lines, rows, shown = vim.list_slice(all, skipped + 1, skipped + limit), {}, 0
  local groups = vim.defaulttable()
  mark(groups, lines, answer.generated, 'LanthornGenerated')
  mark(groups, lines, answer.changed, 'LanthornChanged')

  -- A scratch buffer lets the syntax file do the highlighting.
  local scratch = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(scratch, 0, -1, false, vim.tbl_map(function(line)
    return line.text
  end, lines))
  vim.bo[scratch].syntax = 'lanthorn'
  vim.api.nvim_buf_call(scratch, function()
    for index, line in ipairs(lines) do
      local indent = math.min(#line.text:match('^ *') + 4, math.floor(width / 2))
      local wrapped, cut = wrap(line.text, width, limit - #rows, indent, function(column)
        local group = line.folded and 'LanthornFold' or rawget(groups[line.lnum], column)
        group = group or vim.fn.synIDattr(vim.fn.synID(index, column, 1), 'name')
        return group ~= '' and group or nil
      end)
      vim.list_extend(rows, wrapped)
      shown = cut and shown or index
      if #rows >= limit then
        break
      end
    end
  end)
  vim.api.nvim_buf_delete(scratch, { force = true })
  return rows, skipped, #all - skipped - shown
end

return M
