/* Stores the nodes of a page, and numbers each element among its siblings of the same name. */
#include "xml/page.h"

#include "xml/value.h"

#include <libxml/hash.h>
#include <stdlib.h>
#include <string.h>

bool array_reserve(void **items, size_t *capacity, size_t wanted, size_t item_size) {
    if (wanted <= *capacity) {
        return true;
    }
    const size_t grown = wanted > 2 * *capacity ? wanted : 2 * *capacity;
    void *const moved = grown <= SIZE_MAX / item_size ? realloc(*items, grown * item_size) : NULL;
    if (!moved) {
        return false;
    }
    *items = moved;
    *capacity = grown;
    return true;
}

bool buffer_reserve(Buffer *buffer, size_t extra) {
    void *bytes = buffer->bytes;
    const bool reserved = array_reserve(&bytes, &buffer->capacity, buffer->length + extra + 1, 1);
    buffer->bytes = bytes;
    return reserved;
}

bool buffer_append(Buffer *buffer, const char *bytes, size_t length) {
    if (!buffer_reserve(buffer, length)) {
        return false;
    }
    memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
    return true;
}

static Name *add_name(Page *page, const char *text) {
    void *names = (void *)page->names;
    if (!array_reserve(&names, &page->name_capacity, (size_t)page->name_count + 1, sizeof(Name *))) {
        return NULL;
    }
    page->names = names;
    Name *const name = malloc(sizeof *name);
    if (!name) {
        return NULL;
    }
    *name = (Name){.text = strdup(text), .index = page->name_count};
    page->names[page->name_count++] = name;
    return name->text && xmlHashAddEntry(page->name_table, (const xmlChar *)text, name) == 0 ? name : NULL;
}

static Name *intern_name(Page *page, const char *text) {
    if (!page->name_table) {
        page->name_table = xmlHashCreate(0);
    }
    Name *const name = xmlHashLookup(page->name_table, (const xmlChar *)text);
    return name ? name : add_name(page, text);
}

static bool reserve_nodes(Page *page, size_t count) {
    void *nodes = page->nodes;
    const bool reserved = array_reserve(&nodes, &page->node_capacity, count, sizeof(Node));
    page->nodes = nodes;
    return reserved;
}

/* Most pages have no more nodes than tags. */
bool page_reserve_nodes(Page *page) {
    size_t tags = 0;
    for (size_t i = 0; i < page->source.length; i++) {
        tags += page->source.bytes[i] == '<';
    }
    return reserve_nodes(page, tags + 2);
}

static Node *add_node(Page *page, NodeKind kind, uint32_t parent) {
    if (!reserve_nodes(page, (size_t)page->node_count + 2)) {
        return NULL;
    }
    if (page->node_count == 0) {
        page->nodes[page->node_count++] = (Node){0};
    }
    Node *const node = &page->nodes[page->node_count++];
    *node = (Node){.kind = kind & 3U, .parent = parent};
    if (kind != NODE_ATTRIBUTE && page->nodes[parent].children < MOST_CHILDREN) {
        page->nodes[parent].children++;
    }
    return node;
}

/* The elements of one name whose parents are still open form a stack, linked by `namesake`. */
static void number_element(const Page *page, Node *element, Name *name) {
    uint32_t latest = name->latest;
    while (latest && page->nodes[page->nodes[latest].parent].closed) {
        latest = page->nodes[latest].namesake;
    }
    const Node *const previous = &page->nodes[latest];
    const bool sibling = latest && previous->parent == element->parent;
    element->position = sibling ? previous->position + 1 : 1;
    element->namesake = sibling ? previous->namesake : latest;
    name->latest = page->node_count - 1;
}

Node *page_add_element(Page *page, uint32_t parent, const char *name) {
    Name *const interned = intern_name(page, name);
    Node *const element = interned ? add_node(page, NODE_ELEMENT, parent) : NULL;
    if (element) {
        element->name = interned->index;
        number_element(page, element, interned);
    }
    return element;
}

static Node *add_value(Page *page, NodeKind kind, uint32_t parent, const char *text, size_t length) {
    Node *const node = buffer_reserve(&page->values, length) ? add_node(page, kind, parent) : NULL;
    if (node) {
        node->value = (uint32_t)page->values.length;
        page->values.length += value_normalise(page->values.bytes + node->value, text, length) + 1;
    }
    return node;
}

bool page_add_attribute(Page *page, uint32_t element, const char *name, const char *value) {
    const Name *const interned = intern_name(page, name);
    Node *const node = interned ? add_value(page, NODE_ATTRIBUTE, element, value, strlen(value)) : NULL;
    if (node) {
        node->name = interned->index;
    }
    return node;
}

bool page_add_text(Page *page, uint32_t parent, const char *text, size_t length) {
    return add_value(page, NODE_TEXT, parent, text, length);
}

uint32_t page_find_name(const Page *page, const char *text, uint32_t otherwise) {
    const Name *const name = xmlHashLookup(page->name_table, (const xmlChar *)text);
    return name ? name->index : otherwise;
}

void page_release(Page *page) {
    for (uint32_t i = 0; i < page->name_count; i++) {
        free(page->names[i]->text);
        free(page->names[i]);
    }
    xmlHashFree(page->name_table, NULL);
    free((void *)page->names);
    free(page->nodes);
    free(page->values.bytes);
    free(page->source.bytes);
    *page = (Page){0};
}
