-- Code as virtual lines, which Neovim neither highlights nor wraps.
local folds = require('lanthorn.folds')
local ranges = require('lanthorn.ranges')

local M = {}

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

--- The lines of an answer's excerpt as a reader sees them, each as the pieces of folds.lua. A gap is a line too.
local function visible_lines(answer)
  local all, by_line, found = vim.split(answer.text, '\r?\n'), folds.by_line(answer), {}
  local function line_at(lnum)
    return all[lnum] or ''
  end
  local lnum
  for _, line, _, end_line in ranges.each(answer.excerpt) do
    if lnum and lnum <= line then
      table.insert(found, { { text = line_at(line + 1):match('^ *') .. '…' } })
    end
    lnum = line + 1
    while lnum <= end_line + 1 do
      table.insert(found, folds.pieces(lnum, by_line[lnum], line_at))
      lnum = (by_line[lnum] and by_line[lnum].last or lnum) + 1
    end
  end
  return found
end

--- Sets groups[byte] for the bytes of a line that some ranges cover, leaving out its indentation.
local function mark(groups, pieces, flat, group)
  local before = 0
  for _, piece in ipairs(pieces) do
    for _, line, column, end_line, end_column in ranges.each(piece.lnum and flat) do
      if line < piece.lnum and piece.lnum <= end_line + 1 then
        local indent = before == 0 and #piece.text:match('^%s*') or 0
        local first = line + 1 == piece.lnum and math.max(column - piece.offset, 0) or indent
        local last = end_line + 1 == piece.lnum and math.min(end_column - piece.offset, #piece.text) or #piece.text
        for byte = before + first + 1, before + last do
          groups[byte] = group
        end
      end
    end
    for byte = before + 1, piece.lnum and 0 or before + #piece.text do
      groups[byte] = 'LanthornFold'
    end
    before = before + #piece.text
  end
end

local function text_of(pieces)
  return vim.iter(pieces):fold('', function(text, piece)
    return text .. piece.text
  end)
end

--- At most `limit` rows of an answer's excerpt, with what it reveals among them. Also how many lines are left out.
function M.code(answer, width, limit, is_stale)
  local all, skipped = visible_lines(answer), 0
  while skipped + limit < #all and (all[skipped + 1][1].lnum or 0) <= answer.reveal[1] do
    skipped = skipped + 1
  end
  local lines, rows, shown = vim.list_slice(all, skipped + 1, skipped + limit), {}, 0
  local texts = vim.tbl_map(text_of, lines)

  -- A scratch buffer lets the syntax file do the highlighting.
  local scratch = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(scratch, 0, -1, false, texts)
  vim.bo[scratch].syntax = 'lanthorn'
  vim.api.nvim_buf_call(scratch, function()
    for index, text in ipairs(texts) do
      local indent, groups = math.min(#text:match('^ *') + 4, math.floor(width / 2)), {}
      mark(groups, lines[index], answer.generated, 'LanthornGenerated')
      mark(groups, lines[index], not answer.isResult and answer.changed or {}, 'LanthornChanged')
      local wrapped, cut = wrap(text, width, limit - #rows, indent, function(column)
        local group = is_stale and 'LanthornStale' or groups[column]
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
  return rows, #all - shown
end

return M
