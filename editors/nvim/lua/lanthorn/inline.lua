-- The desugaring of one letrec, as virtual lines under it. A buffer shows one at a time.
local expansion = require('lanthorn.expansion')
local server = require('lanthorn.server')
local virtual_lines = require('lanthorn.virtual_lines')

local M = {}

local namespace = vim.api.nvim_create_namespace('lanthorn.inline')
local shown = {}

local function close(preview)
  expansion.stop(preview)
  expansion.release(preview.source, preview.place)
  if shown[preview.source] == preview then
    shown[preview.source] = nil
    vim.api.nvim_buf_clear_namespace(preview.source, namespace, 0, -1)
  end
end

local function window(preview)
  return vim.fn.getwininfo(vim.fn.bufwinid(preview.source))[1]
end

local function draw(preview)
  local info = window(preview) or { width = vim.o.columns, height = vim.o.lines, textoff = 0 }
  local width = math.max(info.width - info.textoff - 2, 10)
  -- The cursor cannot enter virtual lines, so more than fit in the window could not be read.
  local code, left = virtual_lines.code(preview.answer, width, math.max(math.floor(info.height * 2 / 3), 3))
  local rows = preview.notice and virtual_lines.label(preview.notice, 'LanthornNotice', width)
    or virtual_lines.label('Desugared by ' .. preview.answer.view, 'LanthornTitle', width)
  vim.list_extend(rows, code)
  if left > 0 then
    local more = ('… %d more %s: :LanthornPreview shows all'):format(left, left == 1 and 'line' or 'lines')
    vim.list_extend(rows, virtual_lines.label(more, 'LanthornTitle', width))
  end
  local under = expansion.position(preview.source, preview.place)
  local line = math.min(under and under.line or 0, vim.api.nvim_buf_line_count(preview.source) - 1)
  vim.api.nvim_buf_set_extmark(preview.source, namespace, line, 0, { id = 1, virt_lines = rows })
  return line + 1, #rows
end

--- Scrolls as little as shows the rows under a line, and never moves the cursor.
local function reveal(info, lnum, rows)
  vim.api.nvim_win_call(info.winid, function()
    local top = math.min(lnum + rows - info.height + 1, vim.fn.line('.') - vim.wo.scrolloff)
    vim.fn.winrestview({ topline = math.max(top, info.topline) })
  end)
end

local function update(preview, answer)
  preview.answer, preview.notice = answer, nil
  if not preview.at_cursor then
    expansion.release(preview.source, preview.place)
    preview.place = expansion.anchor(preview.source, { line = answer.source['end'].line, character = 0 })
  end
  return draw(preview)
end

local function on_first_answer(preview, err, answer)
  local buf, previous, info = preview.source, shown[preview.source], window(preview)
  if previous then
    local same = err or previous.answer and vim.deep_equal(previous.answer.source, answer.source)
    close(previous)
    if same then
      return close(preview)
    end
  end
  if err or not info then
    close(preview)
    return err and server.notify(err.message, vim.log.levels.WARN)
  end
  shown[buf] = preview
  -- The end of a long group is out of sight, where nothing would seem to have happened.
  local cursor = expansion.cursor(info.winid)
  preview.at_cursor = answer.source['end'].line - cursor.line > info.height / 2
  preview.place = expansion.anchor(buf, cursor)
  reveal(info, update(preview, answer))
  vim.api.nvim_create_autocmd('WinResized', {
    group = preview.group,
    callback = function()
      draw(preview)
    end,
  })
end

local function on_answer(preview, err, answer)
  local buf = preview.source
  if not preview.answer then
    on_first_answer(preview, err, answer)
  elseif err then
    preview.notice = expansion.notice(err, true)
    draw(preview)
  elseif
    expansion.covers_letrec(buf, answer)
    and answer.source.start.line == expansion.position(buf, preview.anchor).line
  then
    update(preview, answer)
  else
    close(preview) -- Its letrec is gone.
  end
end

function M.toggle(buf, position)
  local anchor = expansion.anchor(buf, position or expansion.cursor(0))
  local group = vim.api.nvim_create_augroup(('lanthorn.inline.%d.%d'):format(buf, anchor), {})
  local preview = { source = buf, anchor = anchor, group = group }
  vim.api.nvim_create_autocmd('BufUnload', {
    group = group,
    buffer = buf,
    callback = function()
      close(preview)
    end,
  })
  expansion.follow(preview, function(err, answer)
    on_answer(preview, err, answer)
  end)
end

return M
