-- Running a program. The server sets the limits, and ends a run when its text is edited.
local anchors = require('lanthorn.anchors')
local server = require('lanthorn.server')

local M = {}

local LONGEST_VALUE = 900

--- In Markdown, `position` picks the fence, by default the cursor's.
function M.start(buf, position)
  server.notify('running… (:LanthornCancel stops it)')
  local win = anchors.window(buf)
  -- With the file's name, the server's own message could pass one line, and its "Press ENTER" would swallow a key.
  local options = { position = position or win and anchors.cursor(win), showMessage = false }
  local params = { command = 'lanthorn.run', arguments = { vim.uri_from_bufnr(buf), options } }
  server.client(buf):request('workspace/executeCommand', params, function(err, outcome)
    if outcome and outcome.value then
      server.notify(#outcome.value > LONGEST_VALUE and outcome.value:sub(1, LONGEST_VALUE) .. '…' or outcome.value)
    elseif outcome or err.code ~= vim.lsp.protocol.ErrorCodes.ContentModified then
      server.warn(outcome and outcome.error or err.message)
    end
  end, buf)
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
