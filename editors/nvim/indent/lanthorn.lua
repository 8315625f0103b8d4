if vim.b.did_indent then
  return
end
vim.b.did_indent = 1

local keys = { '!^F', 'o', 'O', '0)' }
for _, keyword in ipairs({ 'in', 'then', 'else' }) do
  table.insert(keys, '0=' .. keyword)
  -- One more character makes it a name, such as `inc`, and the line has to move back.
  for character in ('abcdefghijklmnopqrstuvwxyz0123456789_'):gmatch('.') do
    table.insert(keys, '0=' .. keyword .. character)
  end
end

vim.bo.indentkeys = table.concat(keys, ',')
vim.bo.indentexpr = "v:lua.require'lanthorn.indent'.of_line(v:lnum)"
vim.b.undo_indent = 'setlocal indentexpr< indentkeys<'
