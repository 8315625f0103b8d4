-- Naming what a refactoring has made, renaming a variable, and renaming the file.
local server = require('lanthorn.server')

local M = {}

--- Neovim's own handler would show a refusal as an error code.
function M.on_answer(err, result, context)
  if err then
    return server.warn(err.message)
  end
  return vim.lsp.handlers[context.method](err, result, context)
end

--- Asks what to call the name that a refactoring has just made.
function M.start(buf, position)
  if vim.api.nvim_get_current_buf() == buf then
    vim.api.nvim_win_set_cursor(0, { position.line + 1, position.character })
    vim.lsp.buf.rename(nil, { name = 'lanthorn' })
  end
end

--- Puts a placeholder in Select mode, so that typing replaces it.
function M.select(buf, range)
  if vim.api.nvim_get_current_buf() == buf then
    local past_the_end = vim.o.selection == 'exclusive' and 0 or 1
    vim.cmd('normal! \27')
    vim.api.nvim_win_set_cursor(0, { range.start.line + 1, range.start.character })
    vim.cmd('normal! v')
    vim.api.nvim_win_set_cursor(0, { range['end'].line + 1, math.max(range['end'].character - past_the_end, 0) })
    vim.api.nvim_feedkeys(vim.keycode('<C-g>'), 'ni', false)
  end
end

--- Neovim does not tell a server of :file or :saveas. So the buffer is closed under its old name, and opened anew.
function M.follow_file_name(buf, client)
  -- The first :write of a buffer with no name passes for a wipe-out and a new buffer.
  local group = vim.api.nvim_create_augroup('lanthorn.file_name.' .. buf, {})
  vim.api.nvim_create_autocmd({ 'BufFilePre', 'BufWipeout' }, {
    group = group,
    buffer = buf,
    callback = function()
      if not vim.lsp.buf_is_attached(buf, client.id) then
        return
      end
      vim.lsp.buf_detach_client(buf, client.id)
      local function attach()
        local can_attach = vim.api.nvim_buf_is_loaded(buf) and not client:is_stopped()
        if can_attach and not vim.lsp.buf_is_attached(buf, client.id) then
          vim.lsp.buf_attach_client(buf, client.id)
        end
      end
      vim.api.nvim_create_autocmd({ 'BufFilePost', 'BufNew' }, { group = group, nested = true, callback = attach })
      vim.schedule(attach) -- No event follows a name that is refused.
    end,
  })
end

return M
