function kinegrade_serve()
% Answers the grader's requests until it is killed. A request is its length in ten digits, then
% code that sets `callee`, `outputs` and `cases`, or that prepares the path.
mlock();
warning('off', 'all');
page_screen_output(false);
missing_function_hook('');  % it would start a program to word its advice
crash_dumps_octave_core(false);
% Octave's own kind of diagonal matrix does not expand as MATLAB's full one does.
if exist('optimize_diagonal_matrix', 'builtin')
  optimize_diagonal_matrix(false);
else
  disable_diagonal_matrix(true);
end
while true
  printf('\036KGready\n');
  fflush(stdout);
  count = str2double(fread(stdin, [1, 10], 'char=>char'));
  if isnan(count)
    return
  end
  cases = {};
  eval(fread(stdin, [1, count], 'uint8=>char'));
  rand('state', 1);
  randn('state', 1);
  warning('on', 'Octave:language-extension');
  lastwarn('');
  for index = 1:numel(cases)
    try
      if outputs == 1
        value = feval(callee, cases{index}{:});
      else
        value = kinegrade_outputs(callee, outputs, cases{index});
      end
      if outputs == 0
        words = 'nothing';
      elseif isa(value, 'double') && isreal(value) && ismatrix(value) && numel(value) < 1000
        words = sprintf(' %.17g', 2, size(value), full(value));  % the usual case, kept short
        words = ['real', words];
      elseif islogical(value) && isscalar(value)
        words = sprintf('logical 0 %d', value);
      else
        words = kinegrade_words(value);
      end
      record = ['value ', words];
    catch raised
      record = kinegrade_error(raised);
    end
    printf('\036KG%s\n', record);
    % MATLAB orders complex numbers by their real parts, and Octave by their sizes.
    if strncmp(lastwarn(), 'comparing complex', 17)
      printf('\036KGcomplex\n');
    end
    fflush(stdout);
    if record(1) == 'e'
      break
    end
  end
end
end
