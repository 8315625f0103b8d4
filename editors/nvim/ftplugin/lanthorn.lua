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

vim.b.undo_ftplugin = 'setlocal expandtab< shiftwidth< softtabstop< comments< commentstring<'
  .. ' | unlet! b:match_words'
