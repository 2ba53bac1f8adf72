-- An ipelet for the test in Ipe's window. It gives the layout a key, and saves a copy of the document once a command
-- has finished: undo-2.ipe is what the second undo left.
label = "probe"

function run() end

shortcuts.ipelet_1_icconv = "Alt+F9"

local counts, perform = {}, _G.MODEL.action

---@param model table
---@param action string
function _G.MODEL.action(model, action)
  perform(model, action)
  counts[action] = (counts[action] or 0) + 1
  local folder = _G.os.getenv("PROBE_FOLDER")
  model.doc:save(folder .. "/partial", "xml")
  _G.os.rename(folder .. "/partial", folder .. "/" .. action .. "-" .. counts[action] .. ".ipe")
end
