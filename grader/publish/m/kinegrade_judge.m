function [judged, passed] = kinegrade_judge(folder, names)
% Has kinegrade judge the values that the functions give here. `judged` is false without Python.
% The judge runs in the background, and the two pass files through a temporary folder.
exchange = tempname();
mkdir(exchange);
remove = onCleanup(@() remove_folder(exchange, folder));
write_file(exchange, 'exercises', sprintf('%s\n', names{:}));
[judged, passed] = deal(start_judge(folder, exchange), false);
if ~judged
  return
end
cd(exchange);  % so that a stub in the student's folder does not hide a function in a script
number = 1;
waiting = tic();
while ~isfile(fullfile(exchange, 'report'))
  request = fullfile(exchange, sprintf('request-%d', number));
  if isfile(request)
    write_file(exchange, sprintf('reply-%d', number), reply_to(read_file(request)));
    number = number + 1;
    waiting = tic();
  elseif toc(waiting) > 120  % the judge has died
    judged = false;
    return
  else
    pause(0.002);
  end
end
fprintf('%s\n', read_file(fullfile(exchange, 'report')));
passed = isfile(fullfile(exchange, 'passed'));
end

function started = start_judge(folder, exchange)
pythons = {fullfile(folder, '.venv', 'bin', 'python'), 'python3', 'python'};
if ispc()
  pythons = {fullfile(folder, '.venv', 'Scripts', 'python.exe'), 'py', 'python'};
end
for k = 1:numel(pythons)
  command = sprintf('%s kinegrade.py check --for-matlab %s 2>&1', quoted(pythons{k}), quoted(exchange));
  if ispc()
    command = ['call ', command]; %#ok<AGROW> cmd.exe strips a quote that begins a command
  end
  [status, ~] = system(command);
  started = status == 0;
  if started
    return
  end
end
end

function word = quoted(word)
if ispc()
  word = ['"', word, '"'];
else
  word = ['''', strrep(word, '''', '''\'''''), ''''];
end
end

function reply = reply_to(request)
% Two lines for each case: what it printed, and its value or its error.
[callee, outputs, cases] = deal('', 0, {});
eval(request);
reply = '';
for index = 1:numel(cases)
  printed = evalc('[record, failed] = record_of(callee, outputs, cases{index});');
  reply = [reply, sprintf('%s\n%s\n', kinegrade_words(printed(1:min(end, 1000))), record)]; %#ok<AGROW>
  if failed
    return
  end
end
end

function [record, failed] = record_of(callee, outputs, inputs)
failed = false;
try
  value = kinegrade_outputs(callee, outputs, inputs);
  if outputs == 1
    value = value{1};
  end
  record = ['value ', kinegrade_words(value)];
  if outputs == 0
    record = 'value nothing';
  end
catch raised
  [record, failed] = deal(kinegrade_error(raised), true);
end
end

function letters = read_file(name)
handle = fopen(name, 'r');
letters = native2unicode(fread(handle, [1, Inf], 'uint8=>uint8'), 'UTF-8');
fclose(handle);
end

function write_file(folder, name, letters)
% The second file says that the first is whole.
for file = {name, [name, '.written']}
  handle = fopen(fullfile(folder, file{1}), 'w');
  fwrite(handle, letters);
  fclose(handle);
  letters = '';
end
end

function remove_folder(exchange, folder)
cd(folder);
on_path = strsplit(path(), pathsep());
ours = on_path(strncmp(on_path, exchange, numel(exchange)));
if ~isempty(ours)
  rmpath(ours{:});
end
if exist('OCTAVE_VERSION', 'builtin')
  confirm_recursive_rmdir(false, 'local');
end
[~] = rmdir(exchange, 's');
end
