#!/bin/sh
# Usage: embed.sh TABLE ROOT FILE...
# Prints C that builds the files into the program, as an EmbeddedFile table named from ROOT down.
set -eu
table=$1 root=$2
shift 2
echo '#include "base/embedded.h"'
number=0
for file; do
    number=$((number + 1))
    symbol=${table}_$number
    # The checksum makes the text change with the file, which compiler caches depend on.
    printf 'extern const char %s[], %s_end[];\n' "$symbol" "$symbol"
    printf '__asm__(".pushsection .rodata\\n%s: .incbin \\"%s\\" /* %s */\\n%s_end: .byte 0\\n.popsection");\n' \
        "$symbol" "$file" "$(cksum <"$file")" "$symbol"
done
echo "const EmbeddedFile ${table}[] = {"
number=0
for file; do
    number=$((number + 1))
    echo "    {\"${file#"$root"/}\", ${table}_$number, ${table}_${number}_end},"
done
echo '    {NULL, NULL, NULL}};'
