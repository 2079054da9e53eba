function passed = kinegrade_compare(exercises, names, words)
% The check without Python: right or wrong, wherever a plain comparison can tell.
known = [cellfun(@(e) e.name, exercises, 'UniformOutput', false); ...
         cellfun(@(e) num2str(e.number), exercises, 'UniformOutput', false)];
unknown = setdiff(names, known(:));
if ~isempty(unknown)
  error('%s', strrep(words.unknown, '{name}', unknown{1}));
end
passed = true;
for k = 1:numel(exercises)
  if isempty(names) || any(ismember(known(:, k), names))
    [verdict, details] = verdict_on(exercises{k});
    fprintf('%s: %s\n%s', exercises{k}.name, words.(verdict), details);
    passed = passed && any(strcmp(verdict, {'right', 'untested'}));
  end
end
end

function [verdict, details] = verdict_on(exercise)
[verdict, details, misses] = deal('right', '', 0);
if isempty(exercise.cases) || strcmp(exercise.comparison, 'none')
  verdict = 'untested';
end
if isempty(which(exercise.callee))
  verdict = 'no_file';
  return
end
for k = 1:numel(exercise.cases)
  one = exercise.cases{k};
  try
    evalc('yours = answer_to(exercise, one);');
    if strcmp(exercise.comparison, 'none') || agrees(yours, one, exercise)
      continue
    end
    [outcome, said] = deal('wrong', sprintf('  %s\n', one.call));
  catch raised
    [outcome, said] = deal('fails', sprintf('  %s\n  %s\n', raised.message, one.call));
    if strcmp(raised.identifier, 'kinegrade:notWritten')
      [verdict, details] = deal('not_written', '');
      return
    end
  end
  misses = misses + 1;
  if misses > exercise.misses
    [verdict, details] = deal(outcome, said);
    return
  end
end
end

function yours = answer_to(exercise, one)
values = kinegrade_outputs(exercise.callee, 1, one.inputs);
yours = numbers_in(values{1}, exercise);
is_list = any(strcmp(exercise.comparison, {'none', 'set'}));
if ~is_list && numel(yours) ~= numel(one.expected) && nargout(exercise.callee) > 1
  values = kinegrade_outputs(exercise.callee, nargout(exercise.callee), one.inputs);
  yours = numbers_in(values, exercise);
elseif strcmp(exercise.comparison, 'set') && isvector(yours) && nargout(exercise.callee) > 1
  % There may be an output for each solution, or for each joint.
  values = kinegrade_outputs(exercise.callee, nargout(exercise.callee), one.inputs);
  if size(one.expected, 2) > 1 && all(cellfun(@numel, values) == numel(yours))
    table = numbers_in(values, exercise);
    if same_rows(table, one, exercise)
      yours = table;
    elseif same_rows(table.', one, exercise)
      yours = table.';
    end
  end
end
end

function numbers = numbers_in(value, exercise)
if isstruct(value)
  names = fieldnames(value);
  [~, places] = ismember(plain(exercise.fields), plain(names));
  value = cellfun(@(name) value.(name), names(places), 'UniformOutput', false);
end
if ischar(value) || isstring(value)
  numbers = [find(strcmp(plain(cellstr(value)), plain(exercise.labels)), 1) - 1, NaN];
  numbers = numbers(1);
elseif iscell(value)
  parts = cellfun(@(item) numbers_in(item, exercise), value(:).', 'UniformOutput', false);
  if ~all(cellfun(@isvector, parts))
    numbers = cat(3, parts{:});
    return
  end
  parts = cellfun(@(part) part(:).', parts, 'UniformOutput', false);
  if numel(unique(cellfun(@numel, parts))) == 1
    numbers = vertcat(parts{:});
  else
    numbers = [parts{:}];
  end
else
  numbers = double(value);
end
end

function words = plain(words)
words = lower(regexprep(words, '[\W_]', ''));
end

function same = agrees(yours, one, exercise)
expected = one.expected;
if strcmp(exercise.comparison, 'set')
  same = same_rows(yours, one, exercise);
  return
end
if isvector(expected) && isvector(yours)
  yours = yours(:).';
end
same = is_near(yours, one, exercise);
if ~same && ndims(yours) == 3  % matrices may be stacked along the first axis too
  same = is_near(permute(yours, [2, 3, 1]), one, exercise);
end
end

function near = is_near(yours, one, exercise)
near = isequal(size(yours), size(one.expected));
if near
  gaps = abs(wrapped(yours - one.expected, exercise.angular));
  near = all(gaps(:) <= one.tolerance(:));
end
end

function same = same_rows(yours, one, exercise)
expected = one.expected;
if isempty(yours) || isempty(expected)
  same = isempty(yours) && isempty(expected);
  return
end
if size(yours, 2) ~= size(expected, 2)
  yours = yours.';
end
same = size(yours, 2) == size(expected, 2);
if same
  gaps = wrapped(yours - permute(expected, [3, 2, 1]), exercise.angular);
  near = sqrt(sum(abs(gaps) .^ 2, 2)) <= one.tolerance;
  same = all(any(near, 3)) && all(any(near, 1));
end
end

function gaps = wrapped(gaps, angular)
% `angular` marks the columns in which whole turns do not count.
gaps = gaps - 2 * pi * round(gaps / (2 * pi)) .* angular;
end
