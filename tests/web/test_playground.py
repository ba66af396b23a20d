"""Editing and running in the playground."""

import json
import subprocess

import pytest
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select
from service import ROOT, Daemon, wait_until

EXAMPLES = json.loads((ROOT / "web/examples/menu.json").read_text())
ENDINGS = {
    "A guessing game": "Waiting for input",
    "Off by one": "Out of bounds",
    "A value never set": "Value never set",
    "Use after free": "Use after free",
}
SUM = """#include <stdio.h>
int main(void) {
    int n, sum = 0;
    while (printf("é? ") && scanf("%d", &n) == 1)
        sum += n;
    printf("sum %d\\n", sum);
}"""


def test_first_visit_opens_on_a_list_in_memory(browser, daemon):
    browser.open(daemon.url + "/")
    workbench = browser.page.workbench("#workbench")
    workbench.find(".arrow")
    assert (len(workbench.each(".block")), len(workbench.each(".arrow"))) == (3, 4)


def test_every_example_in_the_menu_runs(playground):
    workbench = playground()
    menu = Select(workbench.find("select[name=example]"))
    for example in EXAMPLES:
        menu.select_by_visible_text(example["title"])
        status = workbench.run().status
        assert status == ENDINGS.get(example["title"], "Exit code 0") or "Returned" in status
        expected = (ROOT / example["file"]).with_suffix(".out")
        if expected.exists():
            assert workbench.output == expected.read_text(), example["title"]


def test_control_enter_runs_and_shows_the_cost(browser, daemon, playground):
    source = "int main(void) { return 3; }"
    workbench = playground(source)
    browser.press(Keys.ENTER, Keys.CONTROL)
    assert workbench.settle().status == "Exit code 3"
    assert f"{daemon.run(source, check=True)['usage']['cycles']} cycles" in workbench.text(
        ".status"
    )
    assert workbench.source == source


def test_error_is_underlined_while_typing_and_listed_after_a_run(playground):
    workbench = playground('int main(void) {\n    return "é€😀"[0] + missing;\n}')
    assert workbench.text(".cm-lintRange-error") == "missing"
    assert workbench.run().status == "Did not compile"
    assert workbench.text(".card.error").startswith("Line 2error:")


def test_console_asks_for_input_until_it_is_ended(browser, playground):
    workbench = playground(SUM).run()
    assert workbench.status == "Waiting for input"
    browser.press("4" + Keys.ENTER)
    workbench.settle().answer("38").click(".prompt button")
    assert workbench.settle().output == "é? 4\né? 38\né? sum 42\n"


def test_prepared_input_and_quoted_arguments(playground):
    workbench = playground(example="word-count")
    arguments = workbench.find("input[name=args]")
    arguments.send_keys(' "on the')
    assert "never closed" in workbench.run().text(".failure")
    arguments.send_keys('"')
    assert workbench.run().output == "6 words\nthe: 2\ncat: 1\non the: 0\n"


def test_profile_counts_lines_in_the_gutter(playground):
    source = "int main(void) {\nint n = 0;\nwhile (n < 7)\nn++;\nif (n > 9)\nn = 0;\nreturn 0; }"
    workbench = playground(source).toggle("Profile").run()
    assert workbench.texts(".count")[-4:] == ["7×", "1×", "0×", "1×"]
    assert workbench.write("int main(void) {}").texts(".count") == []


def test_minivm_bytes_are_set_one_instruction_to_a_line(playground):
    workbench = playground("; sum\n01 05 01\n\n01 02 03 ; six", example="totals-byc")
    assert workbench.run().output == "6\n"
    assert workbench.source == "01 05   ; sum\n01 01   ; six\n02\n03\n"
    assert workbench.step_through().move("next", "next").current_line == "02"
    assert '"5" is not a byte' in workbench.write("01 5").run().text(".failure")


def test_draft_survives_a_reload_and_a_look_at_an_example(browser, playground):
    playground(SUM)
    browser.driver.refresh()
    workbench = browser.page.workbench("#workbench")
    assert workbench.source == SUM
    menu = Select(workbench.find("select[name=example]"))
    menu.select_by_visible_text("Recursion")
    assert "factorial" in workbench.toggle("Profile").source
    menu.select_by_visible_text("Your draft")
    wait_until(lambda: workbench.source == SUM)


def test_curl_command_runs_the_same_program(playground):
    workbench = playground('#include <stdio.h>\nint main(void) { puts("it\'s $HOME `id`"); }')
    reply = subprocess.check_output(["sh", "-c", workbench.copy("Copy as curl")])
    assert json.loads(reply)["stdout"] == "it's $HOME `id`\n"


def test_markup_stays_text(playground):
    markup = "<img src=x onerror=f()>"
    workbench = playground(
        f'#include <stdio.h>\n#warning {markup}\nint main(void) {{\nchar *s = "{markup}";\n'
        "puts(s); fputs(s, stderr);\n}"
    )
    workbench.step_through().toggle("Bytecode").move("last")
    assert workbench.output == f"{markup}\n{markup}"
    assert markup in workbench.text(".card.warning") and markup in workbench.text(".listing")
    assert workbench.each("img[src=x]") == []


def test_huge_output_is_shortened(playground):
    workbench = playground('#include <stdio.h>\nint main(void) { for (;;) printf("%999d\\n", 1); }')
    assert workbench.run().status == "Too much output"
    assert "MiB of output is not shown" in workbench.text(".elision")
    assert len(workbench.output) < 20_000


def test_endless_program_can_be_stopped(playground):
    workbench = playground("int main(void) { for (;;) {} }").toggle("Check")
    workbench.click(".run")
    stop = workbench.find(".stop")
    wait_until(stop.is_displayed)
    stop.click()
    assert workbench.settle().status == "Stopped"


def test_unreachable_server_gets_a_message(browser):
    with Daemon() as daemon:
        browser.open(f"{daemon.url}/#example=hello")
        workbench = browser.page.workbench("#workbench")
    assert "Cannot reach the cloche server" in workbench.run().text(".failure")
    assert "Hello" in workbench.source


@pytest.mark.parametrize("path", ["/#example=hello", "/tutorial"])
def test_token_is_asked_for_until_it_is_right(browser, path):
    with Daemon("--token", "open-sesame-0123456789") as daemon:
        browser.open(daemon.url + path)
        workbench = browser.page.workbench("#workbench, .example")
        workbench.click(".run")
        browser.page.dialog().find("input").send_keys("wrong", Keys.ENTER)
        wait_until(
            lambda: browser.page.each(
                ".cloche-dialog", "found.shadowRoot.textContent.includes('did not accept')"
            )
            == [True]
        )
        browser.page.dialog().find("input").send_keys("open-sesame-0123456789", Keys.ENTER)
        assert workbench.settle().status == "Exit code 0"
        assert workbench.run().output.startswith("Hello")
