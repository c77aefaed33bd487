local function square_root(value)
  local guess = (value + 1.0) * 0.5
  for _ = 1, 4 do
    guess = (guess + value / guess) * 0.5
  end
  return guess
end

local steps = io.read("*n")
local tick = 0.001
local x = 1.0
local y = 0.0
local speed_x = 0.0
local speed_y = 1.1
for _ = 1, steps do
  local square = x * x + y * y
  local distance = square_root(square)
  local pull = tick / (square * distance)
  speed_x = speed_x - x * pull
  speed_y = speed_y - y * pull
  x = x + speed_x * tick
  y = y + speed_y * tick
end
io.write(math.floor((x * x + y * y) * 1000000.0), "\n")
