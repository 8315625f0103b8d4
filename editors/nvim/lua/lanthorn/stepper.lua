-- What both previews share: one step of one view of a buffer, kept up to date, and the moves between steps.
local anchors = require('lanthorn.anchors')
local server = require('lanthorn.server')

local Stepper = {}
Stepper.__index = Stepper

Stepper.STRATEGIES = { 'passing', 'minimal', 'fixpoint' }
Stepper.VIEWS = { 'passing', 'minimal', 'fixpoint', 'lifted', 'lambda', 'evaluation' }

local LAST = -1
local WHOLE_PROGRAM = { lifted = true, lambda = true, evaluation = true }
local made = 0

--- `width` gives the columns to fill. `on_change` is called whenever there is something new to draw, with 'step'
--- or 'view' if the user has just chosen another. Nothing is asked until start().
function Stepper.new(source, width, on_change)
  local self = { source = source, width = width, on_change = on_change, moves = {}, skip_dull = false }
  self.view, self.step = Stepper.VIEWS[1], LAST
  return setmetatable(self, Stepper)
end

function Stepper:runs()
  return self.view == 'evaluation'
end

--- Whether an answer is about one letrec, which then starts its `source`.
function Stepper:covers_letrec(answer)
  local start = answer.source.start
  local line = vim.api.nvim_buf_get_lines(self.source, start.line, start.line + 1, false)[1] or ''
  return not WHOLE_PROGRAM[answer.view] and line:find('^letrec%f[^%w_]', start.character + 1) ~= nil
end

function Stepper:params()
  self.asked_width, self.busy = self.width(), true
  local params = { view = self.view, step = self.step, width = self.asked_width }
  if self:runs() then
    params.strategy, params.skipDull = self.strategy, self.skip_dull
    return vim.tbl_extend('error', params, self.under_way or {})
  end
  params.position = anchors.position(self.source, self.anchor)
  return params
end

function Stepper:ask_value()
  local params = { view = self.view, step = self.answer.step, position = anchors.position(self.source, self.anchor) }
  self.withdraw_value = server.request(self.source, 'lanthorn/stepValue', params, function(_, answer)
    self.value = answer and answer.label or false
    self.on_change(false)
  end)
end

function Stepper:forget_value()
  if self.withdraw_value then
    self.withdraw_value()
  end
  self.withdraw_value, self.value = nil, nil
end

function Stepper:accept(answer)
  -- The anchor starts at the cursor, in text that may soon be deleted. The keyword lasts as long as the group.
  if self.anchor and not self.on_keyword and self:covers_letrec(answer) then
    anchors.release(self.source, self.anchor)
    self.anchor, self.on_keyword = anchors.set(self.source, answer.source.start), true
  end
  self.answer, self.notice = answer, nil
  -- The result stays the result while an edit adds steps. A run is not repeated to its end for each key.
  if self.step ~= LAST or self:runs() then
    self.step = answer.step
  end
end

function Stepper:refuse(err)
  -- Another view's text would pass for this one's.
  if self.answer and self.answer.view ~= self.view then
    self.answer = nil
  end
  self.step = self.moved == 'step' and self.answer and self.answer.step or self.step
  self.problem, self.moves = (err.message:gsub('%s+', ' ')), {}
  self.notice = (self.answer and 'Out of date. ' or '') .. self.problem
end

function Stepper:on_answer(err, answer)
  self:forget_value()
  if answer then
    self:accept(answer)
  else
    self:refuse(err or { message = 'The server does not have this file.' })
  end
  local moved = self.moved
  self.busy, self.moved, self.under_way = false, false, nil
  if not self:take_next_move() and answer and not self:runs() then
    self:ask_value()
  end
  self.on_change(moved)
end

function Stepper:start()
  if self.group then
    return self.ask()
  end
  made = made + 1
  self.group = vim.api.nvim_create_augroup('lanthorn.stepper.' .. made, {})
  self.ask, self.unfollow = server.follow(self.source, self.group, 'lanthorn/expand', function()
    self:forget_value()
    return self:params()
  end, function(err, answer)
    self:on_answer(err, answer)
  end)
end

--- Stops asking, and keeps its place for another start().
function Stepper:pause()
  if self.group then
    self.unfollow()
    self:forget_value()
    vim.api.nvim_del_augroup_by_id(self.group)
    self.group, self.under_way, self.moves = nil, nil, {}
  end
end

function Stepper:stop()
  self:pause()
  anchors.release(self.source, self.anchor)
end

--- Ties it to the letrec at a position, or with none to the whole program.
function Stepper:aim(position)
  anchors.release(self.source, self.anchor)
  self.anchor, self.on_keyword = position and anchors.set(self.source, position), false
end

--- A transformation opens on its result, and a run at its start.
function Stepper:set_view(view)
  self.view, self.moves, self.under_way = view, {}, nil
  self.step, self.moved = self:runs() and 0 or LAST, 'view'
end

function Stepper:fit()
  if self.group and self.asked_width ~= self.width() then
    self.ask()
  end
end

-- Each move gives the step to go to, or the parameters with which the server finds it, or nothing.
local TRANSFORMATION_MOVES = {
  next = function(at, count)
    return (at.step + count) % (at.stepCount + 1)
  end,
  previous = function(at, count)
    return (at.step - count) % (at.stepCount + 1)
  end,
  ['next-group'] = function(at)
    return at.nextGroup or at.stepCount > 0 and 1 or nil
  end,
  ['previous-group'] = function(at)
    return at.previousGroup
  end,
}

local function run_move(self, move)
  local by = ({ next = move.count, previous = -move.count })[move.name]
  if by and not self.skip_dull then
    return math.max(self.answer.step + by, 0)
  end
  return { move = move.name, position = move.position }
end

function Stepper:take_next_move()
  local move = self.answer and table.remove(self.moves, 1)
  if not move then
    return false
  end
  local target
  if self:runs() then
    target = run_move(self, move)
  else
    target = TRANSFORMATION_MOVES[move.name](self.answer, move.count)
  end
  local counted = type(target) == 'number' and (move.name == 'next' or move.name == 'previous')
  if not counted and move.count > 1 then
    table.insert(self.moves, 1, vim.tbl_extend('force', move, { count = move.count - 1 }))
  end
  if not target then
    self.moves = {}
    return false
  elseif type(target) == 'table' then
    self.under_way = target
  else
    self.step = target == self.answer.stepCount and not self:runs() and LAST or target
  end
  self.moved = 'step'
  self.ask()
  return true
end

local function restart_at(self, step)
  self.step, self.moved, self.moves, self.under_way = step, 'step', {}, nil
  self.ask()
end

--- Makes a move of controls.lua. One that counts from the step on show waits its turn, so that no key is lost.
function Stepper:move(name, count, position)
  if name == 'start' or name == 'end' then
    restart_at(self, name == 'start' and 0 or LAST)
  elseif name == 'strategy' then
    self.strategy = Stepper.STRATEGIES[vim.fn.index(Stepper.STRATEGIES, self.strategy or '') + 2]
    restart_at(self, 0)
  elseif name == 'dull' then
    self.skip_dull = not self.skip_dull
  else
    table.insert(self.moves, { name = name, count = count, position = name == 'cursor' and position or nil })
    if not self.busy then
      self:take_next_move()
    end
  end
  self.on_change(false)
end

return Stepper
