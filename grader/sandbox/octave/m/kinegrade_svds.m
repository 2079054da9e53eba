function [left, values, right] = kinegrade_svds(matrix, count, which)
% The largest or smallest singular values, in decreasing order.
[left, values, right] = svd(full(matrix), 'econ');
total = size(values, 1);
kept = 1:min(count, total);
if nargin > 2 && (strcmp(which, 'smallest') || isequal(which, 0))
  kept = total - numel(kept) + kept;
elseif nargin > 2 && ~strcmp(which, 'largest')
  error('svds: this option is not available in Octave');
end
values = values(kept, kept);
right = right(:, kept);
left = left(:, kept);
if nargout < 2
  left = diag(values);
end
end
