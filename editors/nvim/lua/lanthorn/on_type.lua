-- The server's indenter, asked after each key that it names. Typing never waits for the answer.
local M = {}

local function apply(buf, client, edits)
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local after_cursor = #vim.api.nvim_get_current_line() - column
  vim.lsp.util.apply_text_edits(edits, buf, client.offset_encoding)
  vim.api.nvim_win_set_cursor(0, { row, math.max(#vim.api.nvim_get_current_line() - after_cursor, 0) })
end

local function ask(buf, client, key)
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  params.ch, params.options = key, { tabSize = vim.fn.shiftwidth(), insertSpaces = vim.bo[buf].expandtab }
  client:request('textDocument/onTypeFormatting', params, function(_, edits, context)
    local still_there = vim.api.nvim_get_current_buf() == buf and vim.api.nvim_get_mode().mode == 'i'
    if edits and edits[1] and still_there and context.version == vim.lsp.util.buf_versions[buf] then
      apply(buf, client, edits)
    end
  end, buf)
end

function M.enable(buf, client)
  local provider = client.server_capabilities.documentOnTypeFormattingProvider
  if not provider then
    return
  end
  local triggers = { provider.firstTriggerCharacter, unpack(provider.moreTriggerCharacter or {}) }
  local group = vim.api.nvim_create_augroup('lanthorn.on_type.' .. buf, {})
  local function on(event, callback)
    vim.api.nvim_create_autocmd(event, { group = group, buffer = buf, callback = callback })
  end

  local typed, line_count
  local function start_afresh()
    typed, line_count = nil, vim.api.nvim_buf_line_count(buf)
  end
  start_afresh()
  on('InsertEnter', start_afresh)
  on('InsertCharPre', function()
    typed = vim.v.char
  end)
  on('TextChangedI', function()
    local before = vim.api.nvim_get_current_line():sub(1, vim.fn.col('.') - 1)
    local on_new_line = vim.api.nvim_buf_line_count(buf) > line_count and not before:find('%S')
    local key = on_new_line and '\n' or typed and vim.endswith(before, typed) and typed
    start_afresh()
    -- An empty 'indentexpr' is how a user turns indenting off.
    if vim.list_contains(triggers, key) and vim.bo[buf].indentexpr ~= '' and not client:is_stopped() then
      ask(buf, client, key)
    end
  end)
end

return M
