-- Plugin managers put a clone's root on Neovim's runtime path. The plugin itself is in editors/nvim.
local root = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h')
local folder = root .. '/editors/nvim'

if not vim.g.loaded_lanthorn then
  vim.o.runtimepath = vim.fn.escape(folder, ',') .. ',' .. vim.o.runtimepath
  dofile(folder .. '/ftdetect/lanthorn.lua')
  dofile(folder .. '/plugin/lanthorn.lua')
end
