-- Runs the ipelet as Ipe does, on everything in a figure, with a stand-in for the editor's window.
local ipeletFile, input, output = argv[1], argv[2], argv[3]
local ipelet = {_G = _G, ipe = ipe, math = math, string = string, table = table, assert = assert, ipairs = ipairs, pairs = pairs}
assert(loadfile(ipeletFile, "t", ipelet))()

local doc = assert(ipe.Document(input))
local before, registered = doc[1]:xml("ipepage"), nil
local model = {doc = doc, pno = 1, vno = 1}
function model:page() return doc[1] end
function model:selection()
  local all = {}
  for i = 1, #doc[1] do all[i] = i end
  return all
end
function model:warning(text, details) print("warning: " .. text .. ": " .. details) end
function model:register(t)
  registered = t
  t.redo(t, doc)
end

ipelet.methods[tonumber(argv[4])].run(model)
if registered then
  doc:save(output, "xml")
  print("undefined names: " .. #doc:checkStyle())
  registered.undo(registered, doc)
  print("undo restores: " .. tostring(doc[1]:xml("ipepage") == before))
end
