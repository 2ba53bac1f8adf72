-- An ipelet for the test in Ipe's window. It gives the layout a key, and saves a copy of the document once a command
-- or a run of LaTeX has finished: undo-2.ipe is what the second undo left.
label = "probe"

function run() end

shortcuts.ipelet_1_icconv = "Alt+F9"

local counts, perform, runLatex = {}, _G.MODEL.action, _G.MODEL.runLatex

---@param model table
---@param event string
local function saveCopy(model, event)
  counts[event] = (counts[event] or 0) + 1
  local folder = _G.os.getenv("PROBE_FOLDER")
  model.doc:save(folder .. "/partial", "xml")
  _G.os.rename(folder .. "/partial", folder .. "/" .. event .. "-" .. counts[event] .. ".ipe")
end

---@param model table
---@param action string
function _G.MODEL.action(model, action)
  perform(model, action)
  saveCopy(model, action)
end

---@param model table
---@return boolean
function _G.MODEL.runLatex(model, ...)
  local succeeded = runLatex(model, ...)
  saveCopy(model, "latex")
  return succeeded
end
