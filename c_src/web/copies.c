/* The foreign predicates that write the copy of a page, and compare it with the original. */
#include "web/page/facts.h"
#include "web/page/layout.h"
#include "web/read/convert.h"
#include "web/shelf.h"

#include <stdlib.h>

/* Copies a page's original bytes piece by piece. */
typedef struct {
    const Page *page;
    Converter converter; /* open if the page has an original */
    size_t done;         /* an offset of the source */
    size_t copied;       /* the same place in the original */
    Buffer out;
} Splicer;

static bool get_text(term_t term, Buffer *text) {
    return PL_get_nchars(term, &text->length, &text->bytes, CVT_ATOMIC | CVT_EXCEPTION | REP_UTF8);
}

static bool get_offset(term_t term, size_t least, size_t most, size_t *offset) {
    return PL_get_size_ex(term, offset) &&
           ((*offset >= least && *offset <= most) || PL_domain_error("offset", term));
}

static bool move_to(Splicer *splicer, size_t offset, bool copying) {
    const Page *const page = splicer->page;
    const size_t from = splicer->copied;
    splicer->done = offset;
    splicer->copied =
        page->original.bytes ? converter_locate(&splicer->converter, &page->source, offset) : offset;
    const char *const bytes = page->original.bytes ? page->original.bytes : page->source.bytes;
    return (splicer->copied != SIZE_MAX && splicer->copied >= from &&
            (!copying || buffer_append(&splicer->out, bytes + from, splicer->copied - from))) ||
           PL_resource_error("memory");
}

/* From edit(From, To, Text). */
static bool splice(Splicer *splicer, term_t edit, term_t argument) {
    const size_t size = splicer->page->source.length;
    size_t from = 0;
    size_t to = 0;
    Buffer text = {0};
    if (!PL_get_arg(3, edit, argument)) {
        return PL_type_error("edit", edit);
    }
    bool done = false;
    PL_STRINGS_MARK();
    done = PL_get_arg(1, edit, argument) && get_offset(argument, splicer->done, size, &from) &&
           PL_get_arg(2, edit, argument) && get_offset(argument, from, size, &to) &&
           move_to(splicer, from, true) && move_to(splicer, to, false) && PL_get_arg(3, edit, argument) &&
           get_text(argument, &text) &&
           (encode_text(&splicer->out, splicer->page->encoding, &text) ||
            PL_domain_error(splicer->page->encoding, argument));
    PL_STRINGS_RELEASE();
    return done;
}

static foreign_t page_bytes(term_t shelf, term_t number, term_t edits_term, term_t bytes) {
    const Page *const page = get_page(shelf, number);
    if (!page) {
        return FALSE;
    }
    Splicer splicer = {.page = page, .converter = {.input = &page->original}};
    if (page->original.bytes && !converter_open(&splicer.converter, "UTF-8", page->encoding)) {
        return (foreign_t)PL_resource_error("memory");
    }
    const term_t edits = PL_copy_term_ref(edits_term);
    const term_t edit = PL_new_term_ref();
    const term_t argument = PL_new_term_ref();
    bool done = true;
    while (done && PL_get_list(edits, edit, edits)) {
        done = splice(&splicer, edit, argument);
    }
    done = done && PL_get_nil_ex(edits) && move_to(&splicer, page->source.length, true) &&
           PL_unify_chars(bytes, PL_STRING | REP_ISO_LATIN_1, splicer.out.length, splicer.out.bytes);
    if (page->original.bytes) {
        converter_close(&splicer.converter);
    }
    free(splicer.converter.output.bytes);
    free(splicer.out.bytes);
    return done;
}

static foreign_t page_spells(term_t shelf, term_t number, term_t text_term) {
    const Page *const page = get_page(shelf, number);
    Buffer text = {0};
    Buffer out = {0};
    const bool spelled = page && get_text(text_term, &text) && encode_text(&out, page->encoding, &text);
    free(out.bytes);
    return spelled;
}

static foreign_t page_outline(term_t shelf, term_t number, term_t from_term, term_t to_term, term_t text) {
    const Page *const page = get_page(shelf, number);
    size_t from = 0;
    size_t to = 0;
    Buffer out = {0};
    return page && get_offset(from_term, 1, SIZE_MAX, &from) && get_offset(to_term, from, SIZE_MAX, &to) &&
           unify_written(text, &out, write_outline(&out, page, from, to));
}

static foreign_t element_layout(term_t shelf, term_t identifier, term_t description) {
    const Page *page = NULL;
    const Node *const element = get_element(shelf, identifier, &page);
    if (!element || element->sealed) {
        return FALSE;
    }
    Layout layout;
    const bool found = layout_element(page, (uint32_t)(element - page->nodes), &layout);
    const term_t line_start = PL_new_term_ref();
    const char *const ending = element->content_end == element->tag_end ? "closed"
                               : element->ends_in_text                  ? "text"
                               : element->children                      ? "markup"
                                                                        : "nothing";
    return unify_written(line_start, &layout.line_start, found) &&
           PL_unify_term(description, PL_FUNCTOR_CHARS, "layout", 4, PL_FUNCTOR_CHARS, "offsets", 4, PL_INT64,
                         (int64_t)layout.attributes_end, PL_INT64, (int64_t)layout.content_start, PL_INT64,
                         (int64_t)layout.last, PL_INT64, (int64_t)layout.end, PL_CHARS, ending,
                         PL_FUNCTOR_CHARS, "line", 2, PL_INT64, (int64_t)layout.line_end, PL_TERM, line_start,
                         PL_FUNCTOR_CHARS, "followers", 3, PL_INT64, (int64_t)page_depth(page, element),
                         PL_INT64, (int64_t)layout.after_attributes, PL_INT64,
                         (int64_t)layout.after_children);
}

void install_copies(void) {
    REGISTER(page_bytes, 4);
    REGISTER(page_spells, 3);
    REGISTER(page_outline, 5);
    REGISTER(element_layout, 3);
}
