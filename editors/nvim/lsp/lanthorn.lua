local server = require('lanthorn.server')

local LEVELS = { vim.log.levels.ERROR, vim.log.levels.WARN }

return {
  cmd = { require('lanthorn.programs').find('lanthorn-ls') },
  filetypes = { 'lanthorn' },
  -- The server merges a burst of edits itself, so waiting here would only delay diagnostics.
  flags = { debounce_text_changes = 0 },
  -- The previews use the server's columns as byte offsets.
  capabilities = {
    general = { positionEncodings = { 'utf-8' } },
    experimental = { commands = { commands = { 'lanthorn.startRename', 'lanthorn.select' } } },
  },
  commands = {
    ['lanthorn.preview'] = function(command, context)
      require('lanthorn.inline').toggle(context.bufnr, command.arguments[2])
    end,
    ['lanthorn.run'] = function(command, context)
      require('lanthorn.run').start(context.bufnr, vim.tbl_get(command, 'arguments', 2, 'position'))
    end,
    ['lanthorn.startRename'] = function(command, context)
      require('lanthorn.rename').start(context.bufnr, command.arguments[2])
    end,
    ['lanthorn.select'] = function(command, context)
      require('lanthorn.rename').select(context.bufnr, command.arguments[2])
    end,
  },
  handlers = {
    ['textDocument/rename'] = require('lanthorn.rename').on_answer,
    ['workspace/inlayHint/refresh'] = require('lanthorn.annotations').refresh_hints,
    -- Neovim's own handler adds a line, so each value would end in a "Press ENTER" prompt.
    ['window/showMessage'] = function(_, params)
      server.notify(params.message, LEVELS[params.type])
    end,
  },
}
