-- Lets a test drive a headless Neovim: one JSON line of Lua code and arguments in, one of the outcome out.
_G.notified = {}
vim.notify = function(message)
  table.insert(_G.notified, message)
end

-- The menu of code actions or lenses picks the entry that the test has named.
vim.ui.select = function(items, options, on_choice)
  _G.menu = vim.tbl_map(options.format_item, items)
  for index, item in ipairs(items) do
    if _G.menu[index]:lower():find(_G.choice:lower(), 1, true) then
      return on_choice(item, index)
    end
  end
end

local function answer(channel, line)
  local request = vim.json.decode(line)
  local ok, value = pcall(function()
    return assert(loadstring(request.code))(unpack(request.arguments))
  end)
  vim.fn.chansend(channel, vim.json.encode({ ok = ok, value = value }) .. '\n')
end

local unfinished = ''
vim.fn.stdioopen({
  on_stdin = function(channel, lines)
    if #lines == 1 and lines[1] == '' then
      return vim.cmd('qall!')
    end
    lines[1] = unfinished .. lines[1]
    unfinished = table.remove(lines)
    for _, line in ipairs(lines) do
      vim.schedule_wrap(answer)(channel, line)
    end
  end,
})
