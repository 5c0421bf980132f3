print(factor(nextprime(2^98) * nextprime(3^63))[1, 1]);
quit
