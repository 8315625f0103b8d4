-- Finding the server and the debug adapter, and installing them.
local M = {}

local this_file = debug.getinfo(1, 'S').source:sub(2)
local checkout = vim.fn.fnamemodify(vim.uv.fs_realpath(this_file) or this_file, ':p:h:h:h:h:h')
local own_venv = vim.fn.stdpath('data') .. '/lanthorn/venv'
local is_windows = vim.fn.has('win32') == 1
local BIN = is_windows and '/Scripts' or '/bin'
local PYTHONS = { 'python3', 'python', 'py', 'python3.14', 'python3.13', 'python3.12', 'python3.11' }
local IS_NEW_ENOUGH = 'import sys; sys.exit(sys.version_info < (3, 11))'

M.INSTALL = 'Run :LanthornInstall'

local function on_path()
  return vim.split(vim.env.PATH or '', is_windows and ';' or ':')
end

local function first_in(folders, name)
  for _, folder in ipairs(folders) do
    -- A bare name, or a relative entry of PATH, could find a program in the folder being edited.
    local path = vim.fn.isabsolutepath(folder) == 1 and vim.fn.exepath(folder .. '/' .. name) or ''
    if path ~= '' then
      return path
    end
  end
end

--- The one that :LanthornInstall made, or else that on PATH, or else that of `make install`.
function M.find(name)
  local folders = vim.iter({ own_venv .. BIN, on_path(), checkout .. '/.venv' .. BIN }):flatten():totable()
  return first_in(folders, name) or ('%s%s/%s'):format(own_venv, BIN, name)
end

--- Why the configured server cannot start, if it cannot.
function M.problem()
  local command = vim.lsp.config.lanthorn.cmd
  if type(command) == 'table' and vim.fn.executable(command[1]) == 0 then
    return ('`%s` was not found.'):format(vim.fs.basename(command[1]))
  end
end

local function find_python()
  for _, name in ipairs(PYTHONS) do
    local path = first_in(on_path(), name)
    if path and vim.system({ path, '-I', '-c', IS_NEW_ENOUGH }):wait().code == 0 then
      return path
    end
  end
end

local is_installing = false

local function fail(why)
  is_installing = false
  vim.notify('Lanthorn: the server was not installed. ' .. why, vim.log.levels.ERROR)
end

local function run(command, on_success)
  local started, problem = pcall(vim.system, command, { text = true }, vim.schedule_wrap(function(result)
    if result.code == 0 then
      return on_success()
    end
    local said = vim.split(vim.trim(result.stdout .. result.stderr), '\n')
    fail(('`%s` failed:\n%s'):format(table.concat(command, ' '), table.concat(said, '\n', math.max(#said - 11, 1))))
  end))
  if not started then
    fail(problem)
  end
end

--- Installs this checkout in a virtual environment of its own. It is editable, so it is updated with the plugin.
function M.install(on_success)
  if is_installing then
    return vim.notify('Lanthorn: still installing the server…')
  end
  local python = find_python()
  if not python then
    return fail('It needs Python 3.11 or later on PATH.')
  elseif not vim.uv.fs_stat(checkout .. '/pyproject.toml') then
    return fail(('The plugin is not in a clone of Lanthorn: %s has no pyproject.toml.'):format(checkout))
  end
  is_installing = true
  vim.notify('Lanthorn: installing the server…')
  run({ python, '-I', '-m', 'venv', own_venv }, function()
    run({ own_venv .. BIN .. '/python', '-I', '-m', 'pip', 'install', '--quiet', '--editable', checkout }, function()
      is_installing = false
      vim.notify('Lanthorn: the server is installed.')
      on_success()
    end)
  end)
end

return M
