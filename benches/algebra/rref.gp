\\ gp has no rref; the kernel holds the same numbers as its last column.
drawn(m, n, seed) = my(A = matrix(m, n)); for(i = 1, m, for(j = 1, n, seed = 48271 * seed % 2147483647; A[i, j] = seed % 201 - 100)); A;
{for(k = 1, 20, A = drawn(99, 100, k); K = matker(matconcat([A; A[1, ]])); K /= K[100, 1];
  print(abs(numerator(K[1, 1])) % 1000000007, " ", denominator(K[99, 1]) % 1000000007))}
