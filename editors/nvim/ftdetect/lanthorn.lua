vim.filetype.add({ extension = { lanthorn = 'lanthorn' } })
