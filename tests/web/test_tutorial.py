"""The tutorial as a learner and a teacher use it."""

from service import Daemon

AREA = """#include <stdio.h>
#include <stdlib.h>
int main(void) {
    int w, h;
    scanf("%d %d", &w, &h);
    printf("%d %d\\n", w * h, PERIMETER);
    LAST;
}"""


def verdict_of(exercise, perimeter, last="return 0"):
    exercise.write(AREA.replace("PERIMETER", perimeter).replace("LAST", last)).click(".mark")
    return exercise.text(".verdict")


def test_example_can_be_edited_run_stepped_and_reset(browser, daemon):
    browser.open(f"{daemon.url}/tutorial#variables")
    example = browser.page.workbench(".example")
    original = example.source
    assert example.step_through().move("next", "next").value_of("apples") == "5"
    assert example.write(original.replace("= 5", "= 9")).run().output == "8 apples, 12 fruit\n"
    example.click(".reset")
    assert example.source == original


def test_exercise_says_what_is_wrong_and_remembers_success(browser, daemon):
    browser.open(f"{daemon.url}/tutorial#variables")
    exercise = browser.page.workbench(".exercise .snippet")
    assert "Line 6" in verdict_of(exercise, "w +")
    assert "1 of 2 tests passed" in verdict_of(exercise, "14")
    assert exercise.texts(".sample pre") == ["10 1\n", "10 22\n", "10 14\n"]
    assert "Division by zero" in verdict_of(exercise, "w / (h - h)")
    assert "line 7 is never freed" in verdict_of(exercise, "2 * (w + h)", "char *p = malloc(1)")
    assert browser.page.each(".solved", "found.hidden") == [True, True]
    assert "Correct" in verdict_of(exercise, "2 * (w + h)")

    browser.driver.refresh()
    assert "2 * (w + h)" in browser.page.workbench(".exercise .snippet").source
    assert browser.page.each(".solved", "found.hidden") == [False, True]


def test_teacher_adds_and_replaces_lessons_in_a_folder(browser, tmp_path):
    lesson = (
        "\ufeff# Mine\n\n<img src=x> [bad](javascript:alert(1)) & `a<b`\n\n"
        "```c exercise\nint main(void) {}\n```\n\n```output\nok\n```\n"
    )
    (tmp_path / "015-mine.md").write_bytes(lesson.replace("\n", "\r\n").encode())
    (tmp_path / "010-introduction.md").write_text("# Instead\n\n```c exercise\nint x;\n```\n")
    (tmp_path / "016-old.md").write_bytes("# Café".encode("latin-1"))
    (tmp_path / "._015-mine.md").write_bytes(b"\0")
    with Daemon("--lessons", tmp_path) as daemon:
        page = browser.page
        browser.open(f"{daemon.url}/tutorial#mine")
        exercise = page.workbench(".exercise .snippet")
        assert page.texts("#lesson-list a")[:4] == [
            "1Instead",
            "2Mine",
            "3old",
            "4Expressions: arithmetic",
        ]
        assert page.texts("h1 + p") == ["<img src=x> bad & a<b"]
        assert page.each("main p img, main p a") == []
        exercise.write('#include <stdio.h>\nint main(void) { puts("ok"); }').click(".mark")
        assert "Correct" in exercise.text(".verdict")

        browser.open(f"{daemon.url}/tutorial#introduction")
        assert "010-introduction.md" in page.text(".failure")
        assert "needs an `output` fence" in page.text(".failure")
        browser.open(f"{daemon.url}/tutorial#old")
        assert "not saved as UTF-8" in page.text(".failure")
