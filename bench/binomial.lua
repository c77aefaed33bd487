local function choose(row, column)
  if column == 0 then return 1 end
  if column == row then return 1 end
  local above = row - 1
  local before = column - 1
  local left = choose(above, before)
  local right = choose(above, column)
  return left + right
end

local row = io.read("*n")
io.write(choose(row, math.floor(row / 2)), "\n")
