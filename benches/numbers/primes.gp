print(#primes([10^12, 10^12 + 10^8]));
quit
