-- Tells nvim-dap, if the user has it, about the debug adapter. What the user has set is left alone.
local programs = require('lanthorn.programs')

local M = {}

local adapter = { type = 'executable' }

local function launch(name, strategy)
  return { type = 'lanthorn', request = 'launch', name = name, program = '${file}', strategy = strategy }
end

function M.register()
  local has_dap, dap = pcall(require, 'dap')
  if not has_dap then
    return
  end
  adapter.command = programs.find('lanthorn-dap')
  local given = dap.adapters.lanthorn
  -- A bare `lanthorn-dap` that is not on PATH can only mean ours.
  local is_lost = type(given) == 'table' and given.command == 'lanthorn-dap' and vim.fn.executable(given.command) == 0
  dap.adapters.lanthorn = is_lost and vim.tbl_extend('force', given, adapter) or given or adapter
  dap.configurations.lanthorn = dap.configurations.lanthorn
    or { launch('This file'), launch('This file, desugared', 'passing') }
end

return M
