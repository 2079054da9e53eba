function values = kinegrade_outputs(callee, count, inputs)
% The first `count` outputs of a call, as a cell array.
values = cell(1, count);
if count == 0
  feval(callee, inputs{:});
else
  [values{:}] = feval(callee, inputs{:});
end
end
