print(sum(k = 1, 15000, factor(2^61 + 1000003*k)[1, 1]));
quit
