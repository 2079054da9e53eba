function print_usage(varargin)
% Octave's own starts a program to format the help text.
if nargin == 0
  stack = dbstack();
  varargin = {stack(min(2, end)).name};
end
error('Octave:invalid-fun-call', 'Invalid call to %s', varargin{1});
end
