-- A plugin manager that loads the Neovim plugin by file type reads only this beforehand.
vim.filetype.add({ extension = { lanthorn = 'lanthorn' } })
