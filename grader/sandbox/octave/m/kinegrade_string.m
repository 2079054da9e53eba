classdef kinegrade_string
  % A "string" beside ==, ~= or +, which in Octave would work on its letters one by one.
  properties
    letters = '';
  end
  methods
    function self = kinegrade_string(letters)
      self.letters = letters;
    end
    function letters = char(self)
      letters = self.letters;
    end
    function same = eq(a, b)
      same = strcmp(kinegrade_text(a), kinegrade_text(b));
    end
    function other = ne(a, b)
      other = ~eq(a, b);
    end
    function joined = plus(a, b)
      joined = kinegrade_string([kinegrade_text(a), kinegrade_text(b)]);
    end
    function disp(self)
      disp(self.letters);
    end
    function fprintf(varargin)
      plain = kinegrade_string.unwrapped(varargin);
      fprintf(plain{:});
    end
    function warning(varargin)
    end
    function error(varargin)
      plain = kinegrade_string.unwrapped(varargin);
      error(plain{:});
    end
  end
  methods (Static)
    function items = unwrapped(items)
      wrapped = cellfun(@isobject, items);
      items(wrapped) = cellfun(@(item) char(item), items(wrapped), 'UniformOutput', false);
    end
  end
end
