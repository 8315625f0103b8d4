if vim.g.loaded_lanthorn then
  return
end
vim.g.loaded_lanthorn = true

local function on(event, pattern, callback)
  local group = vim.api.nvim_create_augroup('lanthorn', { clear = false })
  vim.api.nvim_create_autocmd(event, { group = group, pattern = pattern, nested = true, callback = callback })
end

if vim.fn.has('nvim-0.11') == 0 then
  return on('FileType', 'lanthorn', function()
    vim.notify_once('Lanthorn: the plugin needs Neovim 0.11 or later.', vim.log.levels.WARN)
  end)
end

require('lanthorn.colours').define()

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
  local client = vim.lsp.get_client_by_id(event.data.client_id)
  if client.name == 'lanthorn' then
    require('lanthorn.annotations').enable(event.buf)
    require('lanthorn.diagnostics').enable(client)
    require('lanthorn.on_type').enable(event.buf, client)
    require('lanthorn.rename').follow_file_name(event.buf, client)
  end
end)

-- :file names a new buffer without detecting its type.
on('BufFilePost', '*.lanthorn', function(event)
  if vim.bo[event.buf].filetype == '' and vim.bo[event.buf].buftype == '' then
    vim.bo[event.buf].filetype = 'lanthorn'
  end
end)

on('WinNew', '*', function()
  vim.schedule(function()
    if vim.bo.filetype == 'lanthorn' then
      require('lanthorn.prose').tidy_hover(vim.api.nvim_get_current_buf())
    end
  end)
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

local function starting_with(typed, words)
  return vim.tbl_filter(function(word)
    return vim.startswith(word, typed)
  end, words)
end

command('LanthornPreview', {
  desc = 'Show the desugaring of the letrec at the cursor (with !, of the whole program) in a live split',
  nargs = '?',
  bang = true,
  bar = true,
  complete = function(typed)
    return starting_with(typed, require('lanthorn.stepper').VIEWS)
  end,
}, function(buf, call)
  require('lanthorn.split').open(buf, { view = call.fargs[1], whole = call.bang, below = call.smods.horizontal })
end)

command('LanthornStep', {
  desc = 'Move the preview to another step',
  nargs = '?',
  count = true,
  bar = true,
  complete = function(typed)
    return starting_with(typed, require('lanthorn.controls').names())
  end,
}, function(_, call)
  require('lanthorn.controls').command(call.fargs[1] or 'next', call.count)
end)

command('LanthornEvaluate', {
  desc = 'Show the values of the selected expression',
  range = true,
  bar = true,
}, function(buf, call)
  require('lanthorn.run').evaluate(buf, call)
end)

command('LanthornRun', { desc = 'Evaluate the program', bar = true }, function(buf)
  require('lanthorn.run').start(buf)
end)

vim.api.nvim_create_user_command('LanthornCancel', function()
  require('lanthorn.run').cancel()
end, { desc = 'Stop the running program', bar = true })

vim.lsp.enable('lanthorn')
