local floor = math.floor
local steps = io.read("*n")
local seed = 2023
local x = 0
local y = 0
local farthest = 0
for _ = 1, steps do
  local mixed = seed * 48271 + 12345
  seed = mixed % 2147483647
  local direction = floor(seed / 536870912)
  if direction < 2 then
    x = x + direction * 2 - 1
  else
    y = y + direction * 2 - 5
  end
  local distance = x * x + y * y
  if distance > farthest then farthest = distance end
end
io.write(x, " ", y, " ", farthest, "\n")
