"""Seeded random C programs that exercise the JIT's passes, for comparing it with the interpreter.

They may overflow, shift too far, divide by zero or follow a null pointer, since the VM defines all
of that. They never index outside an array, which the JIT is allowed to assume.
Run as a script, this prints the program for a seed.
"""

import random
import sys

INTEGERS = ["int"] * 5 + ["unsigned", "long", "unsigned long"] * 2
INTEGERS += ["signed char", "unsigned char", "short", "unsigned short", "_Bool"]
WIDE = ["__int128", "unsigned __int128"]
FLOATS = ["double", "double", "float", "long double"]
EDGES = [0, 1, 2, 3, 4, 5, 7, 8, 9, 10, 31, 32, 63, 64, 100, 127, 128, 255, 256, 1000, 32767, 65535]
EDGES += [998244353, 1000000007, 2**31 - 1, 2**31, 2**32 - 1, 2**32, 10**18, 2**63 - 1]
COMPARISONS = ["<", "<=", ">", ">=", "==", "!="]
LENGTH = 16

PRELUDE = f"""
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
typedef struct {{ int a; short b; signed char c; long d; double e; }} Record;
static unsigned long checksum;
static int budget = 3000;
static void mix(unsigned long value) {{ checksum = checksum * 1000003 ^ value; }}
static void mix_float(long double value) {{
    union {{ double number; unsigned long bits; }} view = {{value != value ? 1 : value}};
    mix(view.bits);
}}
static int grid[{LENGTH}][{LENGTH}], *heap, *nowhere;
static const short table[{LENGTH}] = {{3, -1, 4, 1, -5, 9, 2, 6, 5, 3, 5, 8}};
static Record records[{LENGTH}];
#define POOL(type, name) static type name[200] = {{1, -2, 3, 4, [20] = 5, 6, [35] = 7, [110] = 8}};
POOL(signed char, char_pool) POOL(short, short_pool) POOL(int, int_pool) POOL(long, long_pool)
POOL(float, float_pool) POOL(double, double_pool)
static char text[40] = "some text";
static int least(int a, int b) {{ return a < b ? a : b; }}
static int both(long a, long b) {{ return a > 3 && b != a; }}
static void swap(int *a, int *b) {{ int t = *a; *a = *b; *b = t; }}
static Record turn(Record r, int by) {{ r.a += by; r.d ^= r.b; r.e += r.c; return r; }}
"""


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.types = INTEGERS + (WIDE if self.chance(0.3) else [])
        self.types += FLOATS if self.chance(0.5) else []
        self.may_fault = self.chance(0.25)
        self.globals = [(f"g{i}", self.pick(self.types)) for i in range(6)]
        self.arrays = [(f"a{i}", self.pick(self.types)) for i in range(3)]
        self.functions = []
        self.variables, self.counters, self.local_arrays = [], [], []
        self.labels = self.loops = 0

    def chance(self, probability):
        return self.random.random() < probability

    def pick(self, choices):
        return self.random.choice(choices)

    def constant(self):
        value = self.pick(EDGES[:10] if self.chance(0.5) else EDGES)
        return f"({'-' if self.chance(0.2) else ''}{value}{self.pick(['', '', '', 'u', 'l'])})"

    def index(self, depth):
        if self.counters and self.chance(0.6):
            return f"{self.pick(self.counters)} + {self.pick([0, 0, 1, 2])}"
        if self.chance(0.3):
            return str(self.random.randrange(LENGTH))
        return f"(int){self.integer(depth - 1)} & {LENGTH - 1}"

    def place(self, depth):
        """An lvalue and its type."""
        kind = self.random.randrange(14)
        if kind < 7 or depth < 0:
            return self.pick(self.variables if kind < 6 else self.globals)
        if kind < 10:
            name, element = self.pick(self.arrays + self.local_arrays + [("heap", "int")])
            return f"{name}[{self.index(depth)}]", element
        if kind == 10:
            return f"grid[{self.index(depth)}][{self.index(depth)}]", "int"
        if kind == 11:
            return "(*pointer)", "int"
        member = self.pick("abcde")
        return f"{self.record(depth)}.{member}", "double" if member == "e" else "long"

    def record(self, depth):
        return self.pick(["r0", "r1", f"records[{self.index(depth)}]"])

    def divisor(self, depth):
        if self.chance(0.6):
            return self.pick(["", "", "-"]) + str(self.pick(EDGES[2:]))
        if self.may_fault and self.chance(0.05):
            return self.integer(depth)
        return f"(({self.integer(depth)} & {self.pick([7, 1023, 2**40 - 1])}) + 1)"

    def condition(self, depth):
        kind = self.random.randrange(8)
        if kind == 0 and depth > 0:
            joint = self.pick(["&&", "||"])
            return f"({self.condition(depth - 1)} {joint} {self.condition(depth - 1)})"
        if kind == 1:
            return f"both({self.integer(depth - 1)}, {self.integer(depth - 1)})"
        if kind == 2:
            return f"({self.integer(depth - 1)} & {self.constant()})"
        return f"({self.number(depth - 1)} {self.pick(COMPARISONS)} {self.number(depth - 1)})"

    def integer(self, depth):
        integers = [t for t in self.types if t not in FLOATS]
        kind = self.random.randrange(20) if depth > 0 else self.random.randrange(5)
        if kind == 0:
            return self.constant()
        if kind == 1 and self.counters:
            return self.pick(self.counters)
        if kind < 6:
            text, of_type = self.place(depth)
            return f"({self.pick(integers)}){text}" if of_type in FLOATS else text
        left = self.integer(depth - 1)
        if kind < 11:
            return f"({left} {self.pick('++--*&|^')} {self.integer(depth - 1)})"
        if kind < 13:
            return f"({left} {self.pick('/%')} {self.divisor(depth - 1)})"
        if kind == 13:
            count = self.random.randrange(32) if self.chance(0.6) else self.integer(depth - 1)
            return f"({left} {self.pick(['<<', '>>'])} {count})"
        if kind == 14:
            return f"({self.condition(depth)} ? {left} : {self.integer(depth - 1)})"
        if kind == 15:
            return f"({self.pick(integers)}){self.number(depth - 1)}"
        if kind == 16:
            return self.condition(depth)
        if kind == 17:
            return f"({self.pick('-~!')}{left})"
        if kind == 18:
            return self.pick([f"table[{self.index(depth)}]", f"least({left}, {self.integer(0)})"])
        name = self.pick(["popcount", "clzll", "ctz", "bswap32", "bswap64"])
        return self.pick([f"abs({left})", f"labs({left})", f"__builtin_{name}({left})"])

    def number(self, depth):
        if "double" not in self.types or self.chance(0.6):
            return self.integer(depth)
        kind = self.random.randrange(8) if depth > 0 else 0
        if kind == 0:
            return self.pick([self.place(depth)[0]] * 3 + ["0.5", "-3.25f", "1e10L", "0.0"])
        left = f"({self.pick(FLOATS)}){self.number(depth - 1)}"
        if kind < 5:
            return f"({left} {self.pick('+-*/')} {self.number(depth - 1)})"
        if kind == 5:
            return f"({self.condition(depth)} ? {left} : -{left})"
        return f"{self.pick(['sqrt', 'fabs', 'floor', 'sqrtl', 'fabsf', 'ceilf', 'sin'])}({left})"

    def call(self, functions):
        name, result, parameters = self.pick(functions)
        arguments = ", ".join(self.number(1) for _ in parameters)
        if self.chance(0.2):
            name = f"(({result} (*volatile)({', '.join(parameters)})){{{name}}})"
        return f"{self.pick(self.variables)[0]} = {name}({arguments});"

    def loop(self, depth):
        counter = f"i{len(self.counters)}"
        bound = self.pick([str(self.random.randrange(1, 7)), f"(int)({self.integer(1)} & 7)"])
        self.counters.append(counter)
        self.loops += 1
        body = self.block(depth - 1)
        self.loops -= 1
        self.counters.pop()
        return self.pick(
            [
                f"for (int {counter} = 0; {counter} < {bound}; {counter}++) {body}",
                f"for (long {counter} = {bound}; {counter} >= 0; {counter}--) {body}",
                f"{{ int {counter} = 0; do {body} while (++{counter} < {bound}); }}",
            ]
        )

    def switch(self, depth):
        span = self.pick([8, 16, 1000])
        values = self.random.sample(range(-2, span), self.random.randrange(1, 9))
        cases = "".join(
            f"case {value}: {self.statement(depth - 2)} {self.pick(['break;', 'break;', ''])}\n"
            for value in values
        )
        key = f"({self.pick(['int', 'long', 'unsigned'])}){self.integer(1)} % {span}"
        return f"switch ({key}) {{\n{cases}default: {self.statement(0)} }}"

    def special(self):
        """Shapes that particular passes look for."""
        a, b = self.pick(self.variables)[0], self.place(1)[0]
        narrow, by = self.pick(INTEGERS), f"((int){self.pick(self.globals)[0]} & 63) + 1"
        array, fault = self.pick(self.arrays + [("heap", "int")])[0], self.may_fault
        return self.pick(
            [
                f"if ({b} {self.pick('<>')} {a}) {a} = {b};",
                f"{b} += {a}; if ({b} >= {self.constant()}) {b} -= {self.integer(0)};",
                f"{b} = {a}; if ({self.condition(0)}) {a} = {array}[3]; else {b} = {array}[3];",
                f"{b} = {self.condition(1)} {self.pick(['&&', '||'])} {self.condition(1)};",
                f"{{ __auto_type t = {a}; {a} = {b}; {b} = t; }}",
                f"for (int k = 1; k < {LENGTH}; k++) {array}[k] = {array}[k - 1] + {a};",
                f"for (int k = 0; k < 5; k++) {b} += {array}[k] * *pointer;",
                f"for (int k = 0; k < strlen(text); k++) {a} += text[k];",
                f"for (int k = 0; k < strlen(text); k++) text[k + 1 & 31] = {a} > 3;",
                f"{b} = ({narrow}){b} {self.pick('+-&|^')} ({narrow}){a};",
                f"{a} = (int){a} {self.pick('/%')} ({by}) + (int){a} {self.pick('/%')} ({by});",
                f"swap(&cell, &heap[{self.index(1)}]);",
                f"pointer = {self.condition(1)} ? &cell : &heap[{self.index(1)}];",
                f"{self.record(1)} = {self.record(1)};",
                f"{self.record(1)} = turn({self.record(1)}, {self.integer(1)});",
                f"{self.record(1)} = (Record){{{self.integer(1)}, .d = {self.integer(1)}}};",
                f"memcpy(&{self.record(1)}, &records[{self.index(1)}], {self.pick([4, 16, 24])});",
                f"memset(heap + ({self.index(1)})/2, {self.integer(0)}, {self.pick([3, 8, 32])});",
                f'if (budget-- > 2900) printf("%d\\n", (int){a});',
                f"if ({self.condition(1)} && budget-- % 9 == 0) pointer = nowhere;"
                if fault
                else ";",
            ]
        )

    def array_loop(self):
        """A loop that may be vectorised, over arrays that may overlap."""
        element = self.pick(["int", "int", "long", "signed char", "short", "float", "double"])
        counter = self.pick(["int", "long", "unsigned"])
        scalar = self.pick([self.pick(self.variables)[0], "0", "3"])
        operators = "+-*/" if element in FLOATS else "+-*&|^"
        value = self.pick(["x[k]", "x[k + 1]", "to[k]", "scalar"])
        for _ in range(self.random.randrange(3)):
            value = f"({value} {self.pick(operators)} {self.pick(['x[k]', 'to[k]', 'scalar'])})"
        body = self.pick([f"to[k] = {value};", f"to[k] = {value};", f"sum += {value};"])
        test = self.pick(["<", "<=", "!="])
        pool = f"{element.split()[-1]}_pool"
        source = "(void *)0x1020000" if self.may_fault and self.chance(0.2) else pool
        return (
            f"for (int turn = 0; turn < 2; turn++) {{ {element} scalar = {scalar}, sum = 0, "
            f"*to = {pool} + ((int){self.integer(1)} & 31), *x = {source};"
            f"x += {self.pick([0, 1, 16, 30, 100]) if source == pool else -30}; "
            f"{counter} n = (int){self.integer(1)} & 63; "
            f"for ({counter} k = {self.pick([0, 1, 'turn'])}; k {test} n + 9;"
            f" k++) {body} mix_float(sum); mix_float(to[n]); mix_float(to[n / 2]); }}"
        )

    def statement(self, depth):
        kind = self.random.randrange(20) if depth > 0 else self.random.randrange(11)
        if kind < 4:
            return f"{self.place(2)[0]} = {self.number(3)};"
        if kind < 6:
            target, of_type = self.place(2)
            operator = self.pick("+-*" if of_type in FLOATS else "++-*&|^")
            return f"{target} {operator}= {self.integer(2)};"
        if kind < 8:
            return self.special() if self.chance(0.8) else self.array_loop()
        if kind == 8 and self.functions:
            return f"if (budget-- > 0) {self.call(self.functions)}"
        if kind == 9 and self.loops:
            return f"if ({self.condition(1)}) {self.pick(['break', 'continue'])};"
        if kind == 10 and self.labels and self.chance(0.5):
            label = self.random.randrange(self.labels)
            return f"if ({self.condition(1)} && budget-- > 0) goto label{label};"
        if kind < 11:
            return f"mix({self.integer(2)});"
        if kind < 15:
            otherwise = f" else {self.block(depth - 1)}" if self.chance(0.5) else ""
            return f"if ({self.condition(2)}) {self.block(depth - 1)}{otherwise}"
        return self.loop(depth) if kind < 19 else self.switch(depth)

    def block(self, depth):
        count = self.pick([1, 1, 1, 2, 2, 3, 5])
        return "{\n" + "\n".join(self.statement(depth) for _ in range(count)) + "\n}"

    @staticmethod
    def mixed(places):
        return " ".join(
            f"mix{'_float' if of_type in FLOATS else ''}({name});"
            + (f" mix({name} >> 64);" if of_type in WIDE else "")
            for name, of_type in places
        )

    def function(self, name):
        result = self.pick(self.types)
        parameters = [self.pick(self.types) for _ in range(self.pick([1, 2, 2, 3, 5, 14]))]
        own = [(f"v{i}", self.pick(self.types)) for i in range(self.pick([1, 3, 6, 20]))]
        self.variables = [(f"p{i}", of_type) for i, of_type in enumerate(parameters)] + own
        self.local_arrays = [("local", "int")] if self.chance(0.3) else []
        self.labels = self.pick([0, 0, 0, 2])
        is_recursive = self.chance(0.3)
        if is_recursive:
            self.functions.append((name, result, parameters))
        depth = self.pick([0, 1, 2, 2, 3])
        parts = [self.statement(depth) for _ in range(self.random.randrange(1, 6))]
        for label in range(self.labels):
            parts.insert(self.random.randrange(len(parts) + 1), f"label{label}:;")
        if not is_recursive:
            self.functions.append((name, result, parameters))
        heading = ", ".join(f"{of_type} p{i}" for i, of_type in enumerate(parameters))
        return "\n".join(
            [
                f"static {result} {name}({heading}) {{",
                *(f"{of_type} {variable} = {self.constant()};" for variable, of_type in own),
                "int cell = 1, *pointer = &cell; Record r0 = {0}, r1 = records[1];",
                f"int local[{self.pick([LENGTH, 2000])}] = {{7}};" if self.local_arrays else "",
                *parts,
                self.mixed(own if self.chance(0.7) else []),
                f"return {self.number(2)}; }}",
            ]
        )

    def program(self):
        parts = [PRELUDE]
        parts += [f"static {of_type} {name} = {self.constant()};" for name, of_type in self.globals]
        parts += [f"static {of_type} {name}[{LENGTH}] = {{1, 2}};" for name, of_type in self.arrays]
        parts += [self.function(f"f{i}") for i in range(self.random.randrange(2, 7))]
        self.variables, self.local_arrays = [("result", "long")], []
        elements = [(f"{name}[i]", of_type) for name, of_type in self.arrays]
        elements += [(text, "int") for text in ("heap[i]", "grid[i][i]", "records[i].a")]
        return "\n".join(
            [
                *parts,
                f"int main(void) {{ heap = calloc({LENGTH}, sizeof *heap); long result = 0;",
                "int *pointer = heap; Record r0 = {0}, r1 = {0};",
                "for (int round = 0; round < 3; round++) {",
                *(f"{self.call([function])} mix(result);" for function in self.functions),
                f"}} for (int i = 0; i < {LENGTH}; i++) {{ {self.mixed(elements)} }}",
                self.mixed(self.globals),
                'printf("%lx\\n", checksum); return checksum % 7; }\n',
            ]
        )


def random_program(seed):
    return Generator(seed).program()


if __name__ == "__main__":
    sys.stdout.write(random_program(int(sys.argv[1])))
