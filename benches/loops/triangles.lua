local N, t = 10000, 0
for a = 1, N do
  for b = a, N do
    local c = math.sqrt(a * a + b * b)
    if c == math.floor(c) then t = t + 1 end
  end
end
print(t)
