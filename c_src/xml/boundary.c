/* The foreign predicates of the XML reader; prolog/ciff/web/xml.pl documents them.
 *
 * A *shelf* is a blob that owns pages, numbered from 1. One thread uses it. The identifiers of their nodes
 * ascend from page to page.
 */
#include "xml/facts.h"
#include "xml/reader.h"
#include "xml/value.h"

#include <SWI-Prolog.h>
#include <SWI-Stream.h>
#include <stdlib.h>
#include <string.h>

enum {
    READ_SIZE = 1 << 16
};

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

static const Page *get_page(term_t shelf_term, term_t term) {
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

static const Node *get_element(term_t shelf_term, term_t term, const Page **page) {
    const Shelf *const shelf = get_shelf(shelf_term);
    uint64_t identifier = 0;
    if (!shelf || !PL_get_uint64_ex(term, &identifier)) {
        return NULL;
    }
    *page = shelf->count ? bsearch(&identifier, shelf->pages, shelf->count, sizeof(Page), compare_with_page)
                         : NULL;
    const uint64_t index = *page ? identifier - (*page)->first_identifier : 0;
    if (index && (*page)->nodes[index].kind == NODE_ELEMENT) {
        return &(*page)->nodes[index];
    }
    (void)PL_existence_error("element", term);
    return NULL;
}

static bool get_range(term_t from_term, term_t to_term, size_t size, size_t *from, size_t *to) {
    return PL_get_size_ex(from_term, from) && PL_get_size_ex(to_term, to) &&
           ((*from <= *to && *to <= size) || PL_domain_error("range", to_term));
}

static foreign_t xml_create_shelf(term_t term) {
    Shelf *const shelf = calloc(1, sizeof *shelf);
    return (foreign_t)(shelf ? PL_unify_blob(term, shelf, sizeof *shelf, &shelf_type)
                             : PL_resource_error("memory"));
}

static foreign_t xml_empty_shelf(term_t term) {
    Shelf *const shelf = get_shelf(term);
    if (shelf) {
        empty_shelf(shelf);
    }
    return shelf != NULL;
}

static bool carry_on(void) {
    return PL_handle_signals() >= 0;
}

static bool read_source(IOSTREAM *stream, Buffer *source, PageFault *fault) {
    const int64_t size = Ssize(stream);
    if (size > 0 && size <= LIMIT_PAGE_BYTES && !buffer_reserve(source, (size_t)size + READ_SIZE)) {
        fault_set(fault, "no_memory", "");
    }
    for (size_t length = READ_SIZE; length == READ_SIZE && !fault->cause; source->length += length) {
        length = 0;
        if (source->length > LIMIT_PAGE_BYTES) {
            fault_set_limit(fault, "page_size", LIMIT_PAGE_BYTES);
        } else if (!carry_on()) {
            fault_set(fault, "interrupted", "");
        } else if (!buffer_reserve(source, READ_SIZE)) {
            fault_set(fault, "no_memory", "");
        } else {
            length = Sfread(source->bytes + source->length, 1, READ_SIZE, stream);
        }
    }
    fault->line = fault->cause ? 1 : 0;
    return !fault->cause;
}

static bool unify_fault(term_t result, const PageFault *fault) {
    if (PL_exception(0)) {
        return false;
    }
    if (strcmp(fault->cause, "no_memory") == 0) {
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

static foreign_t xml_read(term_t shelf_term, term_t stream_term, term_t result) {
    Shelf *const shelf = get_shelf(shelf_term);
    IOSTREAM *stream = NULL;
    if (!shelf || !PL_get_stream(stream_term, &stream, SIO_INPUT)) {
        return FALSE;
    }
    Page page = {0};
    PageFault fault = {0};
    const bool whole = read_source(stream, &page.source, &fault);
    bool done = PL_release_stream(stream);
    if (done && whole && reader_parse(&page, carry_on, &fault)) {
        done = shelve(shelf, &page) &&
               PL_unify_term(result, PL_FUNCTOR_CHARS, "page", 1, PL_INT64, (int64_t)shelf->count);
    } else if (done) {
        done = unify_fault(result, &fault);
    }
    page_release(&page);
    return done;
}

/* ASCII needs no decoding. */
static bool unify_string(term_t term, const char *bytes, size_t length) {
    unsigned char bits = 0;
    for (size_t i = 0; i < length; i++) {
        bits |= (unsigned char)bytes[i];
    }
    return PL_unify_chars(term, PL_STRING | (bits > INT8_MAX ? REP_UTF8 : REP_ISO_LATIN_1), length,
                          length ? bytes : "");
}

/* Unifies the term with the text of `out`, and frees that. */
static bool unify_written(term_t term, Buffer *out, bool written) {
    const bool unified = written ? unify_string(term, out->bytes, out->length) : PL_resource_error("memory");
    free(out->bytes);
    return unified;
}

static foreign_t xml_spell_value(term_t text_term, term_t spelling) {
    char *text = NULL;
    size_t length = 0;
    if (!PL_get_nchars(text_term, &length, &text, CVT_ATOMIC | CVT_EXCEPTION | REP_UTF8 | BUF_MALLOC)) {
        return FALSE;
    }
    value_normalise(text, text, length);
    Buffer out = {0};
    const bool written = write_value(&out, text);
    PL_free(text);
    return unify_written(spelling, &out, written);
}

static foreign_t xml_spell_fraction(term_t value_term, term_t spelling) {
    char *value = NULL;
    Buffer out = {0};
    return PL_get_chars(value_term, &value, CVT_ATOMIC | CVT_EXCEPTION | REP_UTF8) &&
           value_kind(value) != VALUE_WORDS && unify_written(spelling, &out, write_fraction(&out, value));
}

/* From select(Kind, Predicate, Element, Inner). The names last until the foreign predicate returns. */
static bool get_selection(term_t term, Selection *selection) {
    static const char *const KINDS[] = {
        [SELECT_ELEMENTS] = "elements",       [SELECT_TEXTS] = "texts",
        [SELECT_HOLDERS] = "holders",         [SELECT_ATTRIBUTES] = "attributes",
        [SELECT_DESCENDANTS] = "descendants", [SELECT_COUNTS] = "counts",
        [SELECT_SEALED] = "sealed",           [SELECT_DECIMALS] = "decimals"};
    const term_t argument = PL_new_term_ref();
    char *words[4] = {NULL};
    bool complete = true;
    for (size_t i = 0; complete && i < sizeof words / sizeof *words; i++) {
        complete = PL_get_arg(i + 1, term, argument) &&
                   PL_get_chars(argument, &words[i], CVT_ATOM | REP_UTF8 | BUF_STACK);
    }
    for (SelectionKind kind = SELECT_ELEMENTS; complete && kind <= SELECT_DECIMALS; kind++) {
        if (strcmp(words[0], KINDS[kind]) == 0) {
            *selection = (Selection){kind, words[1], words[2], words[3]};
            return true;
        }
    }
    (void)PL_domain_error("selection", term);
    return false;
}

static foreign_t xml_facts(term_t shelf, term_t number_term, term_t selection_term, term_t before,
                           term_t after, term_t text) {
    size_t done = 0;
    Selection selection = {0};
    Buffer out = {0};
    const Page *const page = get_page(shelf, number_term);
    return page && get_selection(selection_term, &selection) && PL_get_size_ex(before, &done) &&
           unify_written(text, &out, write_facts(&out, page, &selection, &done)) &&
           PL_unify_uint64(after, done);
}

static foreign_t xml_element(term_t shelf, term_t term, term_t description) {
    const Page *page = NULL;
    const Node *const element = get_element(shelf, term, &page);
    if (!element) {
        return FALSE;
    }
    const int64_t parent = element->parent ? (int64_t)(page->first_identifier + element->parent) : 0;
    return (foreign_t)PL_unify_term(description, PL_FUNCTOR_CHARS, "element", 5, PL_UTF8_CHARS,
                                    page->names[element->name]->text, PL_INT64, (int64_t)element->position,
                                    PL_INT64, parent, PL_INT64, (int64_t)page->number, PL_INT64,
                                    (int64_t)element->line);
}

static foreign_t xml_gaps(term_t shelf, term_t term, term_t gaps) {
    const Page *page = NULL;
    const Node *const element = get_element(shelf, term, &page);
    if (!element || element->sealed) {
        return FALSE;
    }
    int64_t attributes_end = element->tag_end;
    while (is_xml_space(page->source.bytes[attributes_end - 1])) {
        attributes_end--;
    }
    const char *const last = element->ends_in_text ? "text" : "markup";
    return (foreign_t)PL_unify_term(gaps, PL_FUNCTOR_CHARS, "gaps", 4, PL_INT64, attributes_end, PL_INT64,
                                    (int64_t)element->tag_end, PL_INT64, (int64_t)element->content_end,
                                    PL_CHARS, element->content_end == element->tag_end ? "empty" : last);
}

static foreign_t xml_page(term_t shelf, term_t number_term, term_t description) {
    static const char *const ENCODINGS[] = {[ENCODING_UTF8] = "utf8",
                                            [ENCODING_UTF16_LITTLE] = "utf16le",
                                            [ENCODING_UTF16_BIG] = "utf16be",
                                            [ENCODING_LATIN1] = "iso_latin_1",
                                            [ENCODING_ASCII] = "ascii"};
    const Page *const page = get_page(shelf, number_term);
    return page &&
           PL_unify_term(description, PL_FUNCTOR_CHARS, "page", 3, PL_CHARS, ENCODINGS[page->encoding],
                         PL_INT64, (int64_t)page->source.length, PL_INT64, (int64_t)page->node_count - 1);
}

static foreign_t xml_source(term_t shelf, term_t number_term, term_t from_term, term_t to_term, term_t text) {
    size_t from = 0;
    size_t to = 0;
    const Page *const page = get_page(shelf, number_term);
    return page && get_range(from_term, to_term, page->source.length, &from, &to) &&
           unify_string(text, page->source.bytes + from, to - from);
}

__attribute__((visibility("default"))) install_t install_ciff_xml(void);

install_t install_ciff_xml(void) {
    reader_initialise();
    PL_register_foreign("xml_create_shelf", 1, xml_create_shelf, 0);
    PL_register_foreign("xml_empty_shelf", 1, xml_empty_shelf, 0);
    PL_register_foreign("xml_read", 3, xml_read, 0);
    PL_register_foreign("xml_spell_value", 2, xml_spell_value, 0);
    PL_register_foreign("xml_facts", 6, xml_facts, 0);
    PL_register_foreign("xml_element", 3, xml_element, 0);
    PL_register_foreign("xml_gaps", 3, xml_gaps, 0);
    PL_register_foreign("xml_spell_fraction", 2, xml_spell_fraction, 0);
    PL_register_foreign("xml_page", 3, xml_page, 0);
    PL_register_foreign("xml_source", 5, xml_source, 0);
}
