-- Indentation without the server, from the tokens before a line: for `=`, and until on_type.lua has an answer.
local M = {}

local NESTING = { ['('] = -1, let = -1, letrec = -1, ['if'] = -1, [')'] = 1, ['in'] = 1, ['else'] = 1 }
local CLOSES = { ')', 'in', 'then', 'else' }
local AWAITS_MORE = { '(', '=', '>', 'let', 'letrec', 'in', 'if', 'then', 'else' }

local function tokens(lnum)
  local line, found = vim.fn.getline(lnum), {}
  local column = line:find('%S')
  while column do
    local text = line:match('^[%w_$\128-\255]+', column) or line:sub(column, column)
    table.insert(found, { text = text, column = column })
    column = line:find('%S', column + #text)
  end
  return found
end

--- Looks back from a line, past everything already closed, for an open construct or, if asked, a binding.
--- Returns its line and, for a binding, its name.
local function enclosing(lnum, or_binding)
  local depth = 0
  for above = lnum - 1, 1, -1 do
    local found = tokens(above)
    for index = #found, 1, -1 do
      depth = depth + (NESTING[found[index].text] or 0)
      if depth < 0 then
        return above
      elseif or_binding and depth == 0 and found[index].text == '=' then
        return above, found[index - 1]
      end
    end
  end
end

function M.of_line(lnum)
  local previous = vim.fn.prevnonblank(lnum - 1)
  if previous == 0 then
    return 0
  end
  local first, last = tokens(lnum)[1] or {}, table.remove(tokens(previous)) or {}
  if vim.list_contains(CLOSES, first.text) then
    return vim.fn.indent(enclosing(lnum) or previous)
  elseif vim.list_contains(AWAITS_MORE, last.text) then
    return vim.fn.indent(previous) + vim.fn.shiftwidth()
  elseif last.text == ',' then
    return vim.fn.indent(enclosing(lnum) or previous) + vim.fn.shiftwidth()
  end
  -- An expression has ended, so the next binding goes under the last one's name.
  local above, name = enclosing(lnum, true)
  if name then
    return vim.fn.strdisplaywidth(vim.fn.getline(above):sub(1, name.column - 1))
  end
  return vim.fn.indent(above or previous)
end

return M
