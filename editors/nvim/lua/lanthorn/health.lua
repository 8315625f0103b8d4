local M = {}

local function check_server()
  local programs = require('lanthorn.programs')
  local command, problem = vim.lsp.config.lanthorn.cmd, programs.problem()
  if problem then
    return vim.health.error(problem, programs.INSTALL)
  elseif type(command) ~= 'table' then
    return vim.health.info('A function of your own starts the server.')
  end
  local shown = table.concat(command, ' ')
  local started, process = pcall(vim.system, vim.list_extend(vim.deepcopy(command), { '--version' }))
  local result = started and process:wait(30000) or { stderr = tostring(process) }
  if result.code == 0 then
    vim.health.ok(('%s (%s)'):format(vim.trim(result.stdout), shown))
  else
    vim.health.error(('`%s` does not start: %s'):format(shown, vim.trim(result.stderr or '')), programs.INSTALL)
  end
end

function M.check()
  vim.health.start('Lanthorn')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('The plugin needs Neovim 0.11 or later.')
  end
  check_server()
  if not vim.g.loaded_lanthorn then
    vim.health.warn('The plugin was not loaded.', 'See :help lanthorn-set-up')
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = 'lanthorn' })) do
    vim.health.ok(('Running, for %d buffer(s)'):format(vim.tbl_count(client.attached_buffers)))
    if not vim.tbl_get(client.server_capabilities, 'experimental', 'lanthorn', 'views') then
      vim.health.warn('The server is older than the plugin.', require('lanthorn.programs').INSTALL)
    end
    if client.offset_encoding ~= 'utf-8' then
      vim.health.warn('Previews need UTF-8 positions.', 'Remove `positionEncodings` from your configuration.')
    end
  end
  local parser = require('lanthorn.colours').has_tree_sitter()
  vim.health.info(parser and 'Colours come from tree-sitter.' or 'Colours come from the syntax file.')
  vim.health.info('The server logs to ' .. vim.lsp.log.get_filename())
end

return M
