"""The time of one step in the playground, inside a window that has been fetched.

The peer is the browser alone, laying out a ready-made copy of the same picture.
"""

import statistics
import sys

from measure import ROOT, print_table
from service import Daemon

sys.path.append(str(ROOT / "tests/web"))
from browser import Browser  # noqa: E402

STEPS = 40
CROWDED = """#include <stdlib.h>
struct node { int key; struct node *next; };
int main(void) {
    struct node *list = NULL;
    int table[10][10] = {0};
    for (int i = 0; i < 200; i++) {
        struct node *fresh = malloc(sizeof *fresh);
        *fresh = (struct node){i, list};
        list = fresh;
    }
    for (struct node *at = list; at; at = at->next)
        table[at->key % 10][at->key / 20]++;
}"""
# Each figure runs from the click to the end of layout.
TIME_STEPS = """
    const [host, count, done] = arguments;
    const root = host.shadowRoot;
    const timed = async (action) => {
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
        const start = performance.now();
        action();
        root.querySelector(".canvas").offsetHeight;
        return performance.now() - start;
    };
    (async () => {
        const steps = [], copies = [];
        for (let i = 0; i < count; i++) {
            const before = root.querySelector(".counter").textContent;
            const time = await timed(() => root.querySelector("[data-move=next]").click());
            if (root.querySelector(".counter").textContent === before) continue;  // a fetch
            steps.push(time);
            const canvas = root.querySelector(".canvas");
            const copy = canvas.cloneNode(true);
            copies.push(await timed(() => canvas.before(copy)));
            copy.remove();
        }
        done([steps, copies]);
    })();
"""


def measure_case(browser: Browser, address: str, source: str, statement: str) -> list[str]:
    browser.open(address)
    workbench = browser.page.workbench("#workbench")
    if source:
        workbench.write(source)
    workbench.run_to(statement)
    steps, copies = browser.driver.execute_async_script(TIME_STEPS, workbench.host, STEPS)
    step, copy = statistics.median(steps), statistics.median(copies)
    return [f"{step:.1f}", f"{max(steps):.1f}", f"{copy:.1f}", f"{step / copy:.1f}"]


def main() -> None:
    cases = [
        ("Sorting an array", "sorting", "", "int least"),
        ("A tree of six nodes", "binary-tree", "", "print_and_free(root)"),
        ("200 blocks and a 10×10 table", "hello", CROWDED, "table[at->key"),
    ]
    with Daemon() as daemon, Browser() as browser:
        browser.emulate()
        rows = [
            [title, *measure_case(browser, f"{daemon.url}/#example={example}", source, statement)]
            for title, example, source, statement in cases
        ]
    columns = ["Picture", "Step, median ms", "Slowest ms", "Copy, median ms", "Ratio"]
    print_table("A step in the playground", columns, rows)


if __name__ == "__main__":
    main()
