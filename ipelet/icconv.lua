-- An ipelet that lays out the selected graph with icconv.
-- Copy it to Ipe's ipelet folder (Help > Show configuration). icconv must be on the PATH, or named by ICCONV.

label = "icconv"

about = [[Lays out the selected vertices, edges and labels with few crossings.
The objects that it replaces stay on a hidden layer.]]

local os, io = _G.os, _G.io

local OLD_LAYER = "before-icconv"

---@param text string
---@return string
local function quoted(text)
  if _G.package.config:sub(1, 1) == "\\" then return '"' .. text .. '"' end
  return "'" .. text:gsub("'", "'\\''") .. "'"
end

---Runs icconv on a figure. It returns the new figure, or nil, and what icconv said.
---@param figure userdata
---@param layout string
---@return userdata?, string
local function convert(figure, layout)
  local input, output = os.tmpname(), os.tmpname()
  figure:save(input, "xml", {nozip = true})
  local command = quoted(os.getenv("ICCONV") or "icconv") .. " --from ipe -T ipe -K " .. layout ..
    " -o " .. quoted(output) .. " " .. quoted(input) .. " 2>&1"
  if _G.package.config:sub(1, 1) == "\\" then command = '"' .. command .. '"' end
  local pipe = assert(io.popen(command))
  local messages = pipe:read("a"):gsub(input:gsub("%p", "%%%0") .. "[:%d]* ", "")
  local result = pipe:close() and ipe.Document(output) or nil
  os.remove(input)
  os.remove(output)
  return result, messages
end

---@param page userdata
---@param indices integer[]
---@return userdata
local function centre(page, indices)
  local box = ipe.Rect()
  for _, i in ipairs(indices) do box:add(page:bbox(i)) end
  return 0.5 * (box:bottomLeft() + box:topRight())
end

---Returns the document's stylesheets with the result's names below them, so that the document's own still win.
---@param doc userdata
---@param result userdata
---@return userdata
local function mergedSheets(doc, result)
  local sheets = doc:sheets():clone()
  local xml = result:sheets():sheet(1):xml(true):gsub("<layout.-/>", "")
  sheets:insert(sheets:count(), assert(ipe.Sheet(nil, xml)))
  return sheets
end

---@param model table
---@param layout string
local function layOut(model, layout)
  local page, selection = model:page(), model:selection()
  if #selection == 0 then
    model:warning("Select a graph first", "Its vertices are marks or circles, and its edges are paths between them.")
    return
  end
  local figure = ipe.Document()
  figure:replaceSheets(model.doc:sheets():clone())
  for _, i in ipairs(selection) do figure[1]:insert(nil, page[i]:clone(), nil, figure[1]:layers()[1]) end
  local result, messages = convert(figure, layout)
  if not result or #result[1] == 0 then
    model:warning("icconv could not lay out the selection", messages ~= "" and messages or "It holds no vertices.")
    return
  end

  local drawn, all, final = result[1], {}, page:clone()
  for i = 1, #drawn do all[i] = i end
  local shift = centre(page, selection) - centre(drawn, all)
  -- A whole shift keeps exact right angles exact.
  shift = ipe.Translation(math.floor(shift.x + 0.5), math.floor(shift.y + 0.5))
  local hasOldLayer = false
  for _, name in ipairs(final:layers()) do hasOldLayer = hasOldLayer or name == OLD_LAYER end
  if not hasOldLayer then final:addLayer(OLD_LAYER) end
  final:deselectAll()
  for _, i in ipairs(selection) do final:setLayerOf(i, OLD_LAYER) end
  for i = 1, #drawn do
    local object = drawn[i]:clone()
    object:setCustom("undefined") -- a second graph on the page would repeat the names
    final:insert(nil, object, 2, page:active(model.vno))
    final:transform(#final, shift)
  end
  final:ensurePrimarySelection()

  model:register({
    label = "lay out graph", pno = model.pno, vno = model.vno,
    original = page:clone(), final = final,
    originalSheets = model.doc:sheets():clone(), finalSheets = mergedSheets(model.doc, result),
    undo = function(t, doc)
      doc:set(t.pno, t.original)
      doc:replaceSheets(t.originalSheets:clone())
    end,
    redo = function(t, doc)
      doc:set(t.pno, t.final)
      doc:replaceSheets(t.finalSheets:clone())
    end,
  })
  if model.autoRunLatex then model:autoRunLatex() end
  if messages ~= "" then model:warning("icconv has a remark", messages) end
end

methods = {}
for _, entry in ipairs({
  {"readable", "Lay out"},
  {"straight", "On a small grid"},
  {"rac", "With exact right angles"},
  {"rac-axis", "With upright crossings"},
}) do
  methods[#methods + 1] = {label = entry[2], run = function(model) layOut(model, entry[1]) end}
end
