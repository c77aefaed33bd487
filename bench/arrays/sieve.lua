local is_prime = {}

local function primes(limit)
  for i = 0, 4095 do is_prime[i] = true end
  local n = 2
  while n * n < limit do
    if is_prime[n] then
      for multiple = n * n, limit - 1, n do is_prime[multiple] = false end
    end
    n = n + 1
  end
  local count = limit - 4096 - 2
  for i = 0, 4095 do
    if is_prime[i] then count = count + 1 end
  end
  return count
end

local total = 0
for round = 0, io.read("*n") - 1 do total = total + primes(4096 - round % 100) end
io.write(total, "\n")
