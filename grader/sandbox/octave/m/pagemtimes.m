function product = pagemtimes(a, b)
product = sum(permute(a, [1, 4, 3, 2]) .* permute(b, [4, 2, 3, 1]), 4);
end
