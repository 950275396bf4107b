/* The first node of a derivation. */
#ifndef CIFF_REWRITE_START_H
#define CIFF_REWRITE_START_H

#include "node/node.h"

Node *node_create(Program *layer, const RunOptions *options);
void node_start_query(Node *node);
/* Those that wait for no assumption. */
void node_start_constraints(Node *node);

#endif
