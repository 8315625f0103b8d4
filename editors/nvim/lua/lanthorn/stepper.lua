-- What both previews share: one step of one view of a buffer, kept up to date. The server says where each move leads.
local anchors = require('lanthorn.anchors')
local server = require('lanthorn.server')

local Stepper = {}
Stepper.__index = Stepper

local made = 0

--- `width` gives the columns to fill. `on_change` is called whenever there is something new to draw, with the reason
--- to scroll if there is one: 'view', 'step', 'size' or 'cursor'. Nothing is asked until start().
function Stepper.new(source, view, width, on_change)
  local self = setmetatable({ source = source, width = width, on_change = on_change, skip_dull = false }, Stepper)
  self:set_view(view)
  return self
end

function Stepper:runs()
  return self.view.kind == 'run'
end

--- The view and strategy of what is drawn. For a moment after a choice, they are still the earlier ones.
function Stepper:on_show()
  return self.answer and self.answered or self
end

--- Why what is drawn does not belong to the present text and choice, once that has to be said.
function Stepper:excuse()
  if self.is_late then
    return server.client(self.source) and 'Working it out…' or 'Out of date. The server is not running.'
  elseif self.problem then
    return (self.answer and 'Out of date. ' or '') .. self.problem
  end
end

--- Whether an answer is about one letrec, which then starts its `source`.
function Stepper:covers_letrec(answer)
  local start = answer.source.start
  local line = vim.api.nvim_buf_get_lines(self.source, start.line, start.line + 1, false)[1] or ''
  return self.view.takesPosition and line:find('^letrec%f[^%w_]', start.character + 1) ~= nil
end

--- Where the user has put the source's cursor. Scrolling to a step may push the real one away: see `pushed_to`.
function Stepper:cursor()
  local win = anchors.window(self.source)
  local real = win and anchors.cursor(win)
  if real and not vim.deep_equal(real, self.pushed_to) then
    anchors.release(self.source, self.cursor_anchor)
    self.cursor_anchor, self.pushed_to = anchors.set(self.source, real), nil
  end
  return anchors.position(self.source, self.cursor_anchor)
end

function Stepper:params()
  local params = { view = self.view.name, width = self.width(), cursor = self:cursor(), strategy = self.strategy }
  params.position = self.view.takesPosition and anchors.position(self.source, self.anchor) or nil
  params.skipDull = self:runs() and self.skip_dull or nil
  return vim.tbl_extend('force', params, self.place)
end

function Stepper:forget_value()
  if self.withdraw_value then
    self.withdraw_value()
  end
  self.withdraw_value, self.value, self.value_is_late = nil, nil, false
end

function Stepper:ask_value()
  local params = vim.tbl_extend('force', self:params(), { step = self.answer.step })
  local withdraw = server.request(self.source, 'lanthorn/stepValue', params, function(_, answer)
    self.value = answer and answer.label .. (answer.cost and ', in ' .. answer.cost or '') or false
    self.on_change()
  end)
  self.withdraw_value = withdraw
  server.after_a_moment(function()
    if self.withdraw_value == withdraw and self.value == nil then
      self.value_is_late = true
      self.on_change()
    end
  end)
end

--- What is drawn no longer holds. If no answer comes soon, it is dimmed, or removed if it is another view's.
function Stepper:expire()
  self:forget_value()
  if self.awaited then
    return -- The wait counts from the first key that went unanswered.
  end
  local awaited = {}
  self.awaited = awaited
  server.after_a_moment(function()
    if self.awaited == awaited then
      self.is_late = true
      self:drop_foreign_answer()
      self.on_change()
    end
  end)
end

function Stepper:drop_foreign_answer()
  local shown = self:on_show()
  if shown.view.name ~= self.view.name or shown.strategy ~= self.strategy then
    self.answer = nil
  end
end

function Stepper:before_request()
  local version = vim.lsp.util.buf_versions[self.source]
  if version ~= self.version or self.reason == 'view' or self.reason == 'step' then
    self:expire()
  end
  self.version, self.asked, self.busy = version, self:params(), true
  return self.asked
end

function Stepper:accept(answer)
  -- The anchor starts at the cursor, in text that may soon be deleted. The keyword lasts as long as the group.
  if self.anchor and self:covers_letrec(answer) and not self.on_keyword then
    anchors.release(self.source, self.anchor)
    self.anchor, self.on_keyword = anchors.set(self.source, answer.source.start), true
  end
  self.answer, self.answered = answer, { view = self.view, strategy = self.strategy }
  self.place, self.problem, self.is_blank = answer.stay, nil, false
  if answer.timedOut then
    self.moves = {} -- The next would hide the notice before it was read.
  end
end

function Stepper:refuse(err)
  local reason = type(err.data) == 'table' and err.data.reason
  self:drop_foreign_answer()
  if self.answer and self.reason == 'step' then
    self.place = self.answer.stay
    if reason ~= 'broken' and self.answer.version == self.version and not self.problem then
      self.moves = {}
      return server.warn(err.message) -- Only the move failed, and the step on show still holds.
    end
  end
  if reason == 'empty' or reason == 'too-large' or self.answer and self.answer.stepCount == 0 then
    self.answer = nil
  end
  self.problem, self.is_blank, self.moves = (err.message:gsub('%s+', ' ')), reason == 'empty', {}
end

function Stepper:on_answer(err, answer)
  local reason = self.reason or not self.answer and 'view' or nil
  if answer then
    self:accept(answer)
  else
    self:refuse(err or { message = 'The server does not have this file.' })
  end
  self.busy, self.reason, self.awaited, self.is_late = false, nil, nil, false
  self.on_change(reason)
  if self.group and not self:take_next_move() then
    if answer and not self:runs() and not self.withdraw_value then
      self:ask_value()
    end
    self:follow_cursor()
  end
end

--- Asks again. A choice of the user's outranks a resize or a move of the cursor as the reason.
function Stepper:refresh(reason)
  self.reason = (reason == 'view' or reason == 'step') and reason or self.reason or reason
  self.ask()
  if self.is_late then
    self:drop_foreign_answer()
    self.on_change()
  end
end

function Stepper:start()
  if self.group then
    return self:refresh()
  end
  made = made + 1
  self.group = vim.api.nvim_create_augroup('lanthorn.stepper.' .. made, {})
  vim.api.nvim_create_autocmd('LspDetach', { group = self.group, buffer = self.source, callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if not client or client.name == 'lanthorn' then
      self:expire() -- No edit will be heard of.
    end
  end })
  self.ask, self.unfollow = server.follow(self.source, self.group, 'lanthorn/expand', function()
    return self:before_request()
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
    self.group, self.moves, self.answer, self.problem = nil, {}, nil, nil
    self.awaited, self.is_late, self.reason = nil, false, 'view'
  end
end

function Stepper:stop()
  self:pause()
  anchors.release(self.source, self.anchor)
  anchors.release(self.source, self.cursor_anchor)
end

--- Ties it to the letrec at a position, or with none to the whole program.
function Stepper:aim(position)
  anchors.release(self.source, self.anchor)
  self.anchor, self.on_keyword = position and anchors.set(self.source, position), false
end

--- `view` is one of the server's list. The next request opens it.
function Stepper:set_view(view)
  self.view, self.place, self.moves, self.reason = view, view.start, {}, 'view'
  self.strategy = vim.list_contains(view.strategies, self.strategy) and self.strategy or nil
end

--- Asks again if the room has changed, and tells whether it has.
function Stepper:fit()
  local has_changed = self.group ~= nil and self.asked.width ~= self.width()
  if has_changed then
    self:refresh('size')
  end
  return has_changed
end

--- Asks again if the cursor has come to another line. One that `roams` also goes with it into another letrec.
function Stepper:follow_cursor()
  local cursor = self.group and not self.busy and not self.problem and not self:runs() and self:cursor()
  if not cursor or self.asked.cursor and cursor.line == self.asked.cursor.line then
    return
  end
  local covered = self.answer.source
  local is_inside = self.on_keyword and covered.start.line <= cursor.line and cursor.line <= covered['end'].line
  if self.roams and not is_inside then
    self:aim(cursor)
    self:forget_value()
  end
  self:refresh('cursor')
end

function Stepper:take_next_move()
  local move = self.answer and not self.problem and table.remove(self.moves, 1)
  local target = move and self.answer.moves[move.name]
  if not target then
    self.moves = self.answer and not self.problem and self.moves or {}
    return self.moves[1] ~= nil and self:take_next_move()
  end
  local by = target.step - self.answer.step
  if self:runs() and not target.move and math.abs(by) == 1 and (move.name == 'next' or move.name == 'previous') then
    target = { step = math.max(self.answer.step + by * move.count, 0) } -- A long count takes one request.
  elseif move.count > 1 then
    table.insert(self.moves, 1, { name = move.name, count = move.count - 1 })
  end
  self.place = target
  self:refresh('step')
  return true
end

--- Makes a move that the server names. It counts from the step on show, so it waits its turn and no key is lost.
function Stepper:move(name, count)
  local is_absolute = name == 'first' or name == 'last'
  if is_absolute and self.answer and self.reason == 'step' then
    self.place, self.moves = self.answer.moves[name] or self.answer.stay, {}
    return self:refresh('step') -- This gives up a move that is under way.
  end
  table.insert(self.moves, { name = name, count = is_absolute and 1 or count })
  if not self.busy then
    self:take_next_move()
  end
end

--- In a run, the source and each strategy's output take turns. Otherwise the views that are strategies do.
function Stepper:next_strategy()
  if self.view.strategies[1] then
    self.strategy = self.view.strategies[vim.fn.index(self.view.strategies, self.strategy or '') + 2]
    self:set_view(self.view)
  else
    self:set_view(server.view_after(self.source, self.view, 1, 'strategy'))
  end
  self:refresh()
end

function Stepper:toggle_dull()
  self.skip_dull = not self.skip_dull
  self:refresh()
end

return Stepper
