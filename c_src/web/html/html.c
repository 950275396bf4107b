/* Turns Gumbo's tree into the nodes of a page. */
#include "web/html/html.h"

#include "web/html/guard.h"
#include "web/html/tags.h"
#include "web/page/value.h"

#include <stdlib.h>
#include <string.h>

/* An element of Gumbo's whose children are being visited. */
typedef struct {
    const GumboVector *children;
    uint32_t next;
    uint32_t holder; /* the element of the page that gets them */
    bool implied;    /* so the holder is an ancestor's */
    size_t limit;    /* where its content ends */
} Visit;

typedef struct {
    Page *page;
    PageFault *fault;
    size_t start; /* of Gumbo's text in the source */
    Visit *visits;
    size_t depth;
    size_t capacity;
    Buffer name;
    bool after_text;
} Builder;

static bool push(Builder *builder, Visit visit) {
    void *visits = builder->visits;
    if (!array_reserve(&visits, &builder->capacity, builder->depth + 1, sizeof visit)) {
        return false;
    }
    builder->visits = visits;
    builder->visits[builder->depth++] = visit;
    return true;
}

static bool add_element(Builder *builder, const GumboElement *element, StartTag tag, Visit *visit) {
    Page *const page = builder->page;
    Node *const node = spell_element(element, &builder->name)
                           ? page_add_element(page, visit->holder, builder->name.bytes)
                           : NULL;
    if (!node) {
        return false;
    }
    node->line = tag.line;
    node->tag_end = (uint32_t)(builder->start + tag.end);
    const bool slash = page->source.bytes[node->tag_end] == '/';
    if (visit->limit > tag.end) {
        node->content_end = (uint32_t)(builder->start + visit->limit);
    } else { /* only in SVG and MathML can a tag that closes itself be opened */
        node->content_end = node->tag_end + (!slash                                           ? 1U
                                             : element->tag_namespace == GUMBO_NAMESPACE_HTML ? 2U
                                                                                              : 0U);
    }
    visit->holder = page->node_count - 1;
    builder->after_text = false;
    bool added = true;
    for (size_t i = 0; added && i < element->attributes.length; i++) {
        const GumboAttribute *const attribute = element->attributes.data[i];
        added = spell_attribute(attribute, &builder->name) &&
                page_add_attribute(page, visit->holder, builder->name.bytes, attribute->value);
    }
    return added;
}

static bool enter(Builder *builder, const GumboNode *node, Visit parent) {
    const char *const text = builder->page->source.bytes + builder->start;
    StartTag tag;
    Visit visit = {.children = &node->v.element.children,
                   .holder = parent.holder,
                   .implied = !find_start_tag(text, node, &tag),
                   .limit = find_content_end(text, node, parent.limit)};
    if (builder->depth > LIMIT_ELEMENT_DEPTH) {
        fault_set_limit(builder->fault, "element_depth", LIMIT_ELEMENT_DEPTH);
        builder->fault->line = tag.line;
        return false;
    }
    return (visit.implied || add_element(builder, &node->v.element, tag, &visit)) && push(builder, visit);
}

static void leave(Builder *builder) {
    const Visit *const visit = &builder->visits[--builder->depth];
    if (!visit->implied) {
        builder->page->nodes[visit->holder].closed = true;
        builder->page->nodes[visit->holder].ends_in_text = builder->after_text;
        builder->after_text = false;
    }
}

static bool add_node(Builder *builder, const GumboNode *node, Visit parent) {
    if (node->type == GUMBO_NODE_ELEMENT || node->type == GUMBO_NODE_TEMPLATE) {
        return enter(builder, node, parent);
    }
    const char *const text = node->v.text.text;
    if (node->type == GUMBO_NODE_COMMENT) {
        builder->after_text = false;
    } else if (node->type != GUMBO_NODE_WHITESPACE && !value_is_blank(text, strlen(text))) {
        builder->after_text = true;
        return page_add_text(builder->page, parent.holder, text, strlen(text));
    }
    return true;
}

static bool build(Builder *builder, const GumboNode *document) {
    const Visit whole = {.children = &document->v.document.children,
                         .implied = true,
                         .limit = builder->page->source.length - builder->start};
    bool built = page_start_nodes(builder->page) && push(builder, whole);
    while (built && builder->depth) {
        Visit *const visit = &builder->visits[builder->depth - 1];
        if (visit->next < visit->children->length) {
            const GumboNode *const child = visit->children->data[visit->next++];
            built = add_node(builder, child, *visit);
        } else {
            leave(builder);
        }
    }
    return built;
}

bool html_parse(Page *page, size_t start, bool (*carry_on)(void), PageFault *fault) {
    Guard guard = {.carry_on = carry_on, .fault = fault};
    Builder builder = {.page = page, .fault = fault, .start = start};
    const GumboNode *const document =
        guard_parse(&guard, page->source.bytes + start, page->source.length - start);
    if (document && !build(&builder, document)) {
        fault_set(fault, "no_memory", "");
    }
    guard_release(&guard);
    free(builder.visits);
    free(builder.name.bytes);
    fault->line = fault->line ? fault->line : 1;
    return !fault->cause;
}
