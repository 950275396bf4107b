/* Declares, finds and prices entities. */
#include "xml/entity.h"

#include "xml/decode.h"

#include <libxml/HTMLparser.h>
#include <libxml/parserInternals.h>
#include <stdlib.h>
#include <string.h>

/* What is known of an entity's expansion. It hangs on the entity's `_private`. */
typedef struct {
    bool priced; /* if not, the pricing is under way */
    int height;  /* of the entities inside one another, itself included */
    uint64_t cost;
} Price;

static bool is_parameter(int type) {
    return type == XML_INTERNAL_PARAMETER_ENTITY || type == XML_EXTERNAL_PARAMETER_ENTITY;
}

static bool is_internal(int type) {
    return type == XML_INTERNAL_PARAMETER_ENTITY || type == XML_INTERNAL_GENERAL_ENTITY;
}

void entities_set_doctype(Entities *entities, const xmlChar *root, const xmlChar *public_id) {
    entities->html =
        xmlStrcasecmp(root, (const xmlChar *)"html") == 0 || xmlStrstr(public_id, (const xmlChar *)"XHTML");
    entities->declarations = xmlNewDoc(NULL);
    if (!entities->declarations || !xmlCreateIntSubset(entities->declarations, root, NULL, NULL)) {
        fault_set(entities->fault, "no_memory", "");
    }
}

static xmlEntity *find_declared(const Entities *entities, const xmlChar *name, bool parameter) {
    return parameter ? xmlGetParameterEntity(entities->declarations, name)
                     : xmlGetDocEntity(entities->declarations, name);
}

/* An external entity becomes an empty internal one, marked by a system identifier. */
void entities_declare(Entities *entities, const xmlChar *name, int type, const xmlChar *content) {
    if (find_declared(entities, name, is_parameter(type))) {
        return;
    }
    const xmlChar *const empty = (const xmlChar *)"";
    const int internal_type =
        is_parameter(type) ? XML_INTERNAL_PARAMETER_ENTITY : XML_INTERNAL_GENERAL_ENTITY;
    if (!xmlAddDocEntity(entities->declarations, name, internal_type, NULL, is_internal(type) ? NULL : name,
                         content ? content : empty)) {
        fault_set(entities->fault, "no_memory", "");
    }
}

static void declare_html_entity(Entities *entities, const xmlChar *name) {
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations" /* libxml2 offers nothing in its place */
    const htmlEntityDesc *const description = htmlEntityLookup(name);
#pragma GCC diagnostic pop
    if (description) {
        xmlChar character[sizeof(uint32_t) + 1] = {0};
        decode_put_character(character, (int)description->value);
        entities_declare(entities, name, XML_INTERNAL_GENERAL_ENTITY, character);
    }
}

static xmlEntity *find_internal(Entities *entities, const xmlChar *name, bool parameter) {
    if (!parameter && entities->html && !find_declared(entities, name, false)) {
        declare_html_entity(entities, name);
    }
    xmlEntity *const entity = find_declared(entities, name, parameter);
    if (!entity || entity->SystemID) {
        fault_set(entities->fault, entity ? "external_entity" : "undeclared_entity", (const char *)name);
        return NULL;
    }
    return entity;
}

static uint64_t count_characters(const char *from, const char *to) {
    uint64_t count = 0;
    for (; from < to; from++) {
        count += (*from & 0xC0) != 0x80;
    }
    return count;
}

/* The end of the comment, CDATA section or processing instruction that starts at `at`, or else at + 1. */
static const char *skip_literal_section(const char *at) {
    static const char *const SECTIONS[][2] = {{"<!--", "-->"}, {"<![CDATA[", "]]>"}, {"<?", "?>"}};
    for (size_t i = 0; i < sizeof SECTIONS / sizeof *SECTIONS; i++) {
        if (strncmp(at, SECTIONS[i][0], strlen(SECTIONS[i][0])) == 0) {
            const char *const end = strstr(at + strlen(SECTIONS[i][0]), SECTIONS[i][1]);
            return end ? end : at + strlen(at);
        }
    }
    return at + 1;
}

static uint64_t price_entity(Entities *entities, xmlEntity *entity, int depth);

static uint64_t price_reference(Entities *entities, const char *name, size_t length, int depth) {
    if (*name == '#') {
        return 1;
    }
    xmlChar *const copy = xmlStrndup((const xmlChar *)name, (int)length);
    if (!copy) {
        fault_set(entities->fault, "no_memory", "");
        return 0;
    }
    xmlEntity *const entity = find_internal(entities, copy, false);
    xmlFree(copy);
    return entity ? price_entity(entities, entity, depth) : 0;
}

static uint64_t price_content(Entities *entities, const char *at, int depth) {
    uint64_t cost = 0;
    while (*at && cost <= LIMIT_EXPANSION && !entities->fault->cause) {
        const size_t name_length = *at == '&' ? strcspn(at + 1, ";&< \t\r\n") : 0;
        if (name_length && at[name_length + 1] == ';') {
            cost += price_reference(entities, at + 1, name_length, depth);
            at += name_length + 2;
        } else {
            const char *const next = *at == '<' ? skip_literal_section(at) : at + 1;
            cost += count_characters(at, next);
            at = next;
        }
    }
    return cost;
}

/* The cost of one reference to it; any number above the limit stands for all of them. */
static uint64_t price_entity(Entities *entities, xmlEntity *entity, int depth) {
    if (entity->etype == XML_INTERNAL_PREDEFINED_ENTITY) {
        return 1;
    }
    Price *price = entity->_private;
    if (price && !price->priced) {
        fault_set(entities->fault, "entity_loop", (const char *)entity->name);
    }
    const int reach = price ? depth + price->height - 1 : depth;
    entities->reach = reach > entities->reach ? reach : entities->reach;
    if (reach > LIMIT_ENTITY_DEPTH) {
        fault_set_limit(entities->fault, "entity_depth", LIMIT_ENTITY_DEPTH);
    }
    if (price || entities->fault->cause) {
        return price ? price->cost : 0;
    }
    entity->_private = price = calloc(1, sizeof *price);
    if (!price) {
        fault_set(entities->fault, "no_memory", "");
        return 0;
    }
    const int earlier_reach = entities->reach;
    entities->reach = depth;
    price->cost = 1 + price_content(entities, (const char *)entity->content, depth + 1);
    price->height = entities->reach - depth + 1;
    entities->reach = earlier_reach > entities->reach ? earlier_reach : entities->reach;
    price->priced = true;
    return price->cost;
}

static bool spend(Entities *entities, uint64_t cost) {
    entities->spent += cost;
    if (entities->spent > LIMIT_EXPANSION) {
        fault_set_limit(entities->fault, "expansion", LIMIT_EXPANSION);
    }
    return !entities->fault->cause;
}

xmlEntity *entities_refer(Entities *entities, const xmlChar *name, bool charged) {
    xmlEntity *const entity = find_internal(entities, name, false);
    return entity && spend(entities, charged ? price_entity(entities, entity, 1) : 0) ? entity : NULL;
}

/* Each is paid for as it is met: what a parameter entity leads to depends on the declarations inside it. */
xmlEntity *entities_refer_to_parameter(Entities *entities, const xmlChar *name) {
    xmlEntity *const entity = find_internal(entities, name, true);
    return entity && spend(entities, 1 + (uint64_t)xmlUTF8Strlen(entity->content)) ? entity : NULL;
}

void entities_release(Entities *entities) {
    const xmlDtd *const subset = entities->declarations ? entities->declarations->intSubset : NULL;
    for (const xmlNode *entity = subset ? subset->children : NULL; entity; entity = entity->next) {
        free(entity->_private);
    }
    xmlFreeDoc(entities->declarations);
    entities->declarations = NULL;
}
