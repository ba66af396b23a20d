"""The picture of memory."""

import itertools

TIP = "new DOMPoint().matrixTransform(found.getScreenCTM()).toJSON()"
NODES = "#include <stdlib.h>\nstruct n { struct n *a; int key; struct n *b; };\n"


def touches(point, box):
    return (
        box["left"] - 1 <= point["x"] <= box["right"] + 1
        and box["top"] - 1 <= point["y"] <= box["bottom"] + 1
    )


def blocks_by_key(workbench):
    keys = workbench.texts(".block .cell:not(.pointer)")
    boxes = dict(zip(map(int, keys), workbench.boxes(".block"), strict=True))
    for a, b in itertools.combinations(boxes.values(), 2):
        assert (
            a["right"] < b["left"]
            or b["right"] < a["left"]
            or a["bottom"] < b["top"]
            or b["bottom"] < a["top"]
        ), "blocks overlap"
    return boxes


def test_list_runs_from_left_to_right(playground):
    workbench = playground(example="linked-list").run_to("int sum")
    node = blocks_by_key(workbench)
    assert node[10]["top"] == node[20]["top"] == node[30]["top"]
    assert node[10]["left"] < node[20]["left"] < node[30]["left"]
    tips = workbench.each(".arrow .head", TIP)
    assert [sum(touches(tip, box) for tip in tips) for box in node.values()] == [1, 1, 1]


def test_tree_spreads_downwards_in_key_order(playground):
    node = blocks_by_key(playground(example="binary-tree").run_to("print_and_free(root)"))
    assert sorted(node, key=lambda key: node[key]["left"]) == [20, 30, 40, 50, 70, 80]
    assert node[50]["top"] < node[30]["top"] == node[70]["top"] < node[20]["top"]


def test_doubly_linked_ring_is_a_list_whatever_its_members_are_called(playground):
    source = (
        NODES
        + """int main(void) {
        struct n *all[3];
        for (int i = 0; i < 3; i++) all[i] = malloc(sizeof(struct n));
        for (int i = 0; i < 3; i++) *all[i] = (struct n){all[(i + 2) % 3], i, all[(i + 1) % 3]};
        return 0;
    }"""
    )
    node = blocks_by_key(playground(source).run_to("return 0"))
    assert len({box["top"] for box in node.values()}) == 1


def test_arrow_ends_at_the_very_element(playground):
    source = "int main(void) {\nint a[4] = {0};\nint *p = &a[2];\nreturn *p;\n}"
    workbench = playground(source).run_to("return")
    (tip,) = workbench.each(".arrow .head", TIP)
    slots = workbench.boxes(".array .slot")
    assert [touches(tip, slot) for slot in slots] == [False, False, True, False]


def test_unset_changed_dangling_and_leaked_look_it(playground):
    source = """#include <stdlib.h>
    int main(void) {
        int unset, steady = 1, moving = 1;
        int *gone = malloc(4), *lost = malloc(4);
        free(gone);
        lost = NULL;
        moving++;
        return 0;
    }"""
    workbench = playground(source).run_to("moving++").move("next")
    names = "found.closest('.variable').dataset.name"
    assert workbench.each(".frame .unset", names) == ["unset"]
    assert workbench.each(".frame .changed", names) == ["moving"]
    assert workbench.each(".frame .dangling", names) == ["gone"]
    assert len(workbench.each(".block.leaked")) == 1


def test_values_read_as_in_c(playground):
    source = """#include <stdbool.h>
    enum suit { CLUBS, HEARTS };
    int main(void) {
        long big = 9007199254740993; char letter = '\\n'; bool yes = true; enum suit card = HEARTS;
        double whole = 2; float tenth = 0.1f; const char *word = "a\\"b"; int (*f)(void) = main;
        return 0;
    }"""
    assert playground(source).run_to("return 0").texts(".frame .cell") == [
        "9007199254740993",
        "'\\n'",
        "true",
        "HEARTS",
        "2.0",
        "0.1",
        '"a\\"b"',
        "main",
    ]


def test_large_states_are_cut_with_a_marker(playground):
    source = (
        NODES
        + """int table[5000];
    void build(struct n *rest, int count) {
        struct n *node = calloc(1, sizeof *node);
        node->b = rest;
        if (count > 1) build(node, count - 1);
        else abort();
    }
    int main(void) { build(NULL, 300); }"""
    )
    markers = playground(source).run().texts(".omitted")
    assert markers == ["… 4,900 more", "… 237 more calls", "… 100 more blocks"]
