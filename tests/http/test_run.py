"""What the fields of /run do."""

import base64
import time

import pytest
from samples import CAT, ECHO, SPIN, SUM, THREE


def encoded(data):
    return base64.b64encode(data).decode()


def test_a_program_reads_and_writes(daemon):
    result = daemon.run(SUM, stdin="1 2")
    assert (result["status"], result["exit_code"], result["stdout"]) == ("exited", 0, "3\n")
    assert result["diagnostics"] == [] and result["usage"]["cycles"] > 0
    assert "fault" not in result and "leaks" not in result


def test_the_exit_code_is_the_low_byte(daemon):
    assert daemon.run("int main(void) { return -1; }")["exit_code"] == 255


def test_every_byte_survives(daemon):
    data = bytes(range(256)) * 3
    result = daemon.run(CAT, stdin_base64=encoded(data))
    assert base64.b64decode(result["stdout_base64"]) == data
    assert result["stdout"] == data.decode(errors="replace")


def test_text_needs_no_base64(daemon):
    text = 'a\0b é 😀 "\\ \u2028\r\n'
    result = daemon.run(CAT, stdin=text)
    assert result["stdout"] == text and "stdout_base64" not in result


@pytest.mark.parametrize("size", range(5))
def test_base64_of_any_length(daemon, size):
    data = b"\xff\xfe\xfb\xff\xef"[: size + 1]
    unpadded = base64.urlsafe_b64encode(data).decode().rstrip("=")
    assert daemon.run(CAT, stdin_base64=unpadded + "\r\n")["stdout_base64"] == encoded(data)


def test_megabytes_go_in_and_come_out(daemon):
    text = "".join(f"{number}\n" for number in range(700_000))
    assert daemon.run(CAT, stdin=text)["stdout"] == text


def test_arguments_are_not_split_or_expanded(daemon):
    assert daemon.run(ECHO, args=["a b", "", "$HOME;*"])["stdout"] == "[a b][][$HOME;*]"


def test_files_are_linked_included_opened_and_written(daemon):
    main = """#include <stdio.h>
    #include "lib/twice.h"
    int main(void) {
        int n;
        fscanf(fopen("data.c", "r"), "%d", &n);
        fprintf(fopen("out.txt", "w"), "%d", twice(n) + EXTRA);
    }"""
    files = [
        {"name": "first.c", "content": main},
        {"name": "./lib/twice.h", "content": "int twice(int);"},
        {"name": "lib/twice.c", "content_base64": encoded(b"int twice(int n) { return 2 * n; }")},
        {"name": "data.c", "content": "21 is not C", "compile": False},
    ]
    result = daemon.post("/run", {"files": files, "defines": {"EXTRA": "100"}}).json
    assert result["files"] == [{"name": "out.txt", "content": "142"}]


def test_written_files_are_cut_at_the_output_limit(daemon):
    source = '#include <stdio.h>\nint main(void) { fputs("0123456789", fopen("f", "w")); }'
    result = daemon.run(source, limits={"output": 4})
    assert result["files"] == [{"name": "f", "content": "0123"}] and result["files_cut"]


def test_a_compile_error_has_its_place(daemon):
    result = daemon.run("int main(void) {\n    return missing;\n}")
    assert (result["status"], result["exit_code"]) == ("compile_error", None)
    first = result["diagnostics"][0]
    assert (first["file"], first["line"], first["column"]) == ("main.c", 2, 12)
    assert "return missing;" in result["compile_output"]


@pytest.mark.parametrize("engine", ["interpreter", "jit"])
@pytest.mark.parametrize(
    "statement, kind",
    [
        ("return *p;", "null_dereference"),
        ("return 1 / zero;", "division_by_zero"),
        ("return work(p, zero) + 1;", "stack_overflow"),
        ('*(char *)"text" = 1; return 0;', "read_only_write"),
    ],
)
def test_a_fault_has_its_line_and_keeps_the_output(daemon, engine, statement, kind):
    source = f"""#include <stdio.h>
    int work(int *p, int zero) {{ {statement} }}
    int main(void) {{ printf("before"); return work(0, 0); }}"""
    result = daemon.run(source, engine=engine, limits={"stack": 1 << 20})
    assert (result["status"], result["stdout"]) == ("runtime_error", "before")
    assert (result["fault"]["kind"], result["fault"]["line"]) == (kind, 2)


def test_a_crash_is_explained_by_its_first_cause(daemon):
    source = """#include <stdlib.h>
    int main(void) {
        int **cell = malloc(sizeof *cell);
        free(cell);
        *cell = 0;
        return **cell;
    }"""
    fault = daemon.run(source)["fault"]
    assert (fault["kind"], fault["line"]) == ("use_after_free", 5)


@pytest.mark.parametrize("engine", ["interpreter", "jit"])
@pytest.mark.parametrize(
    "limits, status, output",
    [
        ({"cycles": 1e5}, "cycle_limit", "spinning\n"),
        ({"time_ms": 30}, "time_limit", "spinning\n"),
        ({"output": 4}, "output_limit", "spin"),
    ],
)
def test_a_limit_keeps_the_output(daemon, engine, limits, status, output):
    result = daemon.run(SPIN, engine=engine, limits=limits)
    assert (result["status"], result["fault"]["kind"], result["stdout"]) == (status, status, output)


@pytest.mark.parametrize("mode", [{"engine": "interpreter"}, {"engine": "jit"}, {"check": True}])
def test_the_largest_limits_can_be_used(daemon, mode):
    source = """#include <stdlib.h>
    int main(void) {
        char *block = malloc(2000 << 20);
        block[1999 << 20] = 7;
        return block[1999 << 20];
    }"""
    result = daemon.run(source, limits=daemon.get("/info").json["limits"]["max"], **mode)
    assert (result["status"], result["exit_code"]) == ("exited", 7)


def test_the_clock_is_now_unless_given(daemon):
    source = '#include <stdio.h>\n#include <time.h>\nint main(void) { printf("%ld", time(0)); }'
    before = int(time.time())
    result = daemon.run(source)
    assert before <= result["clock"] == int(result["stdout"]) <= time.time()
    assert daemon.run(source, clock=1234)["stdout"] == "1234"


def test_check_lists_leaks(daemon):
    result = daemon.run("#include <stdlib.h>\nint main(void) { malloc(24); }", check=True)
    assert result["leaks"] == [{"bytes": 24, "blocks": 1, "file": "main.c", "line": 2}]


def test_trace_listing_and_profile_come_together(daemon):
    window = {"from": 1, "steps": 2}
    result = daemon.run(SUM, stdin="1 2", trace=window, listing=True, profile=True)
    assert [step["step"] for step in result["trace"]["steps"]] == [1, 2]
    assert 'printf("%d\\n", a + b);' in result["listing"]
    assert {line["line"]: line["count"] for line in result["profile"]["lines"]}[5] == 0


def test_the_other_forms_of_trace(daemon):
    assert "op" in daemon.run(THREE, trace={"level": "instruction"})["trace"]["steps"][0]
    assert daemon.run(THREE, trace={"format": "pythontutor"})["trace"]["code"].strip() == THREE


def test_an_interactive_run_asks_for_more(daemon):
    assert daemon.run(SUM, stdin="1 ", interactive=True)["status"] == "needs_input"
    assert daemon.run(SUM, stdin="1 2\n", interactive=True)["stdout"] == "3\n"


def test_emitted_bytecode_runs_alike(daemon):
    compiled = daemon.run(SUM, emit="bytecode")
    assert (compiled["status"], compiled["stdout"]) == ("compiled", "")
    request = {"language": "bytecode", "source_base64": compiled["bytecode_base64"], "stdin": "4 5"}
    result = daemon.post("/run", request).json
    assert result["stdout"] == "9\n"
    assert result["usage"]["cycles"] == daemon.run(SUM, stdin="4 5")["usage"]["cycles"]


def test_plain_text_is_just_the_output(daemon):
    reply = daemon.post("/run?stdin=no+newline", CAT, {"Accept": "text/plain"})
    assert reply.text == "no newline"
    assert (reply.headers["X-Cloche-Status"], reply.headers["X-Cloche-Exit-Code"]) == (
        "exited",
        "0",
    )


def test_plain_text_ends_with_the_fault(daemon):
    source = '#include <stdio.h>\nint main(void) { printf("so far"); return *(int *)0; }'
    reply = daemon.post("/run", source, {"Accept": "text/plain"})
    assert reply.text.startswith("so far\nmain.c:2:") and "[null_dereference]" in reply.text
    assert "X-Cloche-Exit-Code" not in reply.headers


def test_a_client_that_takes_either_gets_json(daemon):
    reply = daemon.post("/run", THREE, {"Accept": "application/json, text/plain, */*"})
    assert reply.json["exit_code"] == 3
