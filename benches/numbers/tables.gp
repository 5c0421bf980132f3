sums = [0, 0, 0];
forfactored(n = 10^9, 10^9 + 4*10^6, sums += [eulerphi(n), sigma(n), moebius(n)]);
print(sums[1], " ", sums[2], " ", sums[3]);
quit
