-- Fitting our hovers to a small screen. Neovim draws them, and has no hook for that.
local colours = require('lanthorn.colours')

local M = {}

local SHARE_OF_SCREEN = 0.6

local function drop_blank_lines(buf)
  vim.bo[buf].modifiable = true
  for lnum = vim.api.nvim_buf_line_count(buf), 1, -1 do
    if vim.fn.getbufoneline(buf, lnum) == '' then
      vim.api.nvim_buf_set_lines(buf, lnum - 1, lnum, true, {})
    end
  end
  vim.bo[buf].modifiable = false
end

--- Without our tree-sitter parser, Neovim gives a fence one colour. That makes way for the syntax file's.
local function colour_fences(win)
  vim.api.nvim_win_call(win, function()
    vim.cmd('unlet! b:current_syntax | syntax clear')
    vim.cmd('syntax include @lanthorn syntax/lanthorn.vim')
    vim.cmd('syntax region lanthornFence start=/^```lanthorn$/ end=/^```$/ contains=@lanthorn')
    vim.cmd('syntax sync fromstart')
    vim.opt_local.winhighlight:append({ ['@markup.raw.block.markdown'] = 'lanthornFence' })
  end)
end

--- Tidies the hover that is open on a buffer, if it is ours.
function M.tidy(source)
  local win = vim.api.nvim_buf_is_valid(source) and vim.b[source].lsp_floating_preview
  if not win or not vim.api.nvim_win_is_valid(win) or vim.w[win].lanthorn_is_tidy then
    return
  end
  local buf = vim.api.nvim_win_get_buf(win)
  if not vim.list_contains(vim.api.nvim_buf_get_lines(buf, 0, -1, true), '```lanthorn') then
    return
  end
  local before, height = vim.api.nvim_win_text_height(win, {}).all, vim.api.nvim_win_get_height(win)
  vim.w[win].lanthorn_is_tidy, vim.wo[win].linebreak = true, true
  drop_blank_lines(buf)
  if not colours.has_tree_sitter() then
    colour_fences(win)
  end
  local after = vim.api.nvim_win_text_height(win, {}).all
  local most = math.floor(vim.o.lines * SHARE_OF_SCREEN)
  vim.api.nvim_win_set_height(win, math.min(after, most, height < before and height or after))
end

return M
