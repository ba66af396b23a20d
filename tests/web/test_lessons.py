"""Every example and exercise of every lesson, run and judged by the daemon."""

import re
from dataclasses import dataclass, field

import pytest
from service import ROOT

LESSONS = sorted((ROOT / "web/lessons").glob("*.md"))


@dataclass
class Listing:
    name: str
    kind: str
    source: str
    options: list
    solution: str = ""
    inputs: list = field(default_factory=list)
    outputs: list = field(default_factory=list)


def listings_of(lesson):
    listings = []
    for info, text in re.findall(r"^```(.*)\n((?:.*\n)*?)```$", lesson.read_text(), re.M):
        match info.split():
            case [_, "example" | "exercise" as kind, *options]:
                listings.append(Listing(f"{lesson.stem}-{len(listings) + 1}", kind, text, options))
            case [_, "solution"]:
                listings[-1].solution = text
            case ["input"]:
                listings[-1].inputs.append(text)
            case ["output"]:
                listings[-1].outputs.append(text)
    return listings


def each(kind):
    found = [one for lesson in LESSONS for one in listings_of(lesson) if one.kind == kind]
    return pytest.mark.parametrize(kind, found, ids=lambda listing: listing.name)


@each("example")
def test_example_does_what_its_lesson_says(daemon, example):
    stdin = "".join(example.inputs)
    result = daemon.run(example.source, stdin=stdin, interactive=not stdin, trace=True)
    endings = [option.removeprefix("ends=") for option in example.options if "=" in option]
    if endings:
        assert [(result.get("fault") or {}).get("kind", result["status"])] == endings
    else:
        assert (result["exit_code"], result["stdout"]) == (0, "".join(example.outputs))
    if result["status"] != "compile_error":
        assert result["trace"]["total_steps"] > 1


@each("exercise")
def test_solution_passes_and_starter_fails(daemon, exercise):
    pairs = zip(exercise.inputs or [""], exercise.outputs, strict=True)
    tests = [{"stdin": stdin, "expected_stdout": stdout} for stdin, stdout in pairs]

    def judge(source):
        return daemon.post("/judge", {"source": source, "tests": tests, "check": True}).json

    solved = judge(exercise.solution)
    assert (solved["verdict"], solved["diagnostics"]) == ("accepted", [])
    assert not any(test.get("leaks") for test in solved["tests"])
    assert judge(exercise.source)["verdict"] in ("wrong_answer", "runtime_error")


def test_tutorial_shows_every_lesson_with_all_its_listings(browser, daemon):
    browser.open(f"{daemon.url}/tutorial")
    page = browser.page
    for number, lesson in enumerate(LESSONS, 1):
        page.click(f"#lesson-list li:nth-child({number}) a")
        page.find(f"#lesson-list li:nth-child({number}) [aria-current]")
        assert "# " + page.text("h1") == lesson.read_text().split("\n")[0]
        shown = page.each(".example, .exercise", "found.classList.contains('example')")
        assert shown == [listing.kind == "example" for listing in listings_of(lesson)]
        assert page.texts(".failure") == []
