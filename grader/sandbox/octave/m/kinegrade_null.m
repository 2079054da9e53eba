function basis = kinegrade_null(matrix, option)
% null(matrix, 'r') is the basis that the reduced row echelon form gives.
if ~ischar(option)
  basis = null(matrix, option);
  return
end
[reduced, pivots] = rref(matrix);
free = setdiff(1:size(matrix, 2), pivots);
basis = zeros(size(matrix, 2), numel(free));
basis(free, :) = eye(numel(free));
basis(pivots, :) = -reduced(1:numel(pivots), free);
end
