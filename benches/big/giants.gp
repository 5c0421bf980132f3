print(#Str(sqrtint(500000!)));
quit
