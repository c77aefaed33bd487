local function explore(land, seen, y, x)
  if y < 1 or y > 40 or x < 1 or x > 40 or not land[y][x] or seen[y][x] then return end
  seen[y][x] = true
  explore(land, seen, y - 1, x)
  explore(land, seen, y + 1, x)
  explore(land, seen, y, x - 1)
  explore(land, seen, y, x + 1)
end

local map, seen = {}, {}
for y = 1, 40 do
  map[y], seen[y] = {}, {}
end

local function islands(land)
  for y = 1, 40 do
    for x = 1, 40 do seen[y][x] = false end
  end
  local count = 0
  for y = 1, 40 do
    for x = 1, 40 do
      if land[y][x] and not seen[y][x] then
        explore(land, seen, y, x)
        count = count + 1
      end
    end
  end
  return count
end

local seed, total = 1, 0
for _ = 1, io.read("*n") do
  for y = 1, 40 do
    for x = 1, 40 do
      seed = seed * 16807 % 2147483647
      map[y][x] = seed % 100 < 55
    end
  end
  total = total + islands(map)
end
io.write(total, "\n")
