// Handlers that run at exit. A program that registers none calls the builtin `exit` instead.
#include <stdlib.h>

void __cloche_exit(int status) __attribute__((noreturn));

typedef struct Handler {
    struct Handler *earlier;
    void (*plain)(void);
    void (*with_status)(int status, void *context);
    void *context;
} Handler;

static Handler *exit_handlers, *quick_exit_handlers;

// C17 promises room for 32. Those never come from the heap, where they could look like leaks.
enum { STATIC_HANDLERS = 32 };
static Handler static_handlers[STATIC_HANDLERS];
static int handler_count;

static int add_handler(Handler **list, Handler handler) {
    Handler *added =
        handler_count < STATIC_HANDLERS ? &static_handlers[handler_count] : malloc(sizeof *added);
    if (!added)
        return -1;
    handler_count++;
    *added = handler;
    added->earlier = *list;
    *list = added;
    return 0;
}

// A handler may register others, or call exit again.
static void run_handlers(Handler **list, int status) {
    while (*list) {
        Handler *taken = *list, handler = *taken;
        *list = handler.earlier;
        if ((size_t)taken - (size_t)static_handlers >= sizeof static_handlers)
            free(taken);
        if (handler.plain)
            handler.plain();
        else
            handler.with_status(status, handler.context);
    }
}

int atexit(void (*handler)(void)) {
    return add_handler(&exit_handlers, (Handler){.plain = handler});
}

int on_exit(void (*handler)(int status, void *context), void *context) {
    return add_handler(&exit_handlers, (Handler){.with_status = handler, .context = context});
}

int at_quick_exit(void (*handler)(void)) {
    return add_handler(&quick_exit_handlers, (Handler){.plain = handler});
}

void exit(int status) {
    run_handlers(&exit_handlers, status);
    __cloche_exit(status);
}

void quick_exit(int status) {
    run_handlers(&quick_exit_handlers, status);
    _Exit(status);
}
