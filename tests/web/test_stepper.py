"""Moving through a run."""

from selenium.webdriver.common.keys import Keys

LONG_LOOP = """int spin(int rounds) {
    int sum = 0;
    for (int i = 0; i < rounds; i++)
        sum ^= i;
    return sum;
}
int main(void) {
    int first = spin(200000);
    int second = first + 1;
    return second - 1 - first;
}"""


def test_forwards_backwards_over_and_out(playground):
    workbench = playground(example="recursion").step_through().move("next", "next")
    assert workbench.texts(".function") == ["main", "factorial"]
    assert workbench.value_of("n") == "5"
    workbench.move("next", "next", "over")
    assert (workbench.current_line, workbench.value_of("rest")) == ("return n * rest;", "24")
    assert workbench.move("next").text(".sentence").startswith("factorial returns 120.")
    assert workbench.move("out").texts(".function") == ["main"]
    assert workbench.output == "5! = 120\n"
    assert workbench.move("back").output == ""


def test_keyboard_alone(browser, playground):
    workbench = playground("int main(void) {\nint a = 1;\na++;\nreturn a;\n}")
    browser.press(Keys.UP + Keys.F9)
    browser.press(Keys.ENTER, Keys.CONTROL, Keys.SHIFT)
    workbench.settle()
    for key, line in [
        (Keys.PAGE_DOWN, "return a;"),
        (Keys.LEFT, "a++;"),
        (Keys.RIGHT, "return a;"),
    ]:
        browser.press(key)
        assert workbench.settle().current_line == line
    browser.press(Keys.ESCAPE)
    assert workbench.each(".current-line") == []
    browser.press(Keys.ESCAPE + Keys.TAB)
    assert workbench.texts(":focus") == ["Input and arguments"]


def test_long_run_is_crossed_by_over_breakpoints_and_the_slider(browser, playground):
    workbench = playground(LONG_LOOP).step_through().move("next", "over")
    assert workbench.current_line == "int second = first + 1;"
    assert workbench.toggle_breakpoint(2).move("backward").current_line == "int sum = 0;"
    assert workbench.move("out").current_line == "int second = first + 1;"

    workbench.click("input[type=range]")
    assert 95_000 < int(workbench.settle().value_of("i")) < 105_000
    before = int(workbench.toggle_breakpoint(4).move("forward").value_of("i"))
    assert int(workbench.move("backward").value_of("i")) == before - 1


def test_fault_jumps_to_its_step_and_explains_itself(playground):
    workbench = playground(example="off-by-one").run()
    assert workbench.text(".fault-line").strip() == "total += scores[i];"
    assert "scores[5]" in workbench.text(".narration .fault")
    assert workbench.value_of("i") == "5"
    assert workbench.move("back").each(".fault") == []


def test_input_is_typed_in_the_middle_of_stepping(playground):
    source = '#include <stdio.h>\nint main(void) {\nint n;\nscanf("%d", &n);\nreturn n;\n}'
    workbench = playground(source).step_through().move("last")
    assert "waits for input" in workbench.text(".sentence")
    workbench.answer("17")
    assert (workbench.current_line, workbench.value_of("n")) == ("return n;", "17")
    assert workbench.output == "17\n"


def test_bytecode_moves_with_source_and_operands(playground):
    source = "int main(void) {\nint a = 6;\nint b = a * 7;\nreturn b;\n}"
    workbench = playground(source).run_to("int b").toggle("Bytecode")
    assert workbench.current_line == "int b = a * 7;"
    assert workbench.move("next", "next").text(".instruction.current .mnemonic") == "mul.i32"
    assert workbench.texts(".operands li") == ["7", "6"]
    assert workbench.move("next").texts(".operands li") == ["42"]
    assert workbench.toggle("Bytecode").current_line == "int b = a * 7;"


def test_editing_ends_the_stepping(playground):
    workbench = playground().step_through()
    assert workbench.find(".controls").is_displayed()
    assert not workbench.write("int main(void) {}").find(".controls").is_displayed()
