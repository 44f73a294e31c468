-- Edits a project through Neovim's own client, and writes what it saw to seen.json.
local seen = {}

local function request(method, line, column, more)
  vim.api.nvim_win_set_cursor(0, { line, column })
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  params = vim.tbl_extend("force", params, more or {})
  local _, response = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)))
  return assert(response.result, method .. ": " .. vim.inspect(response))
end

local function await_problems(count)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end), "problems: " .. count)
  return vim.diagnostic.get(0)
end

local ok, failure = pcall(function()
  dofile("init.lua")
  vim.cmd("edit fans.fo")
  assert(vim.wait(60000, function() return next(vim.lsp.buf_get_clients(0)) ~= nil end), "no client")

  vim.api.nvim_buf_set_lines(0, 1, 2, true, { "query fans(user,b):=/*𝑥*/Follows(usr,b)∧¬Follows(b,user)" })
  local problem = await_problems(1)[1]
  seen.problem = problem.message
  local place = vim.lsp.util.make_given_range_params({ 2, problem.col }, { 2, problem.col }, 0, "utf-16")
  local fixes = request("codeAction", 2, 0, { range = place.range, context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(fixes[1].edit, "utf-16")
  await_problems(0)

  local edits = request("formatting", 1, 0, { options = { tabSize = 2, insertSpaces = true } })
  vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), "utf-16")
  local follows = vim.fn.getline(2):find("Follows") - 1
  seen.plan = request("hover", 2, 7).contents.value
  seen.columns = request("hover", 2, follows).contents.value
  seen.definition = request("definition", 2, follows).uri
  seen.references = #request("references", 2, follows, { context = { includeDeclaration = true } })
  seen.completions = vim.tbl_map(function(item) return item.label end, request("completion", 2, follows + 2))
  vim.lsp.util.apply_workspace_edit(request("rename", 2, follows, { newName = "Likes" }), "utf-16")
  vim.cmd("silent wall")
end)

seen.failure = not ok and failure or nil
vim.fn.writefile({ vim.json.encode(seen) }, "seen.json")
vim.cmd("qall!")
