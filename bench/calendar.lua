local function remainder(value, divisor)
  return value % divisor
end

local function larger(a, b)
  if a > b then return a end
  return b
end

local function leap_days(year)
  local period = 4
  if remainder(year, 100) == 0 then period = 400 end
  if remainder(year, period) == 0 then return 1 end
  return 0
end

local function days(month, year)
  if month == 1 then return 28 + leap_days(year) end
  return 31 - remainder(remainder(month, 7), 2)
end

local weekday, sundays, gap, longest = 1, 0, 0, 0
for year = 1900, 1899 + io.read("*n") do
  for month = 0, 11 do
    local span = days(month, year)
    weekday = remainder(weekday + span, 7)
    gap = gap + span
    longest = larger(longest, gap)
    if weekday == 0 then
      sundays = sundays + 1
      gap = 0
    end
  end
end
io.write(sundays, " ", longest, "\n")
