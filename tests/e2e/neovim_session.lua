-- Waits for a finding, takes its quick fix as a user would, saves, and prints what it saw as JSON.
local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 10), "gave up waiting for " .. what)
end

local function session()
  wait_for("a finding", function() return #vim.diagnostic.get(0) > 0 end)
  local finding = vim.diagnostic.get(0)[1]
  vim.api.nvim_win_set_cursor(0, { finding.lnum + 1, finding.col })
  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  vim.lsp.buf.code_action()
  wait_for("the finding to go", function() return #vim.diagnostic.get(0) == 0 end)
  vim.cmd("silent write")
  io.stdout:write(vim.fn.json_encode({ code = finding.code, line = finding.lnum, byte = finding.col }))
end

local succeeded, failure = pcall(session)
if not succeeded then
  io.stderr:write(tostring(failure))
end
vim.cmd(succeeded and "quitall!" or "cquit")
