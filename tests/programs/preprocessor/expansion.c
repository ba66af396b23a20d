// Rescanning, # and ##, shown by turning each result into a string.
#include <stdio.h>

#define TEXT(...) #__VA_ARGS__
#define SHOW(...) puts(TEXT(__VA_ARGS__))

#define itself itself + 1
#define ping pong !
#define pong ping ?
#define twice(x) x x
#define call(f) f(1)
#define next(x) x next
#define left(a) a * right
#define right(a) left(a)
#define nothing
#define later(f) f nothing
#define again(x) x
#define join(a, b) a##b
#define join3(a, b, c) [a##b##c]
#define joined(a, b) join(a, b)
#define one 1
#define one1 pasted
#define hashes # ## #
#define none() empty
#define pair(a, b) (a | b)
#define log(format, ...) f(format, ##__VA_ARGS__)
#define named(rest...) g(0, ##rest) #rest
#define optional(a, ...) h(a __VA_OPT__(, ) __VA_ARGS__)
#define glued(a, ...) a##__VA_OPT__(x y)##z #__VA_OPT__(a a)
#define many(a, b, c, d, e, f, g, h, i, j) j i a
#define spaced (x) x
#define split(a, \
              b) a /* a comment
                      over two lines */ b

int main(void) {
    SHOW(itself, ping, pong);
    SHOW(twice(twice(a)), twice(itself), twice, twice (b));
    SHOW(call(twice), call(call), next(1)(2)(3), left(2)(9));
    SHOW(later(twice)(1), again(later(twice)(1)));
    SHOW(join(one, 1), joined(one, 1), join(-, >), join(<<, =), join(1e, +), join(L, 'a'));
    SHOW(join3(, , ), join3(1, , ), join3(, 2, ), join3(1, , 3), join3(1, 2, 3), a hashes b);
    SHOW(none(), none( ), pair(, ), pair((1, 2), [3]));
    SHOW(log("a"), log("a", ), log("a", one, 2), named(), named(one, 2));
    SHOW(optional(1), optional(1, ), optional(1, nothing), optional(1, 2, 3));
    SHOW(glued(q), glued(one, 1));
    SHOW(many(0, 1, 2, 3, 4, 5, 6, 7, 8, 9), spaced, split(1, 2));
    puts(TEXT(  "a\n\"b"   '\''  \n  x/**/y
              z));
    SHOW(a nothing b, (nothing c), <: :> <% %> %:);
    SHOW(__COUNTER__, twice(__COUNTER__), __COUNTER__, __LINE__, __FILE_NAME__, __INCLUDE_LEVEL__);
    SHOW(pair(1,
#ifdef one
              2
#else
              3
#endif
              ));
    printf("%s|%s\n", R"(a\b"c)", R"x(two
lines)")x");
#line 500 "other.c"
    SHOW(__LINE__, __FILE__);
}
