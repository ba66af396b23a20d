// The phrases that faults are made of. All live in the machine's arena.
#pragma once

#include "vm/check/checker.h"

const char *words(Checker *checker, const char *format, ...) PRINTF_LIKE(2);
const char *number_words(Checker *checker, int128_t number);
// "1 byte", "10 elements".
const char *count_words(Checker *checker, uint64_t count, const char *noun);

// Where the fault will be reported.
Position user_position(const Checker *checker);
// "line 4", with the file's name if that is not the fault's own.
const char *line_words(Checker *checker, Position position);
// The library function that the user called and that is running, or NULL.
const char *library_function_name(const Checker *checker);

// "scores", "the block", "a string literal".
const char *object_words(Checker *checker, const Object *object);
// " (declared on line 4)", " (allocated on line 7)" or nothing. `object` may be NULL.
const char *origin_words(Checker *checker, const Object *object);
// "points[2].x" for the `size` bytes at `pointer`; NULL unless the object is a variable and the
// place has a name. An index may be outside its array.
const char *place_name(Checker *checker, const Object *object, uint64_t pointer, uint64_t size);
