print(factor(2^256 + 1)[1, 1]);
quit
