local sub = string.sub

local function occurrences(pattern, text)
  local width = #pattern
  local count = 0
  for start = 1, #text - width + 1 do
    if sub(text, start, start + width - 1) == pattern then
      count = count + 1
    end
  end
  return count
end

local text = "she sells sea shells by the sea shore, and the shells she sells are sea shells"
local total = 0
for round = 0, io.read("*n") - 1 do
  local start = round % 60
  total = total + occurrences(sub(text, start + 1, start + 2 + round % 11), text)
end
io.write(total, "\n")
