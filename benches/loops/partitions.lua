local n, m, p = 10000, 1000003, {[0] = 1}
for k = 1, n do p[k] = 0 end
for part = 1, n do
  for total = part, n do p[total] = (p[total] + p[total - part]) % m end
end
print(p[n])
