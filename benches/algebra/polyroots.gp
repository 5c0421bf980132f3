drawn(m, n, seed) = my(A = matrix(m, n)); for(i = 1, m, for(j = 1, n, seed = 48271 * seed % 2147483647; A[i, j] = seed % 201 - 100)); A;
{for(k = 1, 10, r = real(polroots(Polrev(concat(drawn(100, 1, k)[, 1], 7))));
  print(round(10^9 * vecmin(r)), " ", round(10^9 * vecmax(r))))}
