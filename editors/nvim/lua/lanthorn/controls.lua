-- The stepper's moves, with their names for :LanthornStep and their keys.
local anchors = require('lanthorn.anchors')
local server = require('lanthorn.server')

local M = {}

-- `runs` is true for a move that only the view `evaluation` has, and false for one that it lacks.
-- The keys of those marked `in_source` mean nothing in a Lanthorn file, so they work there too.
M.MOVES = {
  { name = 'next', key = ']]', does = 'Next step', in_source = true },
  { name = 'previous', key = '[[', does = 'Previous step', in_source = true },
  { name = 'next-group', key = ']g', does = 'Next group', in_source = true, runs = false },
  { name = 'previous-group', key = '[g', does = 'Previous group', in_source = true, runs = false },
  { name = 'start', key = '<', does = 'To the start' },
  { name = 'end', key = '>', does = 'To the end' },
  { name = 'over', key = 'o', does = 'Step over the call', runs = true },
  { name = 'cursor', key = 'c', does = "Run to the source's cursor", runs = true },
  { name = 'dull', key = 'd', does = 'Skip dull steps, or show them', runs = true },
  { name = 'strategy', key = 's', does = "Run the source, or a strategy's output", runs = true },
}

function M.names()
  return vim.tbl_map(function(move)
    return move.name
  end, M.MOVES)
end

function M.perform(stepper, move, count)
  if move.runs ~= nil and move.runs ~= stepper:runs() then
    local message = move.runs and '`%s` is for the view `evaluation`.' or '`%s` is not for the view `evaluation`.'
    return server.notify(message:format(move.name), vim.log.levels.WARN)
  end
  local win = vim.api.nvim_get_current_buf() == stepper.source and 0 or vim.fn.bufwinid(stepper.source)
  if move.name == 'cursor' and win == -1 then
    return server.notify('the source is not in a window, so it has no cursor.', vim.log.levels.WARN)
  end
  stepper:move(move.name, math.max(count, 1), win ~= -1 and anchors.cursor(win) or nil)
end

--- The stepper that a buffer's keys and :LanthornStep drive: its inline preview's, or else the split's.
function M.stepper_of(buf)
  return require('lanthorn.inline').stepper_of(buf) or require('lanthorn.split').stepper_of(buf)
end

function M.command(name, count)
  local move, stepper = M.MOVES[vim.fn.index(M.names(), name) + 1], M.stepper_of(vim.api.nvim_get_current_buf())
  if not move then
    local names = table.concat(M.names(), ', ')
    server.notify(('there is no move `%s`. Choose from %s.'):format(name, names), vim.log.levels.WARN)
  elseif not stepper then
    server.notify('there is no preview to step. Open one with :LanthornPreview', vim.log.levels.WARN)
  else
    M.perform(stepper, move, count)
  end
end

--- Gives a source buffer the stepping keys for as long as it has a preview, unless the user has mapped them.
function M.update_source_keys(buf)
  if not vim.api.nvim_buf_is_valid(buf) then
    return
  end
  local wanted = M.stepper_of(buf) ~= nil
  vim.api.nvim_buf_call(buf, function()
    for move in vim.iter(M.MOVES) do
      local description, mapping = 'Lanthorn: ' .. move.does, vim.fn.maparg(move.key, 'n', false, true)
      if move.in_source and wanted and not mapping.lhs then
        vim.keymap.set('n', move.key, function()
          M.perform(M.stepper_of(buf), move, vim.v.count)
        end, { buffer = buf, desc = description })
      elseif not wanted and mapping.desc == description then
        vim.keymap.del('n', move.key, { buffer = buf })
      end
    end
  end)
end

return M
