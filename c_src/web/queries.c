/* The foreign predicates that tell what a page holds, and the entry of the shared object. */
#include "web/page/facts.h"
#include "web/page/value.h"
#include "web/shelf.h"

#include <libxml/hash.h>
#include <libxml/parser.h>
#include <string.h>

static foreign_t spell_value(term_t text_term, term_t spelling) {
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

static foreign_t spell_fraction(term_t value_term, term_t spelling) {
    char *value = NULL;
    Buffer out = {0};
    return PL_get_chars(value_term, &value, CVT_ATOMIC | CVT_EXCEPTION | REP_UTF8) &&
           value_kind(value) != VALUE_WORDS && unify_written(spelling, &out, write_fraction(&out, value));
}

static foreign_t value_instant(term_t value_term, term_t instant_term) {
    char *value = NULL;
    uint64_t instant = 0;
    return PL_get_chars(value_term, &value, CVT_ATOMIC | CVT_EXCEPTION | REP_UTF8) &&
           value_date(value, &instant) && PL_unify_uint64(instant_term, instant);
}

/* From select(Kind, Predicate, Element, Inner, Having). */
static bool get_selection(term_t term, Selection *selection) {
    static const char *const KINDS[] = {
        [SELECT_ELEMENTS] = "elements",       [SELECT_TEXTS] = "texts",
        [SELECT_HOLDERS] = "holders",         [SELECT_ATTRIBUTES] = "attributes",
        [SELECT_DESCENDANTS] = "descendants", [SELECT_COUNTS] = "counts",
        [SELECT_SEALED] = "sealed",           [SELECT_DATES] = "dates",
        [SELECT_DECIMALS] = "decimals"};
    char *words[5] = {NULL};
    if (!get_words(term, sizeof words / sizeof *words, words)) {
        return false;
    }
    for (SelectionKind kind = SELECT_ELEMENTS; kind <= SELECT_DECIMALS; kind++) {
        if (strcmp(words[0], KINDS[kind]) == 0) {
            *selection = (Selection){kind, words[1], words[2], words[3], words[4]};
            return true;
        }
    }
    (void)PL_domain_error("selection", term);
    return false;
}

static foreign_t fact_batch(term_t shelf, term_t number_term, term_t selection_term, term_t before,
                            term_t after, term_t text) {
    size_t done = 0;
    Selection selection = {0};
    Buffer out = {0};
    const Page *const page = get_page(shelf, number_term);
    return page && get_selection(selection_term, &selection) && PL_get_size_ex(before, &done) &&
           unify_written(text, &out, write_facts(&out, page, &selection, &done)) &&
           PL_unify_uint64(after, done);
}

static foreign_t element_description(term_t shelf, term_t term, term_t description) {
    const Page *page = NULL;
    const Node *const element = get_element(shelf, term, &page);
    if (!element) {
        return FALSE;
    }
    const int64_t parent = element->parent ? (int64_t)(page->first_identifier + element->parent) : 0;
    return (foreign_t)PL_unify_term(description, PL_FUNCTOR_CHARS, "element", 5, PL_UTF8_CHARS,
                                    element == page->nodes ? "" : page->names[element->name]->text, PL_INT64,
                                    (int64_t)element->position, PL_INT64, parent, PL_INT64,
                                    (int64_t)page->number, PL_INT64, (int64_t)element->line);
}

static foreign_t page_description(term_t shelf, term_t number, term_t description) {
    const Page *const page = get_page(shelf, number);
    return page && PL_unify_term(description, PL_FUNCTOR_CHARS, "page", 2, PL_CHARS,
                                 page->html ? "html" : "xml", PL_INT64, (int64_t)page->node_count);
}

static bool add_atom(term_t list, term_t item, const char *text) {
    return PL_unify_list(list, item, list) && PL_unify_chars(item, PL_ATOM | REP_UTF8, strlen(text), text);
}

static foreign_t page_tags(term_t shelf, term_t number, term_t tags) {
    const Page *const page = get_page(shelf, number);
    const term_t list = PL_copy_term_ref(tags);
    const term_t item = PL_new_term_ref();
    bool unified = page;
    for (uint32_t i = 0; unified && i < page->name_count; i++) {
        unified = !page->names[i]->latest || add_atom(list, item, page->names[i]->text);
    }
    return unified && PL_unify_nil(list);
}

static foreign_t page_includes(term_t shelf, term_t number, term_t paths) {
    const Page *const page = get_page(shelf, number);
    const term_t list = PL_copy_term_ref(paths);
    const term_t item = PL_new_term_ref();
    bool unified = page;
    for (size_t at = 0; unified && at < page->included.length; at += strlen(page->included.bytes + at) + 1) {
        unified = add_atom(list, item, page->included.bytes + at);
    }
    return unified && PL_unify_nil(list);
}

static foreign_t page_has_anchor(term_t shelf, term_t number, term_t text_term) {
    Page *const page = get_page(shelf, number);
    char *text = NULL;
    size_t length = 0;
    return page && (page->anchors || page_index_anchors(page) || PL_resource_error("memory")) &&
           PL_get_nchars(text_term, &length, &text, CVT_ATOMIC | CVT_EXCEPTION | REP_UTF8) &&
           strlen(text) == length && xmlHashLookup(page->anchors, (const xmlChar *)text);
}

__attribute__((visibility("default"))) install_t install_ciff_xml(void);
__attribute__((visibility("default"))) install_t uninstall_ciff_xml(void);

install_t install_ciff_xml(void) {
    xmlInitParser();
    install_shelf();
    install_copies();
    REGISTER(spell_value, 2);
    REGISTER(spell_fraction, 2);
    REGISTER(value_instant, 2);
    REGISTER(fact_batch, 6);
    REGISTER(element_description, 3);
    REGISTER(page_description, 3);
    REGISTER(page_tags, 3);
    REGISTER(page_includes, 3);
    REGISTER(page_has_anchor, 3);
}

install_t uninstall_ciff_xml(void) {
    uninstall_shelf();
}
