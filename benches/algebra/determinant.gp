drawn(m, n, seed) = my(A = matrix(m, n)); for(i = 1, m, for(j = 1, n, seed = 48271 * seed % 2147483647; A[i, j] = seed % 201 - 100)); A;
for(k = 1, 20, print(abs(matdet(drawn(100, 100, k))) % 1000000007));
