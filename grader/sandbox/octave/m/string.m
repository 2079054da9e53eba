function letters = string(value)
letters = kinegrade_text(value);
end
