if vim.g.loaded_lanthorn then
  return
end
vim.g.loaded_lanthorn = true

local function on(event, pattern, callback)
  local group = vim.api.nvim_create_augroup('lanthorn', { clear = false })
  vim.api.nvim_create_autocmd(event, { group = group, pattern = pattern, callback = callback })
end

if vim.fn.has('nvim-0.11') == 0 then
  return on('FileType', 'lanthorn', function()
    vim.notify_once('Lanthorn: the plugin needs Neovim 0.11 or later.', vim.log.levels.WARN)
  end)
end

for name, target in pairs({
  LanthornGenerated = 'Comment',
  LanthornChanged = 'DiffAdd',
  LanthornCounterpart = 'Visual',
  LanthornInline = 'CursorLine',
  LanthornTitle = 'Title',
  LanthornNotice = 'DiagnosticWarn',
  -- Built-ins keep the colours that the syntax file gives them.
  ['@lsp.typemod.function.defaultLibrary.lanthorn'] = 'lanthornBuiltin',
  ['@lsp.typemod.variable.defaultLibrary.lanthorn'] = 'lanthornBoolean',
}) do
  vim.api.nvim_set_hl(0, name, { link = target, default = true })
end

on('FileType', 'lanthorn', function(event)
  local server = require('lanthorn.server')
  local problem = vim.bo[event.buf].buftype == '' and server.problem()
  if problem then
    vim.schedule(function()
      vim.notify_once(('Lanthorn: %s %s'):format(problem, server.INSTALL), vim.log.levels.WARN)
    end)
  end
end)

-- Not the configuration's on_attach, which a user's own would replace.
on('LspAttach', '*', function(event)
  if vim.lsp.get_client_by_id(event.data.client_id).name == 'lanthorn' then
    require('lanthorn.annotations').enable(event.buf)
  end
end)

local function command(name, options, action)
  vim.api.nvim_create_user_command(name, function(call)
    local server, buf = require('lanthorn.server'), require('lanthorn.split').source_of_current_buffer()
    if server.client(buf) then
      action(buf, call)
    elseif vim.bo[buf].filetype == 'lanthorn' then
      server.notify('the server is not running yet. See :checkhealth lanthorn', vim.log.levels.WARN)
    else
      server.notify(('use :%s in a .lanthorn file.'):format(name), vim.log.levels.WARN)
    end
  end, options)
end

command('LanthornPreview', {
  desc = 'Show the desugaring of the letrec at the cursor (with !, of the whole program) in a live split',
  nargs = '?',
  bang = true,
  bar = true,
  complete = function(typed)
    return vim.tbl_filter(function(view)
      return vim.startswith(view, typed)
    end, require('lanthorn.expansion').VIEWS)
  end,
}, function(buf, call)
  require('lanthorn.split').open(buf, { view = call.fargs[1], whole = call.bang, below = call.smods.horizontal })
end)

command('LanthornRun', { desc = 'Evaluate the program', bar = true }, function(buf)
  require('lanthorn.run').start(buf)
end)

vim.api.nvim_create_user_command('LanthornCancel', function()
  require('lanthorn.run').cancel()
end, { desc = 'Stop the running program', bar = true })

vim.lsp.enable('lanthorn')
