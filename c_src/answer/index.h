/* Lists of rules by variable, built for one check at the end of a branch. They need node->rules->keeps_all.
 */
#ifndef CIFF_ANSWER_INDEX_H
#define CIFF_ANSWER_INDEX_H

#include "node/rule.h"

typedef struct {
    uint32_t rule; /* its place in Rules.kept */
    uint32_t next; /* one more than the place of the next link, or 0 */
} IndexLink;

typedef struct {
    IndexVector first; /* by variable, like `next` */
    VECTOR(IndexLink) links;
} RuleIndex;

/* A vector of zeros. */
IndexVector zeros(Job *job, uint32_t count);

RuleIndex index_create(const Node *node);
void index_add(const Node *node, RuleIndex *index, Literal literal, uint32_t rule);
void index_release(const Node *node, RuleIndex *index);

static inline const IndexLink *index_link(const RuleIndex *index, uint32_t link) {
    return link ? &index->links.items[link - 1] : NULL;
}

/* The latest link of a variable. */
static inline const IndexLink *index_first(const RuleIndex *index, Literal literal) {
    return index_link(index, index->first.items[literal_variable(literal)]);
}

/* Whether the rule is in force and none of its conditions is true. */
bool rule_demands_head(const Node *node, const Rule *rule);

#endif
