-- An ipelet that lays out the selected graph with icconv.
-- Copy it to Ipe's ipelet folder (Help > Show configuration). icconv must be on the PATH, or named by ICCONV.

label = "icconv"

about = [[Lays out the selected vertices, edges and labels with few crossings.
The objects move, and keep their layers and their looks.]]

local os, io = _G.os, _G.io

---@param text string
---@return string
local function quoted(text)
  if _G.package.config:sub(1, 1) == "\\" then return '"' .. text .. '"' end
  return "'" .. text:gsub("'", "'\\''") .. "'"
end

---Runs icconv on a figure. It returns the new figure, or nil, and what icconv said.
---@param figure userdata
---@param flags string
---@return userdata?, string
local function convert(figure, flags)
  local input, output = os.tmpname(), os.tmpname()
  figure:save(input, "xml", {nozip = true})
  local command = quoted(os.getenv("ICCONV") or "icconv") .. " --from ipe -T ipe --graph 1 " .. flags ..
    " -o " .. quoted(output) .. " " .. quoted(input) .. " 2>&1"
  if _G.package.config:sub(1, 1) == "\\" then command = '"' .. command .. '"' end
  local pipe = assert(io.popen(command))
  local messages = pipe:read("a"):gsub(input:gsub("%p", "%%%0") .. "[:%d]* ", "")
  local result = pipe:close() and ipe.Document(output) or nil
  os.remove(input)
  os.remove(output)
  return result, messages
end

---Returns a document that holds the selected objects, in their order.
---@param model table
---@param selection integer[]
---@return userdata
local function figureOf(model, selection)
  local figure, page = ipe.Document(), model:page()
  figure:replaceSheets(model.doc:sheets():clone())
  for _, i in ipairs(selection) do figure[1]:insert(nil, page[i]:clone(), nil, figure[1]:layers()[1]) end
  -- icconv leaves the paper of a document with several pages as it is.
  if #model.doc > 1 then figure:append(ipe.Page()) end
  return figure
end

---Returns a copy of the page with the drawn objects in place of the selected ones, on their layers.
---@param page userdata
---@param selection integer[]
---@param drawn userdata
---@return userdata
local function withDrawing(page, selection, drawn)
  local final = page:clone()
  for k = 1, math.min(#selection, #drawn) do final:replace(selection[k], drawn[k]:clone()) end
  -- The counts differ only if the graph had to be drawn anew.
  for k = #selection + 1, #drawn do final:insert(nil, drawn[k]:clone(), 2, page:layerOf(selection[#selection])) end
  for k = #selection, #drawn + 1, -1 do final:remove(selection[k]) end
  final:ensurePrimarySelection()
  return final
end

---@param sheets userdata
---@return string
local function spelled(sheets)
  local parts = {}
  for i = 1, sheets:count() do parts[i] = sheets:sheet(i):xml(false) end
  return table.concat(parts)
end

---@param model table
---@param flags string
local function layOut(model, flags)
  local page, selection = model:page(), model:selection()
  if #selection == 0 then
    model:warning("Select a graph first", "Its vertices are marks or circles, and its edges are paths between them.")
    return
  end
  local result, messages = convert(figureOf(model, selection), flags)
  if not result then
    model:warning("icconv could not lay out the selection", messages)
    return
  end
  local final = withDrawing(page, selection, result[1])
  local newSheets = spelled(result:sheets()) ~= spelled(model.doc:sheets())
  model:register({
    label = "lay out graph", pno = model.pno, vno = model.vno,
    original = page:clone(), final = final, style_sheets_changed = newSheets,
    originalSheets = model.doc:sheets():clone(), finalSheets = result:sheets():clone(),
    undo = function(t, doc)
      doc:set(t.pno, t.original)
      if newSheets then doc:replaceSheets(t.originalSheets:clone()) end
    end,
    redo = function(t, doc)
      doc:set(t.pno, t.final)
      if newSheets then doc:replaceSheets(t.finalSheets:clone()) end
    end,
  })
  if model.autoRunLatex then model:autoRunLatex() end
  if messages ~= "" then model:warning("icconv has a remark", messages) end
end

methods = {}
for _, entry in ipairs({
  {"-K readable", "Lay out"},
  {"-K straight", "On a small grid"},
  {"-K rac", "With exact right angles"},
  {"-K rac-axis", "With upright crossings"},
  {"-K readable --incremental", "Only clear up collisions"},
}) do
  methods[#methods + 1] = {label = entry[2], run = function(model) layOut(model, entry[1]) end}
end
