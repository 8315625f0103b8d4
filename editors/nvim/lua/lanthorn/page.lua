-- Drawing the split: the bar of views, the code, and the caption under it.
local expansion = require('lanthorn.expansion')
local link = require('lanthorn.link')

local M = {}

local KEYS = ']] [[ step   Tab view   K explain   Enter source   q close'
local namespace = vim.api.nvim_create_namespace('lanthorn.page')

local function set_lines(buf, lines)
  vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  if not vim.deep_equal(lines, vim.api.nvim_buf_get_lines(buf, 0, -1, false)) then
    vim.bo[buf].modifiable = true
    vim.api.nvim_buf_set_lines(buf, 0, -1, false, lines)
    vim.bo[buf].modifiable = false
  end
end

local function view_bar(preview)
  local bar = ''
  for index, view in ipairs(expansion.VIEWS) do
    local group = view == preview.view and 'TabLineSel' or 'TabLine'
    bar = bar .. ("%%#%s#%%%d@v:lua.require'lanthorn.split'.click@ %s %%X"):format(group, index, view)
  end
  return bar .. '%#TabLineFill#'
end

local function caption(preview)
  if preview.notice then
    return { { preview.notice, 'LanthornNotice' } }
  elseif not preview.answer then
    return { { 'Waiting for the server…', 'LanthornGenerated' } }
  end
  local steps = preview.answer.steps
  local step = steps[preview.step]
  if step then
    local title = ('Step %d of %d: %s'):format(preview.step, #steps, step.rule)
    return { { title, 'LanthornTitle' }, { step.explanation } }
  end
  local count = #steps == 0 and '' or (', after %d %s'):format(#steps, #steps == 1 and 'step' or 'steps')
  return { { 'Result' .. count, 'LanthornTitle' } }
end

function M.fit_caption(preview)
  local height = vim.api.nvim_win_text_height(preview.caption_win, {}).all
  vim.api.nvim_win_set_height(preview.caption_win, math.min(math.max(height, 4), 10))
end

function M.draw(preview)
  local page = preview.answer and (preview.answer.steps[preview.step] or preview.answer)
  if page ~= preview.page then
    preview.page = page
    set_lines(preview.buf, page and vim.split(page.text, '\n', { trimempty = true }) or {})
    link.paint(preview.buf, namespace, page and page.generated or {}, 'LanthornGenerated', 200)
    link.paint(preview.buf, namespace, page and page.changed or {}, 'LanthornChanged', 210)
  end
  vim.wo[preview.win][0].winbar = view_bar(preview)

  local parts = caption(preview)
  table.insert(parts, { KEYS, 'LanthornGenerated' })
  set_lines(preview.caption_buf, vim.tbl_map(function(part)
    return (part[1]:gsub('\n', ' '))
  end, parts))
  for index, part in ipairs(parts) do
    vim.api.nvim_buf_set_extmark(preview.caption_buf, namespace, index - 1, 0, { end_row = index, hl_group = part[2] })
  end
  M.fit_caption(preview)
end

return M
