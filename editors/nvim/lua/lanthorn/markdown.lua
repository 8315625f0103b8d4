-- Notes in Markdown. The server is started for a file only once it has a `lanthorn` fence.
local M = {}

--- The first and last line of each `lanthorn` fence. The server reads Markdown properly; this need only be near.
local function fences(buf)
  local found, open, lines = {}, nil, vim.api.nvim_buf_get_lines(buf, 0, -1, false)
  for lnum, line in ipairs(lines) do
    local marks, info = line:match('^[%s>*+%d.)-]*([`~][`~][`~]+)%s*(%S*)')
    if marks and not open then
      open = { marks = marks, first = lnum, last = #lines }
      found[#found + 1] = info == 'lanthorn' and open or nil
    elseif marks and info == '' and vim.startswith(marks, open.marks) then
      open.last, open = lnum, nil
    end
  end
  return found
end

local watched = {}

--- Calls `start` as soon as a buffer has a fence.
function M.watch(buf, start)
  local function check()
    local has_one = vim.api.nvim_buf_is_loaded(buf) and vim.bo[buf].filetype == 'markdown' and fences(buf)[1]
    if has_one then
      start(buf)
    end
  end
  vim.schedule(check)
  watched[buf] = watched[buf] or vim.api.nvim_buf_attach(buf, false, {
    on_lines = function(_, _, _, first, _, last)
      if table.concat(vim.api.nvim_buf_get_lines(buf, first, last, false), '\n'):find('[`~]%s*lanthorn') then
        vim.schedule(check)
      end
    end,
    on_reload = vim.schedule_wrap(check),
    on_detach = function()
      watched[buf] = nil
    end,
  })
end

local function has_other_server(buf)
  return vim.iter(vim.lsp.get_clients({ bufnr = buf })):any(function(client)
    return client.name ~= 'lanthorn'
  end)
end

local function hover_in_a_fence()
  local buf, lnum = vim.api.nvim_get_current_buf(), vim.fn.line('.')
  local is_inside = vim.iter(fences(buf)):any(function(fence)
    return fence.first <= lnum and lnum <= fence.last
  end)
  return (is_inside or has_other_server(buf)) and '<Cmd>lua vim.lsp.buf.hover()<CR>' or 'K'
end

local OPTIONS = { 'formatexpr', 'omnifunc', 'tagfunc' }
local before = {}

--- To be called just before the server is attached to a buffer.
function M.remember_settings(buf)
  before[buf] = vim.tbl_map(function(option)
    return vim.bo[buf][option]
  end, OPTIONS)
end

--- Neovim hands `gq`, completion, tags and `K` to any server that attaches. Prose gets them back.
function M.restore_settings(buf)
  if before[buf] and not has_other_server(buf) then
    for index, option in ipairs(OPTIONS) do
      if vim.bo[buf][option]:find('vim.lsp.', 1, true) then
        vim.bo[buf][option] = before[buf][index]
      end
    end
    for _, mapping in ipairs(vim.api.nvim_buf_get_keymap(buf, 'n')) do
      if mapping.lhs == 'K' and mapping.desc == 'vim.lsp.buf.hover()' then
        vim.keymap.set('n', 'K', hover_in_a_fence, { buffer = buf, expr = true, desc = 'Hover in a Lanthorn fence' })
      end
    end
  end
  before[buf] = nil
end

return M
