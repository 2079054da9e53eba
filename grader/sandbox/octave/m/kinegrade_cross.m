function c = kinegrade_cross(a, b, varargin)
% Of a row and a column, MATLAB gives a row, and Octave a column.
if nargin > 2 || numel(a) ~= 3 || numel(b) ~= 3 || ~ismatrix(a) || ~ismatrix(b)
  c = cross(a, b, varargin{:});
  return
end
c = [a(2) * b(3) - a(3) * b(2); a(3) * b(1) - a(1) * b(3); a(1) * b(2) - a(2) * b(1)];
if isrow(a) || isrow(b)
  c = c.';
end
end
