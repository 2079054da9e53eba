function value = kinegrade_value(variable, inputs)
% What a script's variable answers: a function handle is called, and anything else is the answer.
value = variable;
if isa(variable, 'function_handle')
  value = variable(inputs{:});
end
end
