local char, sub, floor = string.char, string.sub, math.floor

local function spell(number, radix)
  local text = ""
  local rest = number
  while rest > 0 do
    text = char(rest % radix + 48) .. text
    rest = floor(rest / radix)
  end
  return text
end

local function mirror(text)
  local result = ""
  for index = #text, 1, -1 do
    result = result .. sub(text, index, index)
  end
  return result
end

local limit = io.read("*n")
local count = 0
local last = ""
for number = 1, limit do
  local text = spell(number, 3)
  if text == mirror(text) then
    count = count + 1
    last = text
  end
end
io.write(count, " ", last, "\n")
