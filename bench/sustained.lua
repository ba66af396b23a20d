-- For wrk: sends a new program each time. wrk does not say which request a reply belongs to, so
-- each program prints its own number beside its result, and each number has to come back once.
local template = [[
#include <stdio.h>
int main(void) {
    int a, b;
    scanf("%d %d", &a, &b);
    printf("%d %d", NUMBER, a + b + NUMBER);
    return 0;
}
]]
local threads, awaited, sent = {}, {}, 0
right, wrong = 0, 0

function setup(thread)
    table.insert(threads, thread)
end

function request()
    sent = sent + 1
    awaited[sent] = true
    return wrk.format("POST", "/run?stdin=1+2", nil, (template:gsub("NUMBER", sent)))
end

function response(status, _, body)
    local number, sum = body:match('"stdout":"(%d+) (%d+)"')
    number = tonumber(number)
    if status == 200 and number and awaited[number] and tonumber(sum) == number + 3 then
        awaited[number] = nil
        right = right + 1
    else
        wrong = wrong + 1
    end
end

function done(summary)
    local errors = summary.errors
    print(string.format("right %d wrong %d failed %d seconds %.3f", threads[1]:get("right"),
        threads[1]:get("wrong"), errors.connect + errors.read + errors.write + errors.timeout,
        summary.duration / 1e6))
end
