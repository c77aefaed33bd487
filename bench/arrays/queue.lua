local function push(queue, value)
  queue.slots[(queue.head + queue.size) % 1000] = value
  queue.size = queue.size + 1
end

local function pop(queue)
  local value = queue.slots[queue.head]
  queue.head = (queue.head + 1) % 1000
  queue.size = queue.size - 1
  return value
end

local function survivor(circle, skipped)
  for person = 1, 900 do push(circle, person) end
  while circle.size > 1 do
    for _ = 1, skipped do push(circle, pop(circle)) end
    pop(circle)
  end
  return pop(circle)
end

local circle = { slots = {}, head = 0, size = 0 }
local total = 0
for round = 0, io.read("*n") - 1 do total = total + survivor(circle, 1 + round % 5) end
io.write(total, "\n")
