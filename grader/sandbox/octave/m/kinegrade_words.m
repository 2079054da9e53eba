function words = kinegrade_words(value)
% A value as one line of words, for the judge. This runs in MATLAB too.
%   real ARRAY | logical ARRAY | complex ARRAY ARRAY | text TEXT | object TEXT | nothing
%   list COUNT VALUE... | struct COUNT (TEXT VALUE)...
% An ARRAY is its number of axes, its sizes, and its entries by column. A TEXT is a count and codes.
if isa(value, 'kinegrade_string') || (isstring(value) && isscalar(value))
  words = ['text', text_of(char(value))];
elseif isstring(value) || (ischar(value) && size(value, 1) > 1)
  words = kinegrade_words(cellstr(value));
elseif ischar(value)
  words = ['text', text_of(value)];
elseif numel(value) > 500000
  error('kinegrade:tooLarge', 'The answer is too large.');
elseif islogical(value)
  words = ['logical', array_of(value)];
elseif isnumeric(value) && isreal(value)
  words = ['real', array_of(value)];
elseif isnumeric(value)
  words = ['complex', array_of(real(value)), array_of(imag(value))];
elseif iscell(value) && isscalar(value) && ischar(value{1})
  words = kinegrade_words(value{1});
elseif iscell(value) && ismatrix(value) && all(size(value) > 1)
  words = list_of(num2cell(value, 2));
elseif iscell(value)
  words = list_of(value);
elseif isstruct(value) && isscalar(value)
  names = fieldnames(value);
  pairs = cellfun(@(n) [text_of(n), ' ', kinegrade_words(value.(n))], names, 'UniformOutput', false);
  words = [sprintf('struct %d', numel(names)), pairs{:}];
elseif isstruct(value)
  words = list_of(num2cell(value));
elseif isa(value, 'sym') && isempty(symvar(value))
  words = kinegrade_words(double(value));
else
  words = ['object', text_of(class(value))];
end
end

function words = list_of(items)
parts = cellfun(@(item) [' ', kinegrade_words(item)], items, 'UniformOutput', false);
words = [sprintf('list %d', numel(items)), parts{:}];
end

function words = array_of(array)
words = sprintf(' %.17g', [ndims(array), size(array), full(double(array(:).'))]);
end

function words = text_of(letters)
words = sprintf(' %d', [numel(letters), double(letters(:).')]);
end
