for(k = 1, 20, u = quadunit(4 * (10^10 + 19)); if(norm(u) < 0, u = u^2));
print(real(u) % 1000000007, " ", imag(u) % 1000000007);
