local function is_safe(columns, row, column)
  for earlier = 1, row - 1 do
    local offset = columns[earlier] - column
    if offset == 0 or offset == row - earlier or offset == earlier - row then return false end
  end
  return true
end

local function ways(columns, row, size)
  if row > size then return 1 end
  local count = 0
  for column = 1, size do
    if is_safe(columns, row, column) then
      local next = { 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 }
      for i = 1, 12 do next[i] = columns[i] end
      next[row] = column
      count = count + ways(next, row + 1, size)
    end
  end
  return count
end

io.write(ways({ 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0 }, 1, io.read("*n")), "\n")
