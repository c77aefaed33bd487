local function product(a, b)
  local result = {}
  for i = 1, 24 do
    result[i] = {}
    for j = 1, 24 do
      local sum = 0.0
      for k = 1, 24 do sum = sum + a[i][k] * b[k][j] end
      result[i][j] = sum
    end
  end
  return result
end

local step = {}
for i = 1, 24 do
  local row = {}
  for j = 1, 24 do row[j] = 0.0 end
  local onward, back = i % 24 + 1, math.floor((i + 1) / 2)
  row[onward] = row[onward] + 0.75
  row[back] = row[back] + 0.25
  step[i] = row
end
local power = step
for _ = 1, io.read("*n") do power = product(power, step) end
io.write(math.floor(power[1][2] * 1000000), "\n")
