/* On Linux a large block is a mapping of its own. It then grows without being copied, which the allocator
 * that SWI-Prolog is often built with cannot do, and it gets large pages. Those spare a large program most of
 * its page faults, and its hash tables many misses. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for mremap() */
#include "base/pages.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#if defined(MREMAP_MAYMOVE) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

enum {
    LARGE_PAGE = 1 << 21
};

/* The size of a block's mapping, or 0. The kernel aligns only whole large pages. */
static size_t mapped(size_t size) {
    return size < LARGE_PAGE ? 0 : (size + LARGE_PAGE - 1) / LARGE_PAGE * LARGE_PAGE;
}

static void *allocate(size_t size) {
    if (!mapped(size)) {
        return malloc(size);
    }
    void *const block = mmap(NULL, mapped(size), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED) {
        return NULL;
    }
    madvise(block, mapped(size), MADV_HUGEPAGE);
    return block;
}

void *pages_resize(void *block, size_t old_size, size_t new_size) {
    if (!mapped(old_size) && !mapped(new_size)) {
        return realloc(block, new_size);
    }
    if (mapped(old_size) && mapped(new_size)) {
        void *const moved = mremap(block, mapped(old_size), mapped(new_size), MREMAP_MAYMOVE);
        return moved == MAP_FAILED ? NULL : moved;
    }
    void *const copy = allocate(new_size);
    if (copy && block) {
        memcpy(copy, block, old_size < new_size ? old_size : new_size);
        pages_free(block, old_size);
    }
    return copy;
}

void pages_free(void *block, size_t size) {
    if (mapped(size)) {
        munmap(block, mapped(size));
    } else {
        free(block);
    }
}

#else

void *pages_resize(void *block, size_t old_size, size_t new_size) {
    (void)old_size;
    return realloc(block, new_size);
}

void pages_free(void *block, size_t size) {
    (void)size;
    free(block);
}

#endif
