function record = kinegrade_error(raised)
% An error as a record for the judge: its identifier, its message, and each frame's file and line.
frames = arrayfun(@(frame) {frame.file, frame.line}, raised.stack(:).', 'UniformOutput', false);
record = ['error ', kinegrade_words({raised.identifier, raised.message, frames})];
end
