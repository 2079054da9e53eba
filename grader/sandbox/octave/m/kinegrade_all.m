function result = kinegrade_all(reduce, array, varargin)
% sum(array, 'all') and its like.
result = reduce(array(:));
end
