classdef kinegrade_graphic
  % What a plotting function returns here: it takes any property, and shows nothing.
  methods
    function varargout = subsref(self, ~)
      varargout = {self};
    end
    function self = subsasgn(self, ~, ~)
    end
    function delete(~)
    end
  end
end
