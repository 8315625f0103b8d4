if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.softtabstop = -1
-- The language has no comments.
vim.bo.comments = ''
vim.bo.commentstring = ''
vim.b.match_words = [[\<let\%(rec\)\?\>:\<in\>,\<if\>:\<then\>:\<else\>]]
-- Beside a preview, lines often wrap.
vim.cmd('setlocal linebreak breakindent breakindentopt=shift:4')

-- Writing will add a missing final newline. Unless the server is told so, formatting adds a blank line.
if vim.bo.fixendofline and not vim.bo.binary and vim.bo.modifiable then
  vim.bo.endofline = true
end

vim.b.undo_ftplugin = 'setlocal expandtab< shiftwidth< softtabstop< comments< commentstring<'
  .. ' linebreak< breakindent< breakindentopt< | unlet! b:match_words'

if require('lanthorn.colours').start_tree_sitter(0) then
  vim.b.undo_ftplugin = vim.b.undo_ftplugin .. ' | call v:lua.vim.treesitter.stop()'
end
