-- For wrk: posts each line of a file in turn, and counts the answers that are not plain data.
local requests = {}
local at = 0
local threads = {}
failures = 0

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  local headers = { ['Content-Type'] = 'application/json', ['Authorization'] = 'Bearer ' .. os.getenv('BENCH_KEY') }
  for body in io.lines(args[1]) do
    table.insert(requests, wrk.format('POST', nil, headers, body))
  end
end

function request()
  at = at % #requests + 1
  return requests[at]
end

function response(status, _, body)
  -- Servers put "errors" first or last, and to search all of a large answer would take CPU from them.
  local ends = body:sub(1, 16) .. body:sub(-2000)
  if status ~= 200 or ends:find('"errors"', 1, true) then failures = failures + 1 end
end

function done(summary, latency)
  local errors = summary.errors
  local failed = threads[1]:get('failures') + errors.connect + errors.read + errors.write + errors.timeout
  io.write(string.format('{"requests":%d,"seconds":%f,"meanMs":%f,"p95Ms":%f,"failed":%d}\n',
    summary.requests, summary.duration / 1e6, latency.mean / 1e3, latency:percentile(95) / 1e3, failed))
end
