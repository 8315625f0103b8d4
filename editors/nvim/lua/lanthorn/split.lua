-- The live split: its windows, keys and lifetime. There is one, and it follows the active Lanthorn file.
local Stepper = require('lanthorn.stepper')
local anchors = require('lanthorn.anchors')
local controls = require('lanthorn.controls')
local link = require('lanthorn.link')
local page = require('lanthorn.page')
local prose = require('lanthorn.prose')
local ranges = require('lanthorn.ranges')
local server = require('lanthorn.server')

local M = {}

local ROOM_FOR_TWO = 120 -- In fewer columns, code side by side would wrap on most lines.

local preview

function M.stepper_of(buf)
  local is_part = preview and vim.list_contains({ preview.stepper.source, preview.buf, preview.caption_buf }, buf)
  return is_part and preview.stepper or nil
end

function M.source_of_current_buffer()
  local buf = vim.api.nvim_get_current_buf()
  return M.stepper_of(buf) and preview.stepper.source or buf
end

local function leave_source(shown)
  shown.stepper:pause()
  link.clear(shown)
  page.unmark(shown.stepper.source)
end

--- Ends all but the windows. Returns a function that closes those.
local function forget()
  local shown = preview
  preview = nil
  vim.api.nvim_del_augroup_by_name('lanthorn.split')
  leave_source(shown)
  for _, stepper in pairs(shown.steppers) do
    stepper:stop()
  end
  controls.update_source_keys(shown.stepper.source)
  return function()
    for _, buf in ipairs({ shown.caption_buf, shown.buf }) do
      if vim.api.nvim_buf_is_valid(buf) then
        vim.api.nvim_buf_delete(buf, { force = true })
      end
    end
  end
end

function M.close()
  forget()()
end

local function width()
  return prose.room(preview.win, 1)
end

local function on_change(reason)
  local is_new = preview.stepper.answer ~= preview.drawn
  page.draw(preview, reason)
  if reason and reason ~= 'cursor' then
    link.rest(preview)
  elseif is_new or preview.stepper:excuse() then
    link.show(preview, vim.api.nvim_get_current_buf() == preview.stepper.source)
  end
end

--- Turns the split to a buffer, in a view. Each buffer keeps its own letrec and step.
local function turn_to(source, view)
  local previous = preview.stepper
  local stepper = preview.steppers[source] or Stepper.new(source, view, width, on_change)
  if previous then
    leave_source(preview)
  end
  if stepper.view.name ~= view.name then
    stepper:set_view(view)
  end
  preview.stepper, preview.steppers[source] = stepper, stepper
  controls.update_source_keys(previous and previous.source or source)
  controls.update_source_keys(source)
end

local function refresh()
  preview.stepper:start()
  page.draw(preview)
end

local function set_view(view)
  preview.stepper:set_view(view)
  refresh()
end

function M.click(index)
  set_view(server.views(preview.stepper.source)[index] or preview.stepper.view)
end

local function next_view(by)
  set_view(server.view_after(preview.stepper.source, preview.stepper.view, by))
end

local function explain()
  local notes = preview.drawn and preview.drawn.notes or { ranges = {} }
  local number = ranges.narrowest(notes.ranges, anchors.cursor(preview.win))[1]
  if number then
    prose.float(prose.wrap(notes.texts[notes.which[number] + 1], math.min(vim.o.columns - 4, 60)))
  else
    server.notify('there is no generated name under the cursor.')
  end
end

local function go_to_source()
  local _, found = link.counterparts(preview)
  local source = preview.stepper.source
  local win = vim.fn.bufwinid(source)
  if win == -1 then
    win = vim.api.nvim_open_win(source, false, { split = 'left', win = -1 })
  end
  vim.api.nvim_set_current_win(win)
  if found[1] then
    link.move_cursor(win, found[1], found[2])
  end
end

local keys = vim.tbl_map(function(control)
  return { key = control.key, does = control.does, control = control, action = function()
    controls.perform(preview.stepper, control, vim.v.count)
  end }
end, controls.CONTROLS)

local function list_keys()
  local lines = {}
  for _, entry in ipairs(keys) do
    if not entry.control or controls.applies(entry.control, preview.stepper.view) then
      table.insert(lines, ('%-8s%s'):format(entry.key, entry.does))
    end
  end
  prose.float(vim.list_extend(lines, { 'zo, zc  Open or close a fold' }))
end

vim.list_extend(keys, {
  { key = '<Tab>', does = 'Next view', action = next_view, argument = 1 },
  { key = '<S-Tab>', does = 'Previous view', action = next_view, argument = -1 },
  { key = 'K', does = 'Explain the generated name', action = explain },
  { key = '<CR>', does = 'Go to the source', action = go_to_source },
  { key = 'g?', does = 'List the keys', action = list_keys },
})

local function open_window(kind, placement)
  local buf = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buf, ('lanthorn://%d/%s/'):format(buf, kind))
  vim.bo[buf].bufhidden, vim.bo[buf].modifiable, vim.bo[buf].undolevels = 'wipe', false, -1
  local win = vim.api.nvim_open_win(buf, false, placement)
  vim.api.nvim_win_call(win, function()
    vim.cmd('setlocal wrap linebreak winfixbuf nonumber norelativenumber nolist nospell nodiff noscrollbind')
    vim.cmd('setlocal signcolumn=no foldcolumn=0 colorcolumn= statuscolumn= scrolloff=0 foldmethod=manual')
  end)
  vim.wo[win][0].fillchars = 'eob: ,fold: '
  for _, entry in ipairs(keys) do
    vim.keymap.set('n', entry.key, function()
      pcall(vim.api.nvim_win_close, vim.b.lsp_floating_preview or -1, true)
      entry.action(entry.argument)
    end, { buffer = buf, nowait = true, desc = entry.does })
  end
  return buf, win
end

local function open_windows()
  preview.buf, preview.win = open_window('preview', { split = preview.below and 'below' or 'right', win = 0 })
  preview.caption_buf, preview.caption_win = open_window('caption', { split = 'below', win = preview.win, height = 2 })
  local code, caption = vim.wo[preview.win][0], vim.wo[preview.caption_win][0]
  code.breakindent, code.breakindentopt, code.winhighlight = true, 'shift:4', 'Folded:Normal'
  code.foldenable, code.foldminlines, code.foldlevel = true, 0, 0
  code.foldtext = "v:lua.require'lanthorn.folds'.text()"
  caption.winfixheight, caption.cursorline, caption.winbar = true, false, ''
  caption.winhighlight = 'StatusLine:Normal,StatusLineNC:Normal'
  vim.bo[preview.buf].filetype = 'lanthorn-preview'
end

local function in_sight()
  return vim.api.nvim_win_get_tabpage(preview.win) == vim.api.nvim_get_current_tabpage()
end

local function follow_active_file()
  local buf = vim.api.nvim_get_current_buf()
  local is_source = vim.bo[buf].filetype == 'lanthorn' and vim.bo[buf].buftype == '' or server.client(buf)
  if preview and is_source and buf ~= preview.stepper.source and in_sight() then
    turn_to(buf, preview.stepper.view)
    refresh()
  end
end

--- Only a moment later is it known whether the buffer is gone, or has just been given a name.
local function after_deletion(buf)
  follow_active_file()
  if not preview or vim.api.nvim_buf_is_loaded(buf) then
    return
  elseif buf == preview.stepper.source then
    M.close()
  elseif preview.steppers[buf] then
    preview.steppers[buf]:stop()
    preview.steppers[buf] = nil
  end
end

local function watch()
  local group = vim.api.nvim_create_augroup('lanthorn.split', {})
  local function on(events, callback)
    vim.api.nvim_create_autocmd(events, { group = group, callback = callback })
  end
  on({ 'CursorMoved', 'CursorMovedI', 'WinEnter' }, function()
    if vim.api.nvim_buf_is_loaded(preview.stepper.source) then
      preview.stepper:follow_cursor()
      link.show(preview, not preview.stepper.busy)
    end
  end)
  on('WinEnter', vim.schedule_wrap(function()
    if preview then
      page.draw_caption(preview)
    end
  end))
  -- Later, as commands pass through buffers on their way.
  on({ 'BufEnter', 'FileType' }, vim.schedule_wrap(follow_active_file))
  on({ 'WinResized', 'VimResized' }, function()
    local size = { width(), vim.fn.winheight(preview.win) + vim.fn.winheight(preview.caption_win) }
    if vim.api.nvim_buf_is_loaded(preview.stepper.source) and not vim.deep_equal(size, preview.size) then
      preview.size = size
      preview.stepper:fit()
      page.draw(preview, 'size')
    end
  end)
  on('WinClosed', function(event)
    if vim.list_contains({ preview.win, preview.caption_win }, tonumber(event.match)) then
      vim.schedule(forget())
    end
  end)
  on({ 'BufDelete', 'BufWipeout' }, function(event)
    if event.buf == preview.buf or event.buf == preview.caption_buf then
      vim.schedule(forget()) -- As by :edit! in one of its windows.
    elseif preview.steppers[event.buf] then
      vim.schedule_wrap(after_deletion)(event.buf)
    end
  end)
  -- So that :q in the last other window does what it would without the split.
  on('QuitPre', function()
    local others = vim.tbl_filter(function(win)
      return win ~= preview.win and win ~= preview.caption_win and vim.fn.win_gettype(win) == ''
    end, vim.api.nvim_tabpage_list_wins(0))
    if in_sight() and vim.deep_equal(others, { vim.api.nvim_get_current_win() }) then
      M.close()
    end
  end)
end

function M.view_names(buf)
  return vim.tbl_map(function(view)
    return view.name
  end, server.views(buf))
end

--- `options` may have a `view`'s name, the `side` to open on, and whether to cover the `whole` program.
function M.open(source, options)
  local views, names = server.views(source), M.view_names(source)
  local view = options.view and views[vim.fn.index(names, options.view) + 1]
  if not views[1] then
    return server.warn(server.TOO_OLD)
  elseif options.view and not view then
    return server.warn(('there is no view `%s`. Choose from %s.'):format(options.view, table.concat(names, ', ')))
  end
  view = view or preview and preview.stepper.view or views[1]
  local in_source = vim.api.nvim_get_current_buf() == source
  if preview and in_source and (not in_sight() or options.side and (options.side == 'below') ~= preview.below) then
    M.close()
  end
  if not preview then
    local side = options.side or vim.api.nvim_win_get_width(0) < ROOM_FOR_TWO and 'below' or 'right'
    preview = { steppers = {}, below = side == 'below' }
    local opened, problem = pcall(open_windows)
    if not opened then
      for _, buf in pairs({ preview.buf, preview.caption_buf }) do
        vim.api.nvim_buf_delete(buf, { force = true })
      end
      preview = nil
      return server.warn('the split did not open: ' .. problem:gsub('.*(E%d+:)', '%1'))
    end
    turn_to(source, view)
    watch()
  elseif preview.stepper.source ~= source then
    turn_to(source, view)
  end
  if in_source or options.whole then
    preview.stepper:aim(not options.whole and anchors.cursor(0) or nil)
  end
  set_view(view)
end

return M
