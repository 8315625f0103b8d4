-- Sentences in places where Neovim would cut them off, or break them inside words.
local M = {}

local NARROWEST = 20

--- The lines of a text, broken at spaces to fit a width. A longer word gets a line of its own.
function M.wrap(text, width)
  local lines = {}
  for paragraph in text:gmatch('[^\r\n]+') do
    local line
    for word in paragraph:gmatch('[^ ]+') do
      if line and vim.api.nvim_strwidth(line .. ' ' .. word) > width then
        table.insert(lines, line)
        line = nil
      end
      line = line and line .. ' ' .. word or word
    end
    table.insert(lines, line)
  end
  return lines
end

--- The columns that chunks of { text, highlight group } take.
function M.columns(chunks)
  return vim.iter(chunks):fold(0, function(sum, chunk)
    return sum + vim.api.nvim_strwidth(chunk[1])
  end)
end

--- Like wrap, for chunks. Gives rows of chunks.
function M.wrap_chunks(chunks, width)
  local text, groups, rows, at = '', {}, {}, 1
  for _, chunk in ipairs(chunks) do
    for _ in chunk[1]:gmatch('[^ \r\n]') do
      table.insert(groups, chunk[2] or false)
    end
    text = text .. chunk[1]
  end
  for index, line in ipairs(M.wrap(text, width)) do
    local row = {}
    for byte in line:gmatch('.') do
      local group = (byte ~= ' ' or groups[at - 1] == groups[at]) and groups[at] or nil
      if row[1] and row[#row][2] == group then
        row[#row][1] = row[#row][1] .. byte
      else
        table.insert(row, { byte, group })
      end
      at = byte == ' ' and at or at + 1
    end
    rows[index] = row
  end
  return rows
end

--- The columns that a window has for text.
function M.width(win)
  local info = vim.fn.getwininfo(win)[1]
  return info and info.width - info.textoff or vim.o.columns
end

--- The columns to lay text out in, beside a margin. In a sliver of a window, text overflows instead.
function M.room(win, margin)
  return math.max(M.width(win) - margin, NARROWEST)
end

--- Shows lines at the cursor until it moves. Neovim's own popup would cut them to the height of the window.
function M.float(lines)
  local buf, width = vim.api.nvim_create_buf(false, true), 1
  vim.api.nvim_buf_set_lines(buf, 0, -1, false, lines)
  vim.bo[buf].bufhidden = 'wipe'
  for _, line in ipairs(lines) do
    width = math.max(width, vim.api.nvim_strwidth(line))
  end
  local place = { relative = 'cursor', row = 1, col = 0, width = width, height = math.max(#lines, 1) }
  local look = { style = 'minimal', border = 'rounded', focusable = false }
  local win = vim.api.nvim_open_win(buf, false, vim.tbl_extend('error', place, look))
  vim.b.lsp_floating_preview = win -- Then the next popup takes its place, as with Neovim's own.
  local opened_at = vim.api.nvim_win_get_cursor(0)
  vim.api.nvim_create_autocmd({ 'CursorMoved', 'BufLeave', 'BufWipeout' }, {
    buffer = 0,
    callback = function(event)
      if event.event ~= 'CursorMoved' or not vim.deep_equal(opened_at, vim.api.nvim_win_get_cursor(0)) then
        pcall(vim.api.nvim_win_close, win, true)
        return true
      end
    end,
  })
end

return M
