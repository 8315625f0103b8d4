-- Running a program. The server sets the limits and shows the outcome.
local server = require('lanthorn.server')

local M = {}

function M.start(buf)
  server.notify('running… (:LanthornCancel stops it)')
  local params = { command = 'lanthorn.run', arguments = { vim.uri_from_bufnr(buf) } }
  server.client(buf):request('workspace/executeCommand', params, nil, buf)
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
