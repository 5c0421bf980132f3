local function A(m, n)
  if m == 0 then return n + 1 end
  if n == 0 then return A(m - 1, 1) end
  return A(m - 1, A(m, n - 1))
end
local t = 0
for k = 1, 15 do t = t + A(3, 8) + k end
print(t)
