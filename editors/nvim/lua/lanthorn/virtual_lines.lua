-- Code as virtual lines, which Neovim neither highlights nor wraps.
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

function M.label(text, group, width)
  return (wrap(text, width, 4, 0, function()
    return group
  end))
end

--- At most `limit` rows of an expansion, with its generated parts dimmed, and how many lines are not all there.
function M.code(answer, width, limit)
  local all = vim.split(answer.text, '\n', { trimempty = true })
  local lines, rows, shown = vim.list_slice(all, 1, limit), {}, 0
  local generated = vim.defaulttable()
  for _, range in ipairs(answer.generated) do
    local start, stop = range.start, range['end']
    for lnum = start.line + 1, math.min(stop.line + 1, #lines) do
      local last = lnum == stop.line + 1 and stop.character or #lines[lnum]
      for column = lnum == start.line + 1 and start.character + 1 or 1, last do
        generated[lnum][column] = true
      end
    end
  end

  -- A scratch buffer lets the syntax file do the highlighting.
  local scratch = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(scratch, 0, -1, false, lines)
  vim.bo[scratch].syntax = 'lanthorn'
  vim.api.nvim_buf_call(scratch, function()
    for lnum, line in ipairs(lines) do
      local indent = math.min(#line:match('^ *') + 4, math.floor(width / 2))
      local wrapped, cut = wrap(line, width, limit - #rows, indent, function(column)
        if rawget(generated[lnum], column) then
          return 'LanthornGenerated'
        end
        local group = vim.fn.synIDattr(vim.fn.synID(lnum, column, 1), 'name')
        return group ~= '' and group or nil
      end)
      vim.list_extend(rows, wrapped)
      shown = cut and shown or lnum
      if #rows >= limit then
        break
      end
    end
  end)
  vim.api.nvim_buf_delete(scratch, { force = true })
  return rows, #all - shown
end

return M
