-- Highlight groups, and the choice between the tree-sitter parser and the syntax file.
local M = {}

local LINKS = {
  LanthornGenerated = 'Comment',
  LanthornChanged = 'DiffAdd',
  LanthornReplaced = 'DiffText',
  LanthornCounterpart = 'Visual',
  LanthornFold = 'Comment',
  LanthornStale = 'Comment',
  LanthornCode = 'Function',
  LanthornInline = 'CursorLine',
  LanthornTitle = 'Title',
  LanthornValue = 'DiagnosticOk',
  LanthornKey = 'Special',
  LanthornNotice = 'DiagnosticWarn',
  -- The queries have Helix's names.
  ['@constant.numeric.integer.lanthorn'] = '@number',
  ['@constant.builtin.boolean.lanthorn'] = '@boolean',
  ['@keyword.control.conditional.lanthorn'] = '@keyword.conditional',
  -- Built-ins keep the colours that they have without the server.
  ['@lsp.typemod.function.defaultLibrary.lanthorn'] = 'lanthornBuiltin',
  ['@lsp.typemod.variable.defaultLibrary.lanthorn'] = 'lanthornBoolean',
  lanthornBuiltin = 'Special',
  lanthornBoolean = 'Boolean',
}

function M.define()
  for name, target in pairs(LINKS) do
    vim.api.nvim_set_hl(0, name, { link = target, default = true })
  end
end

--- The group for a label such as "⇒ 7" or "⇒ error: …".
function M.of_value(label)
  return (label:find('^⇒ error') or label:find('^⇒ no ')) and 'LanthornNotice' or 'LanthornValue'
end

--- Whether `make nvim-parser` has been run. Without its queries, a parser would leave the text plain.
function M.has_tree_sitter()
  local ok, loaded = pcall(vim.treesitter.language.add, 'lanthorn')
  return ok and loaded and #vim.treesitter.query.get_files('lanthorn', 'highlights') > 0 or false
end

function M.start_tree_sitter(buf)
  return M.has_tree_sitter() and pcall(vim.treesitter.start, buf, 'lanthorn')
end

--- Some views are not Lanthorn programs, and only the syntax file copes with those.
function M.colour_preview(buf, is_program)
  if vim.b[buf].lanthorn_is_program ~= is_program then
    vim.b[buf].lanthorn_is_program = is_program
    vim.treesitter.stop(buf)
    if not (is_program and M.start_tree_sitter(buf)) then
      vim.bo[buf].syntax = 'lanthorn'
    end
  end
end

return M
