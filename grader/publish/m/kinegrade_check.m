function passed = kinegrade_check(folder, names, words)
% The practice check, in the student's own MATLAB or Octave.
exercises = kinegrade_practice();
names = cellfun(@(name) char(num2str(name)), names, 'UniformOutput', false);
[before, working] = deal(path(), pwd());
restore = onCleanup(@() go_back(before, working));
folders = folders_under(folder);
addpath(folders{:});
cd(folder);

[judged, passed] = kinegrade_judge(folder, names);
if ~judged
  passed = kinegrade_compare(exercises, names, words);
  fprintf('\n%s\n', words.no_python);
end
lacking = beyond_octave(folder, folders);
if ~isempty(lacking)
  fprintf('\n%s\n', strrep(words.beyond_octave, '{names}', strjoin(lacking, ', ')));
end
end

function go_back(before, working)
cd(working);
added = setdiff(strsplit(path(), pathsep()), [strsplit(before, pathsep()), {'.'}]);
if ~isempty(added)
  rmpath(added{:});
end
end

function folders = folders_under(folder)
% Unlike genpath, it leaves out hidden folders such as .venv.
folders = {folder};
listed = dir(folder);
for entry = listed([listed.isdir]).'
  if ~any(entry.name(1) == '.+@') && ~any(strcmp(entry.name, {'private', 'resources'}))
    folders = [folders, folders_under(fullfile(folder, entry.name))]; %#ok<AGROW>
  end
end
end

function lacking = beyond_octave(folder, folders)
% The functions that the student's files name, and that the grader will not have.
lacking = {};
available = strsplit(strtrim(fileread(fullfile(folder, '.kinegrade', 'matlab', 'available.txt'))));
for k = 1:numel(folders)
  for file = dir(fullfile(folders{k}, '*.m')).'
    code = code_of(fullfile(folders{k}, file.name));
    if isempty(regexp(code, '\<function\>', 'once')) || ~isempty(strfind(code, 'kinegrade_check'))
      continue  % a script's top level is not graded
    end
    named = regexp(code, '(?<![\w.])[A-Za-z]\w*', 'match');
    left_sides = regexp(code, '(\<function\>[^\n]*|\[[^\n=]*\]\s*=(?!=)|\w+\s*(\([^\n=]*\))?\s*=(?!=)|@\([^)]*\))', 'match');
    own = regexp(strjoin(left_sides, ' '), '[A-Za-z]\w*', 'match');
    for name = reshape(setdiff(named, [own, available]), 1, [])
      if is_foreign(name{1}, folder)
        lacking{end + 1} = sprintf('%s (%s)', name{1}, file.name); %#ok<AGROW>
      end
    end
    if ~isempty(regexp(code, '^\s*enumeration\s*$', 'once', 'lineanchors'))
      lacking{end + 1} = sprintf('enumeration (%s)', file.name); %#ok<AGROW>
    end
  end
end
end

function code = code_of(file)
% Without comments and quoted text. It is read as bytes, since the encoding is not known.
handle = fopen(file, 'r');
bytes = fread(handle, [1, Inf], 'uint8');
fclose(handle);
bytes(bytes > 127) = 32;
code = regexprep(char(bytes), '(?<![\w)\]}''.])''[^''\n]*''|"[^"\n]*"|%\{\s*\n.*?%\}|%[^\n]*', ' ');
end

function foreign = is_foreign(kinegrade_name, kinegrade_folder)
% The odd names keep `which` from finding a variable of this function.
kinegrade_place = which(kinegrade_name);
is_own = strncmp(kinegrade_place, kinegrade_folder, numel(kinegrade_folder));
foreign = ~is_own && (~isempty(kinegrade_place) || any(strcmp(kinegrade_name, {'sym', 'syms'})));
end
