-- Drawing the split: the bar of views, the code with its marks and folds, and the caption under it.
local Stepper = require('lanthorn.stepper')
local caption = require('lanthorn.caption')
local colours = require('lanthorn.colours')
local prose = require('lanthorn.prose')
local ranges = require('lanthorn.ranges')

local M = {}

local namespace = vim.api.nvim_create_namespace('lanthorn.page')
local STEADY_CAPTION_ROWS = 6 -- Beside the source there is room to keep most steps from resizing it.
local FEWEST_CODE_ROWS = 10
local CONTEXT_ROWS = 3
local FEW_ROWS = 30 -- On a lower screen, the two bars share a row.
local MORE_BELOW = " %=%{line('w$') < line('$') ? '↓ ' .. (line('$') - line('w$')) .. ' more ' : ''}"

local function set_lines(buf, lines)
  vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  if not vim.deep_equal(lines, vim.api.nvim_buf_get_lines(buf, 0, -1, false)) then
    vim.bo[buf].modifiable = true
    vim.api.nvim_buf_set_lines(buf, 0, -1, false, lines)
    vim.bo[buf].modifiable = false
  end
end

local function rows_of(win, first, last)
  return vim.api.nvim_win_text_height(win, { start_row = first, end_row = last }).all
end

--- The rows that a window's whole text takes, or at least more than any screen has.
local function rows_needed(win)
  return rows_of(win, 0, math.min(vim.fn.line('$', win), 2000) - 1)
end

--- A window that has grown would otherwise stay scrolled, above blank rows.
local function show_all_if_it_fits(win)
  if rows_needed(win) <= vim.fn.winheight(win) then
    vim.api.nvim_win_call(win, function()
      vim.fn.winrestview({ topline = 1 })
    end)
  end
end

local function view_bar(preview)
  local function tab(index, label)
    local group = label == preview.stepper.view and 'TabLineSel' or 'TabLine'
    return ("%%#%s#%%%d@v:lua.require'lanthorn.split'.click@ %s %%X"):format(group, index, label)
  end
  local views, bar = Stepper.VIEWS, ''
  if #table.concat(views, '  ') + 2 > vim.api.nvim_win_get_width(preview.win) then
    local at = vim.fn.index(views, preview.stepper.view) + 1
    return tab((at - 2) % #views + 1, '‹') .. tab(at, views[at]) .. tab(at % #views + 1, '›') .. '%#TabLineFill#'
  end
  for index, view in ipairs(views) do
    bar = bar .. tab(index, view)
  end
  return bar .. '%#TabLineFill#'
end

local function draw_bars(preview)
  local options, file = vim.wo[preview.win][0], vim.fs.basename(vim.api.nvim_buf_get_name(preview.stepper.source))
  if preview.below and vim.o.lines < FEW_ROWS and vim.o.laststatus ~= 3 then
    options.winbar, options.statusline = '', view_bar(preview) .. MORE_BELOW
  else
    options.winbar = view_bar(preview)
    options.statusline = ' Preview of %<' .. vim.fn.strtrans(file):gsub('%%', '%%%%') .. MORE_BELOW
  end
end

--- Only the keys that work where the cursor is: in the source, `o` or `d` would edit it.
local function hints(preview)
  local stepper, win = preview.stepper, vim.api.nvim_get_current_win()
  local found = caption.moves(stepper)
  if win ~= preview.win and win ~= preview.caption_win then
    table.insert(found, { preview.below and 'CTRL-W j' or 'CTRL-W l', 'more keys' })
  elseif stepper:runs() then
    vim.list_extend(found, {
      { 'o', 'over' },
      { 'c', 'to cursor' },
      { '< >', 'start, end' },
      { 'd', stepper.skip_dull and 'dull: skipped' or 'dull: shown' },
      { 's', 'runs: ' .. (stepper.strategy or 'source') },
      { 'g?', 'more' },
    })
  else
    vim.list_extend(found, { { 'Tab', 'view' }, { 'K', 'explain' }, { 'q', 'close' }, { 'g?', 'more' } })
  end
  return found
end

--- Beside the source, the code keeps the rows of its tallest step so far. The caption is then near it, and steady.
local function rows_to_spare(preview)
  local subject = preview.stepper.source .. preview.stepper.view
  if preview.below or not preview.drawn then
    return 0
  elseif not preview.tallest or preview.tallest.subject ~= subject then
    preview.tallest = { subject = subject, rows = FEWEST_CODE_ROWS }
  end
  if preview.drawn.view == preview.stepper.view then
    preview.tallest.rows = math.max(preview.tallest.rows, rows_needed(preview.win))
  end
  return vim.fn.winheight(preview.win) + vim.fn.winheight(preview.caption_win) - preview.tallest.rows
end

function M.draw_caption(preview)
  local width = prose.width(preview.caption_win)
  local rows, keys = caption.about(preview.stepper, width), caption.keys(hints(preview), width)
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
  vim.api.nvim_win_set_height(preview.caption_win, math.max(rows_of(preview.caption_win), rows_to_spare(preview)))
  show_all_if_it_fits(preview.caption_win)
end

function M.fold_text()
  local indent = vim.fn.getline(vim.v.foldstart):match('^%s*')
  return { { indent .. (vim.b.lanthorn_folds[tostring(vim.v.foldstart)] or '…'), 'LanthornFold' } }
end

local function draw_code(preview, answer)
  colours.colour_preview(preview.buf, answer.view ~= 'lambda' and answer.view ~= 'evaluation')
  local texts, folds = vim.empty_dict(), answer.folds or {}
  vim.api.nvim_win_call(preview.win, function()
    local view = vim.fn.winsaveview()
    set_lines(preview.buf, vim.split((answer.text or ''):gsub('\r?\n$', ''), '\r?\n'))
    vim.cmd('normal! zE')
    for number, line, _, end_line in ranges.each(folds.ranges) do
      texts[tostring(line + 1)] = folds.texts[number]
      vim.cmd.fold({ range = { line + 1, end_line + 1 } })
    end
    vim.fn.winrestview(view)
  end)
  vim.b[preview.buf].lanthorn_folds = texts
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
  ranges.paint_code(preview.buf, namespace, answer.changed, 'LanthornChanged', 210)
end

function M.unmark(source)
  if vim.api.nvim_buf_is_valid(source) then
    vim.api.nvim_buf_clear_namespace(source, namespace, 0, -1)
  end
end

--- Scrolls so that as much of some ranges as fits is in sight, from the first on, with a little above it.
--- The cursor moves only if it would leave the window.
local function reveal(win, flat)
  if win == -1 or not flat[1] then
    return
  end
  vim.api.nvim_win_call(win, function()
    local count, height = vim.fn.line('$'), vim.fn.winheight(0)
    local first, last = math.min(flat[1] + 1, count), math.min(flat[#flat - 1] + 1, count)
    if first >= vim.fn.line('w0') and last <= vim.fn.line('w$') then
      return
    end
    local top, shown = first, rows_of(win, first - 1, math.min(last, first + 20 * height) - 1)
    local spare = math.min(math.max(height - shown, math.floor(height / 8)), CONTEXT_ROWS)
    spare = math.max(spare, height - rows_of(win, first - 1, math.min(count, first + 20 * height) - 1))
    while top > 1 and rows_of(win, top - 2, first - 1) - rows_of(win, first - 1, first - 1) <= spare do
      top = top - 1
    end
    local cursor = vim.fn.line('.')
    local stays = cursor >= top and cursor < top + 20 * height and rows_of(win, top - 1, cursor - 1) <= height
    if not stays then
      vim.api.nvim_win_set_cursor(win, { first, flat[2] })
    end
    vim.fn.winrestview({ topline = top })
  end)
end

--- Under the source, the source keeps the rows that it fills, up to a half, and the preview gets the rest.
local function share_rows(preview)
  local above = vim.fn.bufwinid(preview.stepper.source)
  if above == -1 or vim.fn.win_screenpos(above)[1] >= vim.fn.win_screenpos(preview.win)[1] then
    return
  end
  local shared = preview.shared or {}
  if shared.win == above and shared.screen == vim.o.lines and shared.rows ~= vim.api.nvim_win_get_height(above) then
    return -- The user has resized it.
  end
  local total = vim.fn.winheight(above) + vim.fn.winheight(preview.win)
  local source, code = rows_needed(above), rows_needed(preview.win)
  local rows = math.min(source, math.max(total - code, math.floor(total / 2)))
  if source + code < total then
    rows = math.max(source, math.min(vim.fn.winheight(above), total - code))
  end
  local bar = vim.api.nvim_win_get_height(above) - vim.fn.winheight(above)
  vim.api.nvim_win_set_height(above, rows + bar)
  preview.shared = { win = above, screen = vim.o.lines, rows = vim.api.nvim_win_get_height(above) }
  show_all_if_it_fits(above)
end

function M.draw(preview, moved)
  local stepper = preview.stepper
  local answer, is_new = stepper.answer or {}, stepper.answer ~= preview.drawn
  if is_new then
    preview.drawn = stepper.answer
    draw_code(preview, answer)
  end
  if is_new or stepper.notice then
    M.unmark(stepper.source)
    ranges.paint_code(stepper.source, namespace, not stepper.notice and answer.replaced or {}, 'LanthornReplaced', 210)
  end
  draw_bars(preview)
  M.draw_caption(preview)
  if preview.below and is_new then
    share_rows(preview)
  end
  show_all_if_it_fits(preview.win)
  if moved and stepper.answer then
    reveal(preview.win, answer.changed[1] and answer.changed or { 0, 0, 0, 0 })
    if moved == 'step' then -- Opening a view does not scroll the text being edited.
      reveal(vim.fn.bufwinid(stepper.source), answer.replaced)
    end
  end
end

return M
