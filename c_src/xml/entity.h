/* The entities of one page, and the budget of their expansion.
 *
 * The parser is told of no external entity, so it cannot read one. A reference is priced, with all that it
 * leads to, before the parser expands it: an entity bomb costs no more than its declarations.
 */
#ifndef CIFF_XML_ENTITY_H
#define CIFF_XML_ENTITY_H

#include "xml/fault.h"

#include <libxml/parser.h>
#include <stdbool.h>

/* The owner sets `fault` and zeroes the rest. */
typedef struct {
    PageFault *fault;
    xmlDoc *declarations;
    bool html;      /* the doctype supplies the entities of HTML 4 */
    int reach;      /* the greatest depth that the pricing has come to */
    uint64_t spent; /* characters and references */
} Entities;

void entities_set_doctype(Entities *entities, const xmlChar *root, const xmlChar *public_id);

/* `type` is an xmlEntityType. The first declaration of a name counts. */
void entities_declare(Entities *entities, const xmlChar *name, int type, const xmlChar *content);

/* These return NULL, with a fault, for a reference that must not be expanded. A reference is `charged`
 * unless it is part of an entity that has been paid for. */
xmlEntity *entities_refer(Entities *entities, const xmlChar *name, bool charged);
xmlEntity *entities_refer_to_parameter(Entities *entities, const xmlChar *name);

void entities_release(Entities *entities);

#endif
