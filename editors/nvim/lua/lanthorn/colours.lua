-- Highlight groups, and the choice between the tree-sitter parser and the syntax file.
local M = {}

--- Whether `make nvim-parser` has been run. Without its queries, a parser would leave the text plain.
function M.has_tree_sitter()
  local ok, loaded = pcall(vim.treesitter.language.add, 'lanthorn')
  return ok and loaded and #vim.treesitter.query.get_files('lanthorn', 'highlights') > 0 or false
end

function M.start_tree_sitter(buf)
  return M.has_tree_sitter() and pcall(vim.treesitter.start, buf, 'lanthorn')
end

return M
