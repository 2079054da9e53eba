function letters = kinegrade_text(value)
% Characters, which stand for a MATLAB string here. A cell array stands for an array of strings.
if isnumeric(value) || islogical(value)
  letters = num2str(value(:).');
elseif iscell(value) && isscalar(value)
  letters = kinegrade_text(value{1});
elseif iscell(value)
  letters = value;
else
  letters = char(value);
end
end
