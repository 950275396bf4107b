/* Gumbo's allocator, and the handler of its assertions. */
#include "web/html/guard.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

typedef struct Block {
    struct Block *next;
    char bytes[];
} Block;

/* The handler is installed only while some thread parses. */
static pthread_mutex_t handler_lock = PTHREAD_MUTEX_INITIALIZER;
static size_t parsing_threads;
static struct sigaction host_action;
static _Thread_local Guard *volatile active;

static void on_abort(int number) {
    if (active) {
        siglongjmp(active->escape, 1);
    }
    (void)sigaction(number, &host_action, NULL);
    (void)raise(number);
}

static void watch_aborts(bool start) {
    (void)pthread_mutex_lock(&handler_lock);
    if (start ? parsing_threads++ == 0 : --parsing_threads == 0) {
        const struct sigaction own = {.sa_handler = on_abort};
        (void)sigaction(SIGABRT, start ? &own : &host_action, start ? &host_action : NULL);
    }
    (void)pthread_mutex_unlock(&handler_lock);
}

static void add_block(Guard *guard, size_t size) {
    active = NULL; /* the host may run any code, and parse another page */
    if (!guard->carry_on()) {
        fault_set(guard->fault, "interrupted", "");
    } else if (size > guard->allowance) {
        fault_set_limit(guard->fault, "html_growth", LIMIT_HTML_GROWTH);
    }
    Block *const block = guard->fault->cause ? NULL : malloc(sizeof *block + size);
    if (!block) {
        fault_set(guard->fault, "no_memory", "");
        siglongjmp(guard->escape, 1);
    }
    block->next = guard->blocks;
    guard->blocks = block;
    guard->next = block->bytes;
    guard->room = size;
    guard->allowance -= size;
    active = guard;
}

static void *allocate(void *argument, size_t wanted) {
    Guard *const guard = argument;
    const size_t size = (wanted + sizeof(void *) - 1) / sizeof(void *) * sizeof(void *);
    if (size >= guard->room) {
        add_block(guard, size > HTML_BLOCK_BYTES ? size : HTML_BLOCK_BYTES);
    }
    guard->room -= size;
    guard->next += size;
    return guard->next - size;
}

static void keep(void *argument, void *memory) {
    (void)argument;
    (void)memory;
}

static const GumboNode *try_parse(Guard *guard, const GumboOptions *options, const char *text,
                                  size_t length) {
    if (sigsetjmp(guard->escape, 1)) {
        fault_set(guard->fault, "html_tangle", "");
        return NULL;
    }
    active = guard;
    return gumbo_parse_with_options(options, text, length)->document;
}

const GumboNode *guard_parse(Guard *guard, const char *text, size_t length) {
    GumboOptions options = kGumboDefaultOptions;
    options.allocator = allocate;
    options.deallocator = keep;
    options.userdata = guard;
    options.max_errors = 0;
    guard->allowance = LIMIT_HTML_SPARE + LIMIT_HTML_GROWTH * length;
    watch_aborts(true);
    const GumboNode *const document = try_parse(guard, &options, text, length);
    active = NULL;
    watch_aborts(false);
    return document;
}

void guard_release(Guard *guard) {
    while (guard->blocks) {
        Block *const block = guard->blocks;
        guard->blocks = block->next;
        free(block);
    }
}
