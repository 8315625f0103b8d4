-- The desugaring of one letrec, as virtual lines under it. A buffer shows one at a time.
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

local function close(preview)
  local buf = preview.stepper.source
  preview.stepper:stop()
  anchors.release(buf, preview.place)
  if shown[buf] == preview then
    shown[buf] = nil
    vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
    controls.update_source_keys(buf)
  end
end

local function width(buf)
  return prose.room(vim.fn.bufwinid(buf), 2)
end

--- The row that stands for lines left out, if there are any.
local function cut(count, where)
  local label = ('… %d more %s %s: :LanthornPreview shows all'):format(count, count == 1 and 'line' or 'lines', where)
  return count > 0 and { { { label, 'LanthornFold' } } } or {}
end

--- Returns the line that the rows hang under, and how many they are.
local function draw(preview)
  local stepper, buf = preview.stepper, preview.stepper.source
  local columns, win = width(buf), vim.fn.bufwinid(buf)
  local rows = {}
  local function add(plain_rows)
    for _, chunks in ipairs(plain_rows) do
      table.insert(rows, virtual_lines.row(chunks, columns))
    end
  end
  add(caption.about(stepper, columns, ('Desugared by %s. '):format(stepper.view)))
  add(caption.keys(caption.moves(stepper), columns))
  -- The cursor cannot enter virtual lines, so more than fit in the window could not be read.
  local room = math.floor((win == -1 and vim.o.lines or vim.fn.winheight(win)) * 2 / 3) - #rows
  local code, above, below = virtual_lines.code(stepper.answer, columns, math.max(room, 4))
  add(cut(above, 'above'))
  vim.list_extend(rows, code)
  add(cut(below, 'below'))

  local under = anchors.position(buf, preview.place)
  local line = math.min(under and under.line or 0, vim.api.nvim_buf_line_count(buf) - 1)
  vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  vim.api.nvim_buf_set_extmark(buf, namespace, line, 0, { virt_lines = rows })
  if not stepper.notice and not stepper.busy then
    ranges.paint_code(buf, namespace, stepper.answer.replaced, 'LanthornReplaced', 210)
  end
  return line + 1, #rows
end

--- Scrolls as little as shows the rows under a line, and never moves the cursor.
local function reveal(win, lnum, rows)
  vim.api.nvim_win_call(win, function()
    local top = math.min(lnum + rows - vim.fn.winheight(0) + 1, vim.fn.line('.') - vim.wo.scrolloff)
    vim.fn.winrestview({ topline = math.max(top, vim.fn.line('w0')) })
  end)
end

--- Decides what the first answer means: it hides the same preview, and takes the place of another.
local function admit(preview)
  local stepper, buf = preview.stepper, preview.stepper.source
  local answer, previous, win = stepper.answer, shown[buf], vim.fn.bufwinid(buf)
  local hides = previous and (not answer or vim.deep_equal(previous.stepper.answer.source, answer.source))
  if previous then
    close(previous)
  end
  if hides or not answer or win == -1 then
    close(preview)
    if not (hides or answer) then
      server.notify(stepper.problem, vim.log.levels.WARN)
    end
    return false
  end
  shown[buf] = preview
  controls.update_source_keys(buf)
  -- The end of a long group is out of sight, where nothing would seem to have happened.
  local cursor = anchors.cursor(win)
  preview.at_cursor = answer.source['end'].line - cursor.line > vim.fn.winheight(win) / 3
  preview.place = anchors.set(buf, cursor)
  return true
end

local function has_lost_its_letrec(stepper)
  local start = anchors.position(stepper.source, stepper.anchor)
  return not (stepper:covers_letrec(stepper.answer) and start and stepper.answer.source.start.line == start.line)
end

local function on_change(preview, moved)
  local stepper, buf = preview.stepper, preview.stepper.source
  local is_first = shown[buf] ~= preview
  if is_first and not admit(preview) then
    return
  elseif stepper.answer ~= preview.drawn then
    if not is_first and has_lost_its_letrec(stepper) then
      return close(preview)
    elseif not preview.at_cursor then
      anchors.release(buf, preview.place)
      preview.place = anchors.set(buf, { line = stepper.answer.source['end'].line, character = 0 })
    end
    preview.drawn = stepper.answer
  end
  local lnum, rows = draw(preview)
  if (is_first or moved) and vim.fn.bufwinid(buf) ~= -1 then
    reveal(vim.fn.bufwinid(buf), lnum, rows)
  end
end

function M.toggle(buf, position)
  local preview = {}
  preview.stepper = Stepper.new(buf, function()
    return width(buf)
  end, function(moved)
    on_change(preview, moved)
  end)
  preview.stepper:aim(position or anchors.cursor(0))
  preview.stepper:start()
  local function on(event, options)
    vim.api.nvim_create_autocmd(event, vim.tbl_extend('error', { group = preview.stepper.group }, options))
  end
  on('BufUnload', { buffer = buf, callback = function()
    close(preview)
  end })
  on('WinResized', { callback = function()
    if shown[buf] == preview then
      draw(preview)
      preview.stepper:fit()
    end
  end })
end

return M
