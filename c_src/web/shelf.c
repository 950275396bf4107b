/* The blob of pages, and the foreign predicates that fill it. */
#include "web/shelf.h"

#include "web/read/read.h"

#include <SWI-Stream.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Page *pages;
    size_t count;
    size_t capacity;
} Shelf;

static void empty_shelf(Shelf *shelf) {
    for (size_t i = 0; i < shelf->count; i++) {
        page_release(&shelf->pages[i]);
    }
    free(shelf->pages);
    *shelf = (Shelf){0};
}

static int release_shelf(atom_t blob) {
    Shelf *const shelf = PL_blob_data(blob, NULL, NULL);
    empty_shelf(shelf);
    free(shelf);
    return TRUE;
}

static PL_blob_t shelf_type = {
    .magic = PL_BLOB_MAGIC, .flags = PL_BLOB_NOCOPY, .name = "ciffweb_pages", .release = release_shelf};

static Shelf *get_shelf(term_t term) {
    void *shelf = NULL;
    PL_blob_t *type = NULL;
    if (PL_get_blob(term, &shelf, NULL, &type) && type == &shelf_type) {
        return shelf;
    }
    (void)PL_type_error("ciffweb_pages", term);
    return NULL;
}

Page *get_page(term_t shelf_term, term_t term) {
    const Shelf *const shelf = get_shelf(shelf_term);
    size_t number = 0;
    if (!shelf || !PL_get_size_ex(term, &number)) {
        return NULL;
    }
    if (number >= 1 && number <= shelf->count) {
        return &shelf->pages[number - 1];
    }
    (void)PL_existence_error("page", term);
    return NULL;
}

static int compare_with_page(const void *key, const void *item) {
    const uint64_t identifier = *(const uint64_t *)key;
    const Page *const page = item;
    return identifier < page->first_identifier ? -1 : identifier >= page->first_identifier + page->node_count;
}

const Node *get_element(term_t shelf_term, term_t term, const Page **page) {
    const Shelf *const shelf = get_shelf(shelf_term);
    uint64_t identifier = 0;
    if (!shelf || !PL_get_uint64_ex(term, &identifier)) {
        return NULL;
    }
    *page = shelf->count ? bsearch(&identifier, shelf->pages, shelf->count, sizeof(Page), compare_with_page)
                         : NULL;
    const uint64_t index = *page ? identifier - (*page)->first_identifier : 0;
    if (*page && (*page)->nodes[index].kind == NODE_ELEMENT) {
        return &(*page)->nodes[index];
    }
    (void)PL_existence_error("element", term);
    return NULL;
}

static foreign_t create_shelf(term_t term) {
    Shelf *const shelf = calloc(1, sizeof *shelf);
    return (foreign_t)(shelf ? PL_unify_blob(term, shelf, sizeof *shelf, &shelf_type)
                             : PL_resource_error("memory"));
}

static foreign_t clear_shelf(term_t term) {
    Shelf *const shelf = get_shelf(term);
    if (shelf) {
        empty_shelf(shelf);
    }
    return shelf != NULL;
}

bool get_words(term_t term, size_t count, char **words) {
    const term_t argument = PL_new_term_ref();
    for (size_t i = 0; i < count; i++) {
        if (!PL_get_arg(i + 1, term, argument) ||
            !PL_get_chars(argument, &words[i], CVT_ATOM | REP_UTF8 | BUF_STACK)) {
            (void)PL_type_error("words", term);
            return false;
        }
    }
    return true;
}

bool unify_written(term_t term, Buffer *out, bool written) {
    const int form = is_ascii(out->bytes, out->length) ? REP_ISO_LATIN_1 : REP_UTF8; /* which is quicker */
    const bool unified =
        written ? PL_unify_chars(term, PL_STRING | form, out->length, out->length ? out->bytes : "")
                : PL_resource_error("memory");
    free(out->bytes);
    return unified;
}

static bool carry_on(void) {
    return PL_handle_signals() >= 0;
}

static bool read_source(IOSTREAM *stream, Buffer *source, PageFault *fault) {
    const int64_t size = Ssize(stream);
    if (size > 0 && size <= LIMIT_PAGE_BYTES && !buffer_reserve(source, (size_t)size + READ_BYTES)) {
        fault_set(fault, "no_memory", "");
    }
    for (size_t length = READ_BYTES; length == READ_BYTES && !fault->cause; source->length += length) {
        length = 0;
        if (source->length > LIMIT_PAGE_BYTES) {
            fault_set_limit(fault, "page_size", LIMIT_PAGE_BYTES);
        } else if (!carry_on()) {
            fault_set(fault, "interrupted", "");
        } else if (!buffer_reserve(source, READ_BYTES)) {
            fault_set(fault, "no_memory", "");
        } else {
            length = Sfread(source->bytes + source->length, 1, READ_BYTES, stream);
        }
    }
    if (source->bytes) {
        source->bytes[source->length] = '\0';
    }
    fault->line = fault->cause ? 1 : 0;
    return !fault->cause;
}

static bool unify_fault(term_t result, const PageFault *fault) {
    if (PL_exception(0)) {
        return false;
    }
    if (!fault->cause) {
        return PL_unify_atom_chars(result, "none");
    }
    if (fault_is(fault, "no_memory")) {
        return PL_resource_error("memory");
    }
    return PL_unify_term(result, PL_FUNCTOR_CHARS, "fault", 3, PL_CHARS, fault->cause, PL_UTF8_CHARS,
                         fault->detail, PL_INT64, (int64_t)fault->line);
}

static bool shelve(Shelf *shelf, Page *page) {
    void *pages = shelf->pages;
    if (!array_reserve(&pages, &shelf->capacity, shelf->count + 1, sizeof(Page)) || !pages) {
        return PL_resource_error("memory");
    }
    shelf->pages = pages;
    const Page *const previous = shelf->count ? &shelf->pages[shelf->count - 1] : NULL;
    page->first_identifier = previous ? previous->first_identifier + previous->node_count : 0;
    page->number = (uint32_t)shelf->count + 1;
    shelf->pages[shelf->count++] = *page;
    *page = (Page){0};
    return true;
}

/* From request(Dialect, Path, Site). */
static bool get_request(term_t term, Request *request) {
    char *words[3] = {NULL};
    if (!get_words(term, sizeof words / sizeof *words, words)) {
        return false;
    }
    *request = (Request){.dialect = strcmp(words[0], "html") == 0    ? DIALECT_HTML
                                    : strcmp(words[0], "xhtml") == 0 ? DIALECT_XHTML
                                                                     : DIALECT_XML,
                         .path = words[1],
                         .site = *words[2] ? words[2] : NULL,
                         .carry_on = carry_on};
    return true;
}

static foreign_t shelve_page(term_t shelf_term, term_t stream_term, term_t request_term, term_t result) {
    Shelf *const shelf = get_shelf(shelf_term);
    IOSTREAM *stream = NULL;
    Request request;
    if (!shelf || !get_request(request_term, &request) || !PL_get_stream(stream_term, &stream, SIO_INPUT)) {
        return FALSE;
    }
    Page page = {0};
    PageFault fault = {0};
    const term_t remark = PL_new_term_ref();
    const bool whole = read_source(stream, &page.source, &fault);
    bool done = PL_release_stream(stream);
    if (done && whole && read_page(&page, &request, &fault)) {
        done = unify_fault(remark, &fault) && shelve(shelf, &page) &&
               PL_unify_term(result, PL_FUNCTOR_CHARS, "page", 2, PL_INT64, (int64_t)shelf->count, PL_TERM,
                             remark);
    } else if (done) {
        done = unify_fault(result, &fault);
    }
    page_release(&page);
    return done;
}

void install_shelf(void) {
    REGISTER(create_shelf, 1);
    REGISTER(clear_shelf, 1);
    REGISTER(shelve_page, 4);
}

/* A shelf may outlive the library, and must then no longer point into it. */
void uninstall_shelf(void) {
    (void)PL_unregister_blob_type(&shelf_type);
}
