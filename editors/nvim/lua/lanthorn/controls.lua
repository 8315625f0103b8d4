-- The stepper's controls, with their names for :LanthornStep and their keys.
local anchors = require('lanthorn.anchors')
local server = require('lanthorn.server')

local M = {}

local function is_inline(stepper)
  return require('lanthorn.inline').stepper_of(stepper.source) == stepper
end

local function next_strategy(stepper)
  stepper:next_strategy()
end

local function toggle_dull(stepper)
  stepper:toggle_dull()
end

local function close(stepper)
  require(is_inline(stepper) and 'lanthorn.inline' or 'lanthorn.split').close(stepper.source)
end

-- `move` is the server's name for it. The keys of those marked `in_source` mean nothing in a Lanthorn file, so they
-- work there too. An inline preview has no window of its own, and so also borrows each `inline_key`.
M.CONTROLS = {
  { name = 'next', move = 'next', key = ']]', does = 'Next step', in_source = true },
  { name = 'previous', move = 'previous', key = '[[', does = 'Previous step', in_source = true },
  { name = 'next-group', move = 'nextGroup', key = ']g', does = 'Next group', in_source = true },
  { name = 'previous-group', move = 'previousGroup', key = '[g', does = 'Previous group', in_source = true },
  { name = 'start', move = 'first', key = '<', does = 'To the start' },
  { name = 'end', move = 'last', key = '>', does = 'To the end' },
  { name = 'over', move = 'over', key = 'o', does = 'Step over the call' },
  { name = 'cursor', move = 'cursor', key = 'c', does = "Run to the source's cursor" },
  { name = 'dull', action = toggle_dull, key = 'd', does = 'Skip dull steps, or show them', only_runs = true },
  { name = 'strategy', action = next_strategy, key = 's', inline_key = '<Tab>', does = 'Next strategy' },
  { name = 'close', action = close, key = 'q', inline_key = 'q', does = 'Close the preview' },
}

function M.names()
  return vim.tbl_map(function(control)
    return control.name
  end, M.CONTROLS)
end

function M.applies(control, view)
  if control.move then
    return vim.list_contains(view.moves, control.move)
  end
  return view.kind == 'run' or not control.only_runs
end

function M.perform(stepper, control, count)
  if not M.applies(control, stepper.view) then
    server.warn(('`%s` is not for the view `%s`.'):format(control.name, stepper.view.name))
  elseif control.move == 'cursor' and not anchors.window(stepper.source) then
    server.warn('the source is not in a window, so it has no cursor.')
  elseif control.move then
    stepper:move(control.move, math.max(count, 1))
  else
    control.action(stepper)
  end
end

--- The stepper that a buffer's keys and :LanthornStep drive: its inline preview's, or else the split's.
function M.stepper_of(buf)
  return require('lanthorn.inline').stepper_of(buf) or require('lanthorn.split').stepper_of(buf)
end

function M.command(name, count)
  local control = M.CONTROLS[vim.fn.index(M.names(), name) + 1]
  local stepper = M.stepper_of(vim.api.nvim_get_current_buf())
  if not control then
    server.warn(('there is no move `%s`. Choose from %s.'):format(name, table.concat(M.names(), ', ')))
  elseif not stepper then
    server.warn('there is no preview to step. Open one with :LanthornPreview')
  else
    M.perform(stepper, control, count)
  end
end

local DESCRIPTION = 'Lanthorn preview: '

--- Whether a key is ours in a source buffer.
function M.has_key(buf, key)
  return vim.iter(vim.api.nvim_buf_get_keymap(buf, 'n')):any(function(mapping)
    return mapping.lhs == key and vim.startswith(mapping.desc or '', DESCRIPTION)
  end)
end

local function update_key(buf, key, control, is_wanted)
  if is_wanted and vim.fn.maparg(key, 'n') == '' then
    vim.keymap.set('n', key, function()
      if key == 'q' and vim.fn.reg_recording() ~= '' then
        return vim.api.nvim_feedkeys('q', 'ni', false)
      end
      M.perform(M.stepper_of(buf), control, vim.v.count)
    end, { buffer = buf, desc = DESCRIPTION .. control.does })
  elseif not is_wanted and M.has_key(buf, key) then
    vim.keymap.del('n', key, { buffer = buf })
  end
end

--- Gives a source buffer our keys for as long as it has a preview, unless the user has mapped them.
function M.update_source_keys(buf)
  if not vim.api.nvim_buf_is_valid(buf) then
    return
  end
  local stepper = M.stepper_of(buf)
  vim.api.nvim_buf_call(buf, function()
    for _, control in ipairs(M.CONTROLS) do
      if control.in_source then
        update_key(buf, control.key, control, stepper ~= nil)
      elseif control.inline_key then
        update_key(buf, control.inline_key, control, stepper ~= nil and is_inline(stepper))
      end
    end
  end)
end

return M
