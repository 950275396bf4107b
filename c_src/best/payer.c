/* Assumptions that are the same are paid for once, by the first of them. */
#include "best/best.h"
#include "node/equality.h"
#include "node/rule.h"
#include "rewrite/implication.h"

typedef struct {
    Literal atom;
    Literal pays;
} Payer;

typedef VECTOR(Payer) PayerVector;

/* The literal that the other pays for the atom; or NO_LITERAL. It has a term, so it is only chosen in a rule.
 */
static Literal sameness(Node *node, Term atom, Payer other) {
    Machine *machine = node->refuter->machine;
    const Term theirs = node_slot(node, other.atom)->term;
    job_step(node->job, 1);
    machine_reset(machine);
    if (!machine_unify(machine, (Value){atom, 0, 0}, (Value){theirs, 0, 0})) {
        return NO_LITERAL;
    }
    const Literal same =
        node_new_literal(node, MEANING_NONE, term_binary(node->terms, KEYWORD_UNIFY, atom, theirs), NULL);
    SAT_ADD(node->sat, literal_not(same), other.atom);
    SAT_ADD(node->sat, literal_not(same), other.pays);
    VECTOR_EACH (binding, machine->bindings) {
        const Literal equal = equality_literal(node, binding->unknown, binding->value.term, true);
        SAT_ADD(node->sat, literal_not(same), equal);
    }
    return same;
}

Literal payer_of(Best *best, Literal atom) {
    Node *node = best->node;
    const Row *row = node_slot(node, atom)->record;
    MapValue *entry = map_at(node->job, &best->payers, (uintptr_t)row->relation, 0);
    entry->pointer = entry->pointer ? entry->pointer : job_allocate(node->job, 2 * sizeof(PayerVector));
    PayerVector *earlier = entry->pointer; /* the ground ones, and the others */
    VECTOR_LOCAL(node->job, LiteralVector, ways);
    for (unsigned open = !row->task.open; open < 2; open++) {
        VECTOR_EACH (other, earlier[open]) {
            const Literal same = sameness(node, row->atom, *other);
            if (same != NO_LITERAL) {
                VECTOR_PUSH(node->job, ways, same);
            }
        }
    }
    const Literal pays = ways.count ? node_new_literal(node, MEANING_NONE, NO_TERM, NULL) : atom;
    VECTOR_PUSH(node->job, earlier[row->task.open], (Payer){atom, pays});
    if (ways.count) {
        VECTOR_PUSH(node->job, ways, pays);
        rule_require_one(node, atom, &ways);
    }
    return pays;
}
