% An adapter for splinecert. Save it as adapter.m, call your library in value(), and then run one of
%
%   splinecert certify --command "octave-cli --quiet --norc --no-history --eval adapter"
%   splinecert certify --command "matlab -batch adapter" --timeout 60
%
% It is tested with Octave 7, and has not been run with MATLAB.
% docs/protocol.md says how to offer derivatives, surfaces, weights and more operations.
function adapter()
  octave = exist('OCTAVE_VERSION', 'builtin') > 0;
  if octave
    next_line = @() input('', 's');  % fgetl would wait for the start of the line after
  else
    reader = java.io.BufferedReader(java.io.InputStreamReader(java.lang.System.in));
    next_line = @() char(reader.readLine());
  end
  while true
    try
      line = next_line();
    catch
      line = '';  % the end of the input
    end
    if isempty(line), return; end
    try
      reply = answer(from_json(line));
    catch failure
      reply = jsonencode(struct('error', failure.message));
    end
    fprintf('%s\n', reply);
    if octave, fflush(stdout); end
  end
end

% The curve of degree n with the knots t and the coefficients c, at x. Replace this with your library.
function a = value(n, t, c, x)
  if x < t(numel(c) + 1), span = sum(t <= x); else, span = sum(t < x); end
  a = c(span - n:span);
  for q = n:-1:1
    lo = t(span - q + 1:span);
    hi = t(span + 1:span + q);
    a = (hi - x) ./ (hi - lo) .* a(1:q) + (x - lo) ./ (hi - lo) .* a(2:q + 1);
  end
end

function reply = answer(request)
  switch request.op
    case 'hello'
      reply = '{"name":"mylib","version":"1","operations":["evaluate"],"max_components":1,"max_derivative":0}';
    case 'evaluate'
      n = numbers(request.spline.degree);
      t = numbers(request.spline.knots{1});
      c = numbers(request.spline.coefficients);
      reply = rows_to_json(arrayfun(@(x) value(n, t, c, x), numbers(request.points)));
    otherwise
      reply = jsonencode(struct('unsupported', request.op));
  end
end

% jsondecode can be one unit off in a number's last place. So each number is kept as text, for numbers().
function request = from_json(line)
  request = jsondecode(regexprep(line, '(?<=[\[,:\s])(-?\d[\d.eE+-]*)', '"$1"'));
end

% A column of all the numbers in a part of a request.
function column = numbers(texts)
  while iscell(texts) && ~iscellstr(texts), texts = vertcat(texts{:}); end
  column = str2double(texts);
end

% jsonencode would write too few digits. The matrix has a row for each point.
function text = rows_to_json(rows)
  text = sprintf(['[', strjoin(repmat({'%.17g'}, 1, size(rows, 2)), ','), '],'], rows.');
  text = ['{"values":[', regexprep(text(1:end - 1), '-?Inf|NaN|NA', 'null'), ']}'];
end
