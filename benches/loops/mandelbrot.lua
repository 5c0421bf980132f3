local function escape(a, b)
  local x, y = 0, 0
  for k = 1, 500 do
    if x * x + y * y > 4 then return k end
    x, y = x * x - y * y + a, 2 * x * y + b
  end
  return 500
end
local total = 0
for row = -256, 256 do
  for col = -512, 128 do total = total + escape(col / 256, row / 256) end
end
print(total)
