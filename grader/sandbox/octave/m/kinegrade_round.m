function rounded = kinegrade_round(x, digits, kind)
if nargin > 2 && strcmp(kind, 'significant')
  digits = digits - 1 - floor(log10(abs(x) + (x == 0)));
end
rounded = round(x .* 10 .^ digits) ./ 10 .^ digits;
end
