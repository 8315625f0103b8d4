-- Starts the server behind a wire that holds each answer back, for as many milliseconds as `_G.delay(method)` says.
_G.delay = function()
  return 0
end

local command = vim.lsp.config.lanthorn.cmd
vim.lsp.config('lanthorn', {
  cmd = function(dispatchers)
    local rpc = vim.lsp.rpc.start(command, dispatchers)
    local function request(method, params, on_answer, on_reply)
      return rpc.request(method, params, function(err, answer, id)
        vim.defer_fn(function()
          on_answer(err, answer, id)
        end, _G.delay(method))
      end, on_reply)
    end
    return setmetatable({ request = request }, { __index = rpc })
  end,
})
