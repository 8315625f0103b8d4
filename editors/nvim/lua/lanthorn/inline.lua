-- The desugaring of the cursor's function, as virtual lines under it. A buffer has one at a time.
local Stepper = require('lanthorn.stepper')
local anchors = require('lanthorn.anchors')
local caption = require('lanthorn.caption')
local controls = require('lanthorn.controls')
local prose = require('lanthorn.prose')
local ranges = require('lanthorn.ranges')
local server = require('lanthorn.server')
local virtual_lines = require('lanthorn.virtual_lines')

local M = {}

local namespace = vim.api.nvim_create_namespace('lanthorn.inline')
local shown = {}

function M.stepper_of(buf)
  return shown[buf] and shown[buf].stepper
end

function M.close(buf)
  local preview = shown[buf]
  shown[buf] = nil
  preview.stepper:stop()
  anchors.release(buf, preview.place)
  vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  controls.update_source_keys(buf)
end

local function width(buf)
  return prose.room(anchors.window(buf) or -1, 2)
end

local function height(buf)
  return vim.fn.winheight(anchors.window(buf) or 0)
end

--- The title, and at its right as many of the keys as fit, the one that closes it last to go.
local function header(stepper, columns)
  local buf = stepper.source
  local rows = caption.title(stepper, columns, stepper:on_show().view.name .. ' · ')
  local hints = { caption.stepping_hint(stepper, ']]') }
  vim.list_extend(hints, controls.has_key(buf, '<Tab>') and { { 'Tab', 'strategy' } } or {})
  table.insert(hints, controls.has_key(buf, 'q') and { 'q', 'close' } or { ':LanthornInline', 'close' })
  for first = 1, #hints do
    local keys = caption.keys(vim.list_slice(hints, first), math.huge)[1]
    local gap = columns - prose.columns(rows[#rows]) - prose.columns(keys)
    if gap >= 2 then
      vim.list_extend(rows[#rows], { { (' '):rep(gap) }, unpack(keys) })
      break
    end
  end
  return rows
end

--- Under the cursor's function, or else its letrec. If that ends far below, nothing would seem to have happened.
local function line_to_hang_under(stepper)
  local cursor, answer = stepper:cursor().line, stepper.answer
  local last = (answer['function'] or answer).source['end'].line
  return cursor <= last and last - cursor <= height(stepper.source) / 3 and last or cursor
end

local function draw(preview)
  local stepper, buf = preview.stepper, preview.stepper.source
  local answer, columns, is_stale = stepper.answer, width(buf), stepper:excuse() ~= nil
  local rows = header(stepper, columns)
  vim.list_extend(rows, answer and not answer.isResult and caption.explanation(stepper, columns) or {})
  rows = vim.tbl_map(function(chunks)
    return virtual_lines.row(chunks, columns)
  end, rows)
  if answer then
    -- The cursor cannot enter virtual lines, so more than fit in the window could not be read.
    local room = math.max(math.floor(height(buf) * 2 / 3) - #rows, 4)
    local code, left_out = virtual_lines.code(answer, columns, room, is_stale)
    vim.list_extend(rows, code)
    if left_out > 0 then
      local label = ('… %d more %s: :LanthornPreview shows all'):format(left_out, left_out == 1 and 'line' or 'lines')
      table.insert(rows, virtual_lines.row({ { label, 'LanthornFold' } }, columns))
    end
  end
  local line = math.min(anchors.position(buf, preview.place).line, vim.api.nvim_buf_line_count(buf) - 1)
  vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  vim.api.nvim_buf_set_extmark(buf, namespace, line, 0, { virt_lines = rows })
  -- Neovim leaves the old rows on the screen if they reach the foot of the window.
  vim.api.nvim__redraw({ buf = buf, valid = false, flush = false })
  if answer and not answer.isResult and not is_stale and not stepper.awaited then
    ranges.paint_code(buf, namespace, answer.replaced, 'LanthornReplaced', 210)
  end
  return line, #rows
end

--- Scrolls as little as shows the rows under a line, and never moves the cursor.
local function reveal(win, line, rows)
  vim.api.nvim_win_call(win, function()
    local top, lowest = vim.fn.line('w0'), math.min(vim.fn.line('.') - vim.wo.scrolloff, line + 1)
    local function rows_from(lnum)
      return vim.api.nvim_win_text_height(win, { start_row = lnum - 1, start_vcol = 0, end_row = line }).all
    end
    while top < lowest and rows_from(top) + rows > vim.fn.winheight(0) do
      top = top + 1
    end
    if top ~= vim.fn.line('w0') then
      vim.fn.winrestview({ topline = top, topfill = 0 })
    end
  end)
end

local function on_change(preview, reason)
  local stepper, buf = preview.stepper, preview.stepper.source
  if stepper.answer and stepper.answer ~= preview.drawn then
    anchors.release(buf, preview.place)
    preview.place = anchors.set(buf, { line = line_to_hang_under(stepper), character = 0 })
    preview.drawn = stepper.answer
  end
  local line, rows = draw(preview)
  if reason and anchors.window(buf) then
    reveal(anchors.window(buf), line, rows)
  end
end

--- Opens it on the letrec at a position, by default the cursor's. If it is open there already, closes it.
function M.toggle(buf, position)
  local previous, view = M.stepper_of(buf), server.views(buf)[1]
  local covered = previous and previous.answer and previous.answer.source.start.line
  if previous then
    M.close(buf)
    if not (position and covered) or covered == position.line or position.line == anchors.cursor(0).line then
      return
    end
  elseif not view then
    return server.warn(server.TOO_OLD)
  end
  local preview = { place = anchors.set(buf, anchors.cursor(0)) }
  local stepper = Stepper.new(buf, view, function()
    return width(buf)
  end, function(reason)
    on_change(preview, reason)
  end)
  preview.stepper, shown[buf], stepper.roams = stepper, preview, true
  stepper:aim(position or anchors.cursor(0))
  stepper:start()
  controls.update_source_keys(buf)
  local function on(events, buffer, callback)
    vim.api.nvim_create_autocmd(events, { group = stepper.group, buffer = buffer, callback = callback })
  end
  on('BufUnload', buf, function()
    M.close(buf)
  end)
  on({ 'CursorMoved', 'CursorMovedI' }, buf, function()
    stepper:follow_cursor()
  end)
  on({ 'WinResized', 'VimResized' }, nil, function()
    stepper:fit()
    on_change(preview, 'size')
  end)
end

return M
