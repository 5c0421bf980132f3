local function digit_sum(n)
  local t = 0
  while n > 0 do
    t = t + n % 10
    n = math.floor(n / 10)
  end
  return t
end
local total = 0
for n = 1, 1e7 do
  if n % digit_sum(n) == 0 then total = total + 1 end
end
print(total)
