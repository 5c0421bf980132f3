print(sum(n = 1, 2*10^6, sigma(eulerphi(n)) == eulerphi(sigma(n))));
quit
