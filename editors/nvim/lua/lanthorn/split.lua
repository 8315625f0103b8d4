-- The live split: its windows, keys and lifetime. Each source buffer has at most one.
local expansion = require('lanthorn.expansion')
local link = require('lanthorn.link')
local page = require('lanthorn.page')
local server = require('lanthorn.server')

local M = {}

local previews = {}

local function owner(buf)
  return vim.iter(vim.tbl_values(previews)):find(function(preview)
    return buf == preview.buf or buf == preview.caption_buf
  end)
end

function M.source_of_current_buffer()
  local buf = vim.api.nvim_get_current_buf()
  return owner(buf) and owner(buf).source or buf
end

local function forget(preview)
  if previews[preview.source] == preview then
    previews[preview.source] = nil
    expansion.stop(preview)
    link.clear(preview)
  end
end

local function close(preview)
  forget(preview)
  for _, buf in ipairs({ preview.caption_buf, preview.buf }) do
    if vim.api.nvim_buf_is_valid(buf) then
      vim.api.nvim_buf_delete(buf, { force = true })
    end
  end
end

local function on_answer(preview, err, answer)
  if err then
    -- Another view's text would pass for this one's.
    if preview.answer and preview.answer.view ~= preview.view then
      preview.answer = nil
    end
    preview.notice = expansion.notice(err, preview.answer ~= nil)
  else
    preview.answer, preview.notice = answer, nil
    preview.step = math.min(preview.step, #answer.steps)
  end
  page.draw(preview)
  link.show(preview, vim.api.nvim_get_current_buf() == preview.source)
end

local function set_view(preview, index)
  preview.view, preview.step = expansion.VIEWS[(index - 1) % #expansion.VIEWS + 1], 0
  preview.ask()
end

function M.click(index)
  set_view(owner(vim.api.nvim_win_get_buf(vim.fn.getmousepos().winid)), index)
end

local function next_view(preview, by)
  set_view(preview, vim.fn.index(expansion.VIEWS, preview.view) + 1 + by)
end

--- Step 0 is the result, which lies between the last step and the first.
local function next_step(preview, by)
  if preview.answer then
    preview.step = (preview.step + by * vim.v.count1) % (#preview.answer.steps + 1)
    page.draw(preview)
    link.reveal(preview.win, preview.page.changed or {})
    link.clear(preview)
  end
end

local function explain(preview)
  local note = link.narrowest(preview.page and preview.page.notes or {}, 'range', expansion.cursor(preview.win))[1]
  if note then
    vim.lsp.util.open_floating_preview(vim.split(note.text, '\n'), '', { border = 'rounded', max_width = 60 })
  else
    server.notify('there is no generated name under the cursor.')
  end
end

local function go_to_source(preview)
  local _, _, ranges = link.counterparts(preview)
  local win = vim.fn.bufwinid(preview.source)
  if win == -1 then
    win = vim.api.nvim_open_win(preview.source, false, { split = 'left', win = -1 })
  end
  vim.api.nvim_set_current_win(win)
  if ranges[1] then
    link.move_cursor(win, ranges[1].start)
  end
end

local KEYS = {
  [']]'] = { 'Next step', next_step, 1 },
  ['[['] = { 'Previous step', next_step, -1 },
  ['<Tab>'] = { 'Next view', next_view, 1 },
  ['<S-Tab>'] = { 'Previous view', next_view, -1 },
  ['K'] = { 'Explain the generated name', explain },
  ['<CR>'] = { 'Go to the source', go_to_source },
  ['q'] = { 'Close the preview', close },
}

local function open_window(preview, kind, placement)
  local buf = vim.api.nvim_create_buf(false, true)
  local file = vim.fs.basename(vim.api.nvim_buf_get_name(preview.source))
  vim.api.nvim_buf_set_name(buf, ('lanthorn://%d/%s/%s'):format(preview.source, kind, file))
  vim.bo[buf].bufhidden, vim.bo[buf].modifiable, vim.bo[buf].undolevels = 'wipe', false, -1
  local win = vim.api.nvim_open_win(buf, false, placement)
  vim.api.nvim_win_call(win, function()
    vim.cmd('setlocal wrap linebreak winfixbuf nonumber norelativenumber nolist nospell nofoldenable signcolumn=no')
  end)
  for key, entry in pairs(KEYS) do
    vim.keymap.set('n', key, function()
      entry[2](preview, entry[3])
    end, { buffer = buf, nowait = true, desc = entry[1] })
  end
  return buf, win
end

local function open_windows(preview, below)
  preview.buf, preview.win = open_window(preview, 'preview', { split = below and 'below' or 'right', win = 0 })
  preview.caption_buf, preview.caption_win =
    open_window(preview, 'caption', { split = 'below', win = preview.win, height = 4 })
  vim.bo[preview.buf].filetype = 'lanthorn-preview'
  if not require('lanthorn.colours').start_tree_sitter(preview.buf) then
    vim.bo[preview.buf].syntax = 'lanthorn'
  end
  local code, caption = vim.wo[preview.win][0], vim.wo[preview.caption_win][0]
  code.breakindent, code.breakindentopt, code.statusline = true, 'shift:4', ' Preview of %t'
  caption.winfixheight, caption.cursorline, caption.winbar, caption.statusline = true, false, '', ' '
  caption.fillchars = 'eob: '
end

local function watch(preview)
  local function on(events, buf, callback)
    vim.api.nvim_create_autocmd(events, { group = preview.group, buffer = buf, callback = callback })
  end
  local function close_soon()
    forget(preview)
    vim.schedule_wrap(close)(preview)
  end
  on({ 'CursorMoved', 'CursorMovedI', 'WinEnter' }, nil, function()
    link.show(preview, true)
  end)
  on('WinClosed', nil, function(event)
    if vim.list_contains({ preview.win, preview.caption_win }, tonumber(event.match)) then
      close_soon()
    end
  end)
  on({ 'BufDelete', 'BufWipeout' }, preview.source, close_soon)
  -- So that :q in the last source window leaves Neovim, as it would without the split.
  on('QuitPre', preview.source, function()
    if #vim.fn.win_findbuf(preview.source) == 1 then
      close(preview)
    end
  end)
end

function M.open(source, options)
  if options.view and not vim.list_contains(expansion.VIEWS, options.view) then
    local views = table.concat(expansion.VIEWS, ', ')
    return server.notify(('there is no view `%s`. Choose from %s.'):format(options.view, views), vim.log.levels.WARN)
  end
  local preview = previews[source]
  local in_source = vim.api.nvim_get_current_buf() == source
  if preview and in_source and vim.fn.bufwinid(preview.buf) == -1 then
    close(preview) -- It is on another tab page.
    preview = nil
  end
  if not preview then
    preview = { source = source, view = expansion.VIEWS[1] }
    open_windows(preview, options.below)
    preview.group = vim.api.nvim_create_augroup('lanthorn.split.' .. source, {})
    previews[source] = preview
    watch(preview)
  end
  if in_source or options.whole then
    expansion.release(source, preview.anchor)
    preview.anchor = not options.whole and expansion.anchor(source, expansion.cursor(0)) or nil
    preview.on_keyword = false
  end
  preview.view, preview.step = options.view or preview.view, 0
  page.draw(preview)
  if preview.ask then
    preview.ask()
  else
    preview.ask = expansion.follow(preview, function(err, answer)
      on_answer(preview, err, answer)
    end)
  end
end

return M
