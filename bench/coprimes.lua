local function greatest_divisor(first, second)
  local a = first
  local b = second
  while b ~= 0 do
    local rest = a % b
    a = b
    b = rest
  end
  return a
end

local limit = io.read("*n")
local pairs = 0
for high = 1, limit do
  for low = 1, high - 1 do
    if greatest_divisor(high, low) == 1 then pairs = pairs + 1 end
  end
end
io.write(pairs, "\n")
