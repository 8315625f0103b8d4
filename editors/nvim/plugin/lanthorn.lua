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
  if vim.bo[event.buf].buftype == '' then
    require('lanthorn.server').is_installed()
    require('lanthorn.debugging').register()
  end
end)

on('SourcePost', '*/plugin/dap.lua', vim.schedule_wrap(function()
  require('lanthorn.debugging').register()
end))

local function watch_notes(buf)
  require('lanthorn.markdown').watch(buf, function()
    require('lanthorn.server').attach(buf)
  end)
end

on('FileType', 'markdown', function(event)
  watch_notes(event.buf)
end)

-- Not the configuration's on_attach, which a user's own would replace.
on('LspAttach', '*', function(event)
  local client = vim.lsp.get_client_by_id(event.data.client_id)
  if client.name == 'lanthorn' then
    require('lanthorn.annotations').enable(event.buf)
    require('lanthorn.diagnostics').enable(client)
    if vim.bo[event.buf].filetype == 'markdown' then
      require('lanthorn.markdown').restore_settings(event.buf)
    else
      require('lanthorn.on_type').enable(event.buf, client)
    end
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
    if package.loaded['lanthorn.server'] and require('lanthorn.server').client(0) then
      require('lanthorn.hover').tidy(vim.api.nvim_get_current_buf())
    end
  end)
end)

local function command(name, options, action)
  vim.api.nvim_create_user_command(name, function(call)
    local server, buf = require('lanthorn.server'), require('lanthorn.split').source_of_current_buffer()
    if server.client(buf) then
      action(buf, call)
    elseif vim.bo[buf].filetype == 'lanthorn' then
      server.warn('the server is not running yet. See :checkhealth lanthorn')
    else
      server.warn(('use :%s in a .lanthorn file, or in Markdown with a `lanthorn` fence.'):format(name))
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
    return starting_with(typed, require('lanthorn.split').view_names(0))
  end,
}, function(buf, call)
  local side = call.smods.horizontal and 'below' or call.smods.vertical and 'right' or nil
  require('lanthorn.split').open(buf, { view = call.fargs[1], whole = call.bang, side = side })
end)

command('LanthornInline', { desc = 'Show or hide the inline preview', bar = true }, function(buf)
  if vim.api.nvim_get_current_buf() ~= buf then
    return require('lanthorn.server').warn('use :LanthornInline in the source.')
  end
  require('lanthorn.inline').toggle(buf)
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

local function start_for_open_files()
  for _, buf in ipairs(vim.tbl_filter(vim.api.nvim_buf_is_loaded, vim.api.nvim_list_bufs())) do
    if vim.bo[buf].filetype == 'lanthorn' then
      require('lanthorn.debugging').register()
      require('lanthorn.server').attach(buf)
    elseif vim.bo[buf].filetype == 'markdown' then
      watch_notes(buf)
    end
  end
end

vim.api.nvim_create_user_command('LanthornInstall', function()
  local programs = require('lanthorn.programs')
  programs.install(function()
    if vim.lsp.get_clients({ name = 'lanthorn' })[1] then
      return vim.notify('Lanthorn: restart Neovim to use the new server.')
    elseif programs.problem() then
      vim.lsp.config('lanthorn', { cmd = { programs.find('lanthorn-ls') } })
    end
    start_for_open_files()
  end)
end, { desc = 'Install the language server and the debugger, with Python and pip', bar = true })

vim.lsp.enable('lanthorn')
if vim.v.vim_did_enter == 1 then -- A plugin manager has loaded us late.
  vim.schedule(start_for_open_files)
end
