local N, is_free, t = 3e7, {}, 0
for n = 1, N do is_free[n] = 1 end
for d = 2, math.floor(math.sqrt(N)) do
  for multiple = d * d, N, d * d do is_free[multiple] = 0 end
end
for n = 1, N do t = t + is_free[n] end
print(t)
