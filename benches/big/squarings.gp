m = 7^4275 + 2; x = 2;
for(step = 1, 20000, x = (x*x + 1) % m);
print(x % 10^20);
quit
