-- Running a program. The server sets the limits and shows the outcome.
local server = require('lanthorn.server')

local M = {}

function M.start(buf)
  server.notify('running… (:LanthornCancel stops it)')
  local params = { command = 'lanthorn.run', arguments = { vim.uri_from_bufnr(buf) } }
  local client = server.client(buf)
  local _, id = client:request('workspace/executeCommand', params, function(err)
    if err and err.code ~= vim.lsp.protocol.ErrorCodes.ContentModified then
      server.warn(err.message)
    end
  end, buf)
  -- Its value would pass for the new text's.
  server.on_edit(buf, nil, function()
    if client.requests[id] and client.requests[id].type == 'pending' then
      client:cancel_request(id)
      server.notify('the run was stopped, as the text has changed.')
    end
    return true
  end)
end

--- The last selection if the command's range is that, and else the range's whole lines.
local function selected(call)
  local from, to = vim.fn.getpos("'<"), vim.fn.getpos("'>")
  local start, stop = 0, #vim.fn.getline(call.line2)
  if call.range == 2 and from[2] == call.line1 and to[2] == call.line2 and vim.fn.visualmode() == 'v' then
    local last = vim.o.selection == 'exclusive' and '' or vim.fn.matchstr(vim.fn.getline(to[2]), '.', to[3] - 1)
    start, stop = from[3] - 1, math.min(to[3] - 1 + #last, stop)
  end
  return { start = { line = call.line1 - 1, character = start }, ['end'] = { line = call.line2 - 1, character = stop } }
end

function M.evaluate(buf, call)
  if vim.api.nvim_get_current_buf() ~= buf then
    return server.warn('select an expression in the source.')
  end
  server.request(buf, 'lanthorn/evaluate', { range = selected(call) }, function(err, answer, context)
    if context.version ~= vim.lsp.util.buf_versions[buf] then
      server.warn('the text changed before the value came.')
    elseif answer then
      server.notify(answer.label)
    else
      server.warn(err and err.message or 'no value.')
    end
  end)
end

function M.cancel()
  local cancelled = false
  for _, client in ipairs(vim.lsp.get_clients({ name = 'lanthorn' })) do
    for id, request in pairs(client.requests) do
      if request.method == 'workspace/executeCommand' and request.type == 'pending' then
        cancelled = client:cancel_request(id)
      end
    end
  end
  server.notify(cancelled and 'cancelled.' or 'no program is running.')
end

return M
