-- What both previews share: the lanthorn/expand request, tied to one letrec, and the ranges in its answers.
local server = require('lanthorn.server')

local M = {}

M.VIEWS = { 'passing', 'minimal', 'fixpoint', 'lifted', 'lambda' }

local WHOLE_PROGRAM = { lifted = true, lambda = true }
local anchors = vim.api.nvim_create_namespace('lanthorn.anchors')

--- A position that moves with the text around it.
function M.anchor(buf, position)
  return vim.api.nvim_buf_set_extmark(buf, anchors, position.line, position.character, { strict = false })
end

function M.position(buf, anchor)
  local mark = anchor and vim.api.nvim_buf_get_extmark_by_id(buf, anchors, anchor, {}) or {}
  return mark[1] and { line = mark[1], character = mark[2] }
end

function M.release(buf, anchor)
  if anchor and vim.api.nvim_buf_is_valid(buf) then
    vim.api.nvim_buf_del_extmark(buf, anchors, anchor)
  end
end

function M.cursor(win)
  local row, column = unpack(vim.api.nvim_win_get_cursor(win))
  return { line = row - 1, character = column }
end

function M.before(a, b)
  return a.line < b.line or (a.line == b.line and a.character < b.character)
end

function M.holds(range, position)
  return not M.before(position, range.start) and M.before(position, range['end'])
end

--- Whether an answer is about one letrec, which then starts its `source`.
function M.covers_letrec(buf, answer)
  local start = answer.source.start
  local line = vim.api.nvim_buf_get_lines(buf, start.line, start.line + 1, false)[1] or ''
  return not WHOLE_PROGRAM[answer.view] and line:find('^letrec%f[^%w_]', start.character + 1) ~= nil
end

--- What to tell the user in place of a new text.
function M.notice(err, has_text)
  local message = err.message:gsub('%s+', ' ')
  return has_text and 'Out of date. ' .. message or message
end

--- Follows `preview.view` of the letrec at `preview.anchor` in `preview.source`, until M.stop.
--- Returns a function that asks again.
function M.follow(preview, on_answer)
  local buf = preview.source
  return server.follow(buf, preview.group, 'lanthorn/expand', function()
    return { view = preview.view, position = M.position(buf, preview.anchor) }
  end, function(err, answer)
    -- The anchor starts at the cursor, in text that may soon be deleted. The keyword lasts as long as the group.
    if answer and preview.anchor and not preview.on_keyword and M.covers_letrec(buf, answer) then
      M.release(buf, preview.anchor)
      preview.anchor, preview.on_keyword = M.anchor(buf, answer.source.start), true
    end
    on_answer(err, answer)
  end)
end

function M.stop(preview)
  pcall(vim.api.nvim_del_augroup_by_id, preview.group)
  M.release(preview.source, preview.anchor)
end

return M
