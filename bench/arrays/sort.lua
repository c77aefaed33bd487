local function sort(items, low, high)
  if low >= high then return end
  local pivot = items[high]
  local border = low
  for i = low, high - 1 do
    if items[i] < pivot then
      items[i], items[border] = items[border], items[i]
      border = border + 1
    end
  end
  items[high], items[border] = items[border], items[high]
  sort(items, low, border - 1)
  sort(items, border + 1, high)
end

local numbers = {}
local seed, medians = 1, 0
for _ = 1, io.read("*n") do
  for i = 1, 2000 do
    seed = seed * 16807 % 2147483647
    numbers[i] = seed
  end
  sort(numbers, 1, 2000)
  medians = medians + numbers[1001] % 1000
end
io.write(medians, "\n")
