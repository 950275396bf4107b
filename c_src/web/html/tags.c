/* Makes up for what Gumbo does not record. */
#include "web/html/tags.h"

#include <string.h>
#include <strings.h>

/* A late `<html>` or `<body>` gives its attributes to the element that was implied before it. */
static const char *find_late_tag(const GumboElement *element, StartTag *tag) {
    if (!element->attributes.length || (element->tag != GUMBO_TAG_HTML && element->tag != GUMBO_TAG_BODY)) {
        return NULL;
    }
    const GumboAttribute *const last = element->attributes.data[element->attributes.length - 1];
    const GumboStringPiece piece = last->original_value.data ? last->original_value : last->original_name;
    tag->line = last->name_start.line;
    return strchr(piece.data + piece.length, '>');
}

/* The slash of `<a href=docs/>` belongs to the value. */
static bool ends_a_value(const GumboElement *element, const char *slash) {
    const GumboVector *const attributes = &element->attributes;
    const GumboAttribute *const last = attributes->length ? attributes->data[attributes->length - 1] : NULL;
    return last && *last->value && last->original_value.data + last->original_value.length > slash;
}

bool find_start_tag(const char *text, const GumboNode *node, StartTag *tag) {
    const GumboElement *const element = &node->v.element;
    tag->line = element->start_pos.line;
    const char *const end = node->parse_flags & GUMBO_INSERTION_BY_PARSER || !element->original_tag.length
                                ? find_late_tag(element, tag)
                                : element->original_tag.data + element->original_tag.length - 1;
    if (end) {
        tag->end = (size_t)(end - text) - (end[-1] == '/' && !ends_a_value(element, end - 1));
    }
    return end;
}

static size_t last_start(const GumboNode *node) {
    while (node->type == GUMBO_NODE_ELEMENT || node->type == GUMBO_NODE_TEMPLATE) {
        GumboNode *const *const children = (GumboNode *const *)node->v.element.children.data;
        size_t count = node->v.element.children.length;
        while (count && (children[count - 1]->type == GUMBO_NODE_WHITESPACE ||
                         children[count - 1]->type == GUMBO_NODE_COMMENT)) {
            count--;
        }
        if (!count) {
            return node->v.element.start_pos.offset;
        }
        node = children[count - 1];
    }
    return node->v.text.start_pos.offset;
}

static size_t find_form_end(const char *text, const GumboNode *form, size_t limit) {
    size_t offset = last_start(form);
    while (offset < limit && strncasecmp(text + offset, "</form", strlen("</form")) != 0) {
        offset++;
    }
    return offset;
}

size_t find_content_end(const char *text, const GumboNode *node, size_t limit) {
    const GumboElement *const element = &node->v.element;
    if (!element->end_pos.line) {
        return element->tag == GUMBO_TAG_FORM ? find_form_end(text, node, limit) : limit;
    }
    const size_t end = element->end_pos.offset;
    if ((element->tag == GUMBO_TAG_BODY || element->tag == GUMBO_TAG_HTML) && last_start(node) > end) {
        return limit; /* what follows their end tags still goes into them */
    }
    return end > limit && element->start_pos.offset < limit ? limit : end;
}

static bool spell(Buffer *name, const char *prefix, const char *text, size_t length) {
    name->length = 0;
    if (!buffer_append(name, prefix, strlen(prefix)) || !buffer_append(name, text, length)) {
        return false;
    }
    for (char *at = name->bytes; *at; at++) {
        *at = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
    }
    return true;
}

bool spell_element(const GumboElement *element, Buffer *name) {
    if (element->tag != GUMBO_TAG_UNKNOWN) {
        const char *const known = gumbo_normalized_tagname(element->tag);
        return spell(name, "", known, strlen(known));
    }
    /* The tag's text starts with any `</>` that stands before it. */
    const char *const start = element->original_tag.data + strspn(element->original_tag.data, "</>");
    return spell(name, "", start, strcspn(start, " \t\r\n\f/>"));
}

bool spell_attribute(const GumboAttribute *attribute, Buffer *name) {
    static const char *const PREFIXES[] = {[GUMBO_ATTR_NAMESPACE_NONE] = "",
                                           [GUMBO_ATTR_NAMESPACE_XLINK] = "xlink:",
                                           [GUMBO_ATTR_NAMESPACE_XML] = "xml:",
                                           [GUMBO_ATTR_NAMESPACE_XMLNS] = "xmlns:"};
    const char *const prefix =
        strcmp(attribute->name, "xmlns") == 0 ? "" : PREFIXES[attribute->attr_namespace];
    return spell(name, prefix, attribute->name, strlen(attribute->name));
}
