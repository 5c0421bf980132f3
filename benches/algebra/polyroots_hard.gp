r = vecsort(real(polroots(prod(k = 1, 100, x - k) + x^99 / 2^23)));
print(round(10^9 * r[1]), " ", round(10^9 * r[51]), " ", round(10^9 * r[100]));
