-- Drawing the split: the bar of views, the code with its marks and folds, and the caption under it.
local anchors = require('lanthorn.anchors')
local caption = require('lanthorn.caption')
local colours = require('lanthorn.colours')
local folds = require('lanthorn.folds')
local prose = require('lanthorn.prose')
local ranges = require('lanthorn.ranges')
local scrolling = require('lanthorn.scrolling')
local server = require('lanthorn.server')

local M = {}

local namespace = vim.api.nvim_create_namespace('lanthorn.page')
local marks = vim.api.nvim_create_namespace('lanthorn.page.marks')
local STEADY_CAPTION_ROWS = 5 -- Beside the source there is room to keep most steps from resizing it.
local FEWEST_CODE_ROWS = 10
local FEW_ROWS = 30 -- On a lower screen, the two bars share a row.
local MORE_BELOW = "%=%{line('w$') < line('$') ? '↓ ' .. (line('$') - line('w$')) : ''}"

local function set_lines(buf, lines)
  vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  if not vim.deep_equal(lines, vim.api.nvim_buf_get_lines(buf, 0, -1, false)) then
    vim.bo[buf].modifiable = true
    vim.api.nvim_buf_set_lines(buf, 0, -1, false, lines)
    vim.bo[buf].modifiable = false
  end
end

local function view_bar(preview, room)
  local views, shown = server.views(preview.stepper.source), preview.stepper:on_show().view
  local function tab(view, label)
    local index = vim.fn.index(views, view) + 1
    local group = label == shown.name and 'TabLineSel' or 'TabLine'
    return ("%%#%s#%%%d@v:lua.require'lanthorn.split'.click@ %s %%X"):format(group, index, label:gsub('%%', '%%%%'))
  end
  local bar, columns = '', 0
  for _, view in ipairs(views) do
    bar, columns = bar .. tab(view, view.name), columns + #view.name + 2
  end
  if columns > room or not views[1] then
    local function neighbour(by)
      return server.view_after(preview.stepper.source, shown, by)
    end
    bar = tab(neighbour(-1), '‹') .. tab(shown, shown.name) .. tab(neighbour(1), '›')
  end
  return bar .. '%#TabLineFill#'
end

local function draw_bars(preview)
  local options, file = vim.wo[preview.win][0], vim.fs.basename(vim.api.nvim_buf_get_name(preview.stepper.source))
  local room = vim.api.nvim_win_get_width(preview.win)
  if preview.below and vim.o.lines < FEW_ROWS and vim.o.laststatus ~= 3 then
    options.winbar, options.statusline = '', view_bar(preview, room - 5) .. MORE_BELOW
  else
    options.winbar = view_bar(preview, room)
    options.statusline = ' Preview of %<' .. vim.fn.strtrans(file):gsub('%%', '%%%%') .. MORE_BELOW
  end
end

--- Only the keys that work where the cursor is: in the source, `o` or `d` would edit it.
local function hints(preview)
  local stepper, win = preview.stepper, vim.api.nvim_get_current_win()
  local found = { { ']] [[', 'step' } }
  if win ~= preview.win and win ~= preview.caption_win then
    return { caption.stepping_hint(stepper), { preview.below and 'CTRL-W j' or 'CTRL-W l', 'more keys' } }
  elseif stepper:runs() then
    vim.list_extend(found, {
      { 'o', 'over' },
      { 'c', 'to cursor' },
      { 'd', stepper.skip_dull and 'dull: skipped' or 'dull: shown' },
      { 's', 'runs: ' .. (stepper:on_show().strategy or 'source') },
      { 'g?', 'more' },
    })
  else
    vim.list_extend(found, { { 'Tab', 'view' }, { 'K', 'explain' }, { 'q', 'close' }, { 'g?', 'more' } })
  end
  return found
end

--- The rows of a view's tallest step so far. The code keeps those, so that windows do not jump from step to step.
local function tallest(preview)
  local subject = preview.stepper.source .. preview.stepper:on_show().view.name
  if not preview.tallest or preview.tallest.subject ~= subject then
    preview.tallest = { subject = subject, rows = FEWEST_CODE_ROWS }
  end
  preview.tallest.rows = math.max(preview.tallest.rows, scrolling.rows_needed(preview.win))
  return preview.tallest.rows
end

--- Beside the source, the caption takes what the code does not need, and so is near it.
local function rows_to_spare(preview)
  if preview.below or not preview.drawn then
    return 0
  end
  return vim.fn.winheight(preview.win) + vim.fn.winheight(preview.caption_win) - tallest(preview)
end

local function as_status_line(chunks)
  return vim.iter(chunks):fold('', function(line, chunk)
    return ('%s%%#%s#%s'):format(line, chunk[2] or 'Normal', (chunk[1]:gsub('%%', '%%%%')))
  end) .. '%#Normal#'
end

function M.draw_caption(preview)
  local stepper, width = preview.stepper, prose.width(preview.caption_win)
  local rows = vim.list_extend(caption.title(stepper, width), caption.explanation(stepper, width))
  local keys = caption.keys(hints(preview), width)
  -- The status line would be a blank row, so it takes the last row of keys.
  local has_status_line = vim.o.laststatus == 1 or vim.o.laststatus == 2
  vim.wo[preview.caption_win][0].statusline = has_status_line and as_status_line(table.remove(keys)) or ' '
  -- In a low window the explanation gives way, so that the title and the keys stay.
  local room = math.max(math.floor(vim.o.lines / 2) - #keys, 1)
  if #rows > room then
    rows = vim.list_slice(rows, 1, room)
  end
  while not preview.below and #rows + #keys < math.min(STEADY_CAPTION_ROWS, vim.o.lines / 4) do
    table.insert(rows, {})
  end
  vim.list_extend(rows, keys)
  set_lines(preview.caption_buf, vim.tbl_map(function(row)
    return vim.iter(row):fold('', function(line, chunk)
      return line .. chunk[1]
    end)
  end, rows))
  for index, row in ipairs(rows) do
    local column = 0
    for _, chunk in ipairs(row) do
      ranges.paint(preview.caption_buf, namespace, { index - 1, column, index - 1, column + #chunk[1] }, chunk[2])
      column = column + #chunk[1]
    end
  end
  local height = math.max(scrolling.rows_of(preview.caption_win), rows_to_spare(preview))
  local shared = preview.shared
  local is_as_we_left_it = shared and shared.rows == vim.fn.winheight(shared.win)
  vim.api.nvim_win_set_height(preview.caption_win, height)
  if is_as_we_left_it then
    shared.rows = vim.fn.winheight(shared.win) -- A taller caption may take rows from the source too.
  end
  scrolling.fill(preview.caption_win)
end

local function draw_code(preview, answer, previous)
  -- The same page again keeps the folds that the user has opened.
  if answer.text == previous.text and vim.deep_equal(answer.folds, previous.folds) then
    vim.api.nvim_buf_clear_namespace(preview.buf, namespace, 0, -1)
  else
    local view = preview.stepper:on_show().view
    colours.colour_preview(preview.buf, view.kind == 'strategy')
    vim.api.nvim_win_call(preview.win, function()
      local place = vim.fn.winsaveview()
      set_lines(preview.buf, vim.split((answer.text or ''):gsub('\r?\n$', ''), '\r?\n'))
      folds.apply(answer)
      vim.fn.winrestview(place)
    end)
  end
  -- A long text has tens of thousands of generated parts, so they are dimmed as they come into sight.
  local dim = ranges.painter(preview.buf, namespace, answer.generated or {}, 'LanthornGenerated', 200)
  vim.api.nvim_set_decoration_provider(namespace, {
    on_win = function(_, _, buf, top, bottom)
      if buf == preview.buf then
        dim(top, bottom)
      end
      return false
    end,
  })
end

function M.unmark(buf)
  if vim.api.nvim_buf_is_valid(buf) then
    vim.api.nvim_buf_clear_namespace(buf, marks, 0, -1)
  end
end

--- Marks the step's change on both sides, or else dims a page that is out of date.
local function draw_marks(preview)
  local stepper, answer = preview.stepper, preview.stepper.answer
  M.unmark(stepper.source)
  M.unmark(preview.buf)
  if stepper:excuse() then
    local last = vim.api.nvim_buf_line_count(preview.buf) - 1
    local all = { 0, 0, last, #vim.api.nvim_buf_get_lines(preview.buf, last, -1, true)[1] }
    ranges.paint(preview.buf, marks, all, 'LanthornStale', 300)
  elseif answer and not answer.isResult then
    ranges.paint_code(preview.buf, marks, answer.changed, 'LanthornChanged', 210)
    ranges.paint_code(stepper.source, marks, answer.replaced, 'LanthornReplaced', 210)
  end
end

--- Shows all of the cursor's function, if it fits. The split has just taken rows from the source, or made it wrap.
local function show_function(stepper)
  local win, found = anchors.window(stepper.source), stepper.answer['function']
  local flat = found and ranges.flat(found.source)
  if win and flat and not stepper.pushed_to and scrolling.rows_of(win, flat[1], flat[3]) <= vim.fn.winheight(win) then
    scrolling.reveal(win, flat)
  end
end

local function is_in_function(answer, line)
  local within = answer['function'] and answer['function'].source
  return within and within.start.line <= line and line <= within['end'].line
end

--- Whether the step shows the counterpart of the cursor's function.
local function reveals_function(answer)
  for number, line in ranges.each(answer.mappings) do
    if number % 2 == 0 and line == answer.reveal[1] and is_in_function(answer, answer.mappings[number * 4 - 7]) then
      return true
    end
  end
end

--- Undoes a step's scrolling of the source, as far as it has moved the cursor.
local function return_cursor(stepper)
  local win, cursor = anchors.window(stepper.source), stepper:cursor()
  if win and stepper.pushed_to then
    vim.api.nvim_win_set_cursor(win, { cursor.line + 1, cursor.character })
    stepper.pushed_to = nil
  end
end

--- Shows what a step replaced, staying with the cursor's function if the step is about that.
local function scroll_source(stepper)
  local win, answer, own = anchors.window(stepper.source), stepper.answer, {}
  if not win then
    return
  end
  local cursor, replaced = stepper:cursor(), not answer.isResult and answer.replaced or {}
  for number, line in ranges.each(replaced) do
    vim.list_extend(own, is_in_function(answer, line) and ranges.get(replaced, number) or {})
  end
  local stays = own[1] or not replaced[1] or not stepper:runs() and reveals_function(answer)
  if stays then
    return_cursor(stepper)
  end
  scrolling.reveal(win, stays and own or replaced)
  stepper.pushed_to = not vim.deep_equal(anchors.cursor(win), cursor) and anchors.cursor(win) or nil
end

--- Under the source, the source keeps the rows that it fills, up to two fifths, and the preview gets the rest.
local function share_rows(preview)
  local above = vim.fn.bufwinid(preview.stepper.source)
  if above == -1 or vim.fn.win_screenpos(above)[1] >= vim.fn.win_screenpos(preview.win)[1] then
    return
  end
  local shared = preview.shared or {}
  if shared.win == above and shared.screen == vim.o.lines and shared.rows ~= vim.fn.winheight(above) then
    return -- The user has resized it.
  end
  local total = vim.fn.winheight(above) + vim.fn.winheight(preview.win)
  local source, code = scrolling.rows_needed(above), tallest(preview)
  local rows = math.min(source, math.max(total - code, math.floor(total * 2 / 5)))
  if source + code < total then
    rows = math.max(source, math.min(vim.fn.winheight(above), total - code))
  end
  local bar = vim.api.nvim_win_get_height(above) - vim.fn.winheight(above)
  vim.api.nvim_win_set_height(above, rows + bar)
  preview.shared = { win = above, screen = vim.o.lines, rows = vim.fn.winheight(above) }
  scrolling.fill(above)
end

local function function_name(answer)
  return answer['function'] and answer['function'].name
end

--- `reason` is the stepper's reason to scroll.
function M.draw(preview, reason)
  local stepper, previous = preview.stepper, preview.drawn or {}
  local answer, is_new = stepper.answer or {}, stepper.answer ~= preview.drawn
  if is_new then
    preview.drawn = stepper.answer
    draw_code(preview, answer, previous)
  end
  if is_new or stepper:excuse() then
    draw_marks(preview)
  end
  draw_bars(preview)
  M.draw_caption(preview)
  if preview.below and stepper.answer and (is_new or reason) then
    share_rows(preview)
  end
  if reason and stepper.answer and (reason ~= 'cursor' or function_name(answer) ~= function_name(previous)) then
    scrolling.reveal(preview.win, answer.reveal)
  end
  scrolling.fill(preview.win)
  if stepper.answer and not stepper.problem and not stepper.awaited then
    if reason == 'step' then
      scroll_source(stepper)
    elseif reason == 'view' then
      return_cursor(stepper)
    end
    if reason and reason ~= 'cursor' and not (reason == 'step' and stepper:runs()) then
      show_function(stepper)
    end
  end
end

return M
