/* Aggregates over assumptions, in the grounder. The result of one is a quantity, whose constraints become
 * thresholds. Where anything else needs its value, it takes each.
 *
 * The elements come from the table of all that could hold. If they only ever have to be false, as under an
 * upper bound on a count, they come as their abducibles become assumable, and need no finite table. */
#include <stdlib.h>

#include "arith/symbolic.h"
#include "deduce/fold.h"
#include "ground/grounder.h"
#include "ground/threshold.h"

static const Predicate *aggregate_at(const Grounder *grounder, uint32_t number) {
    return program_predicate(grounder->joiner->program, grounder->tallies.items[number].predicate);
}

static uint32_t add_quantity(Grounder *grounder, Quantity quantity, Tally tally) {
    VECTOR_PUSH(grounder->joiner->job, grounder->program.quantities, quantity);
    VECTOR_PUSH(grounder->joiner->job, grounder->tallies, tally);
    return grounder->tallies.count - 1;
}

Term listed_quantity(Grounder *grounder, ShareVector shares) {
    return term_unknown(add_quantity(grounder, (Quantity){.shares = shares}, (Tally){.listed = true}));
}

bool is_light(Term weight) {
    return term_is_small(weight) && term_small_value(weight) <= INT32_MAX / 2 &&
           term_small_value(weight) >= -INT32_MAX / 2;
}

bool add_element(Grounder *grounder, uint32_t number, Term instance, uint32_t *atom) {
    Joiner *joiner = grounder->joiner;
    const Term weight = element_weight(joiner, aggregate_at(grounder, number), last_argument(instance));
    *atom = ground_atom(grounder, grounder->tallies.items[number].call.predicate, instance);
    if (is_light(weight) && !grounder->program.atoms.items[*atom].counted) {
        grounder->program.atoms.items[*atom].counted = true;
        VECTOR_PUSH(joiner->job, grounder->program.quantities.items[number].shares,
                    (Share){*atom, term_small_value(weight)});
    }
    return is_light(weight);
}

/* NULL, with the grounder's state set, if there is no such table. */
static const TermVector *table_of(Grounder *grounder, uint32_t number) {
    const TermVector *instances =
        possible_elements(grounder->machine, &grounder->tallies.items[number].call, grounder->labels);
    if (!instances) {
        grounder->state =
            grounder->joiner->job->steps > grounder->joiner->deadline ? GROUNDING_PAUSED : GROUNDING_FAILED;
    }
    return instances;
}

static bool list_elements(Grounder *grounder, uint32_t number) {
    if (grounder->tallies.items[number].listed) {
        return true;
    }
    const TermVector *instances = table_of(grounder, number);
    if (instances && !are_listed(instances)) {
        grounder->state = grounder->labels ? GROUNDING_FAILED : GROUNDING_OPEN;
        return false;
    }
    for (uint32_t i = 0, atom; instances && i < instances->count; i++) {
        if (!add_element(grounder, number, instances->items[i], &atom)) {
            grounder->state = GROUNDING_FAILED;
            return false;
        }
    }
    return grounder->tallies.items[number].listed = instances != NULL;
}

static int compare_shares(const void *left, const void *right) {
    const Share *a = left;
    const Share *b = right;
    return a->weight != b->weight ? (a->weight > b->weight) - (a->weight < b->weight)
                                  : (a->number > b->number) - (a->number < b->number);
}

/* A maximum is a sum too: the least weight, and each step up to the next if some element reaches that. */
static void make_steps(Grounder *grounder, uint32_t number, bool highest) {
    Job *job = grounder->joiner->job;
    GroundProgram *program = &grounder->program;
    Quantity *quantity = &program->quantities.items[number];
    ShareVector elements = quantity->shares;
    uint32_t reached = ground_add_atom(job, program, (GroundAtom){.predicate = NO_PREDICATE});
    quantity->shares = (ShareVector){0};
    if (elements.count) {
        qsort(elements.items, elements.count, sizeof(Share), compare_shares);
    }
    for (uint32_t i = 0; i < elements.count; i++) {
        const Share element = elements.items[highest ? elements.count - 1 - i : i];
        if (i > 0 && element.weight != quantity->base) {
            const GroundLiteral beyond = reached << 1U;
            VECTOR_PUSH(job, quantity->shares, (Share){reached, quantity->base - element.weight});
            reached = ground_add_atom(job, program, (GroundAtom){.predicate = NO_PREDICATE});
            ground_add_body(job, program, reached, &beyond, 1);
        }
        quantity->base = element.weight;
        ground_add_body(job, program, reached, &(GroundLiteral){element.number << 1U}, 1);
    }
    grounder->tallies.items[number].defined = reached << 1U;
    VECTOR_RELEASE(job, elements);
}

bool call_aggregate(Grounder *grounder, uint32_t index) {
    Machine *machine = grounder->machine;
    Joiner *joiner = grounder->joiner;
    const Pending pending = machine->pending.items[index];
    const Predicate aggregate = *callee(machine, &pending);
    const Conjunct call =
        elements_call(joiner, &aggregate, machine_resolve(machine, value_of(&pending), RESOLVE_CELLS));
    MapValue *entry = map_at(joiner->job, &grounder->quantities, call.term, call.predicate);
    if (!entry->number) {
        entry->number = 1 + add_quantity(grounder, (Quantity){0},
                                         (Tally){.call = call, .predicate = pending.conjunct->predicate});
    }
    const uint32_t number = (uint32_t)entry->number - 1;
    const bool extreme = aggregate.aggregate != AGGREGATE_SUM;
    if (aggregate.aggregate == AGGREGATE_BAG) {
        return grounder_stop(grounder, GROUNDING_FAILED);
    }
    if ((extreme && !list_elements(grounder, number)) ||
        (aggregate.negative_loop && !table_of(grounder, number))) {
        return grounder_stop(grounder, grounder->state);
    }
    if (extreme && !grounder->tallies.items[number].defined) {
        make_steps(grounder, number, aggregate.aggregate == AGGREGATE_MAX);
    }
    if (extreme) {
        machine_add_condition(machine, grounder->tallies.items[number].defined);
    }
    machine_mark(machine, index, PENDING_DONE);
    return machine_unify(machine, (Value){last_argument(pending.conjunct->term), pending.base, 0},
                         (Value){term_unknown(number), 0, 0});
}

bool define_quantity(Grounder *grounder, uint32_t index) {
    Machine *machine = grounder->machine;
    TermStore *terms = grounder->joiner->terms;
    const Pending *pending = &machine->pending.items[index];
    const Term cell = machine_operands(machine, pending).cell;
    const Term equation = machine_resolve(machine, value_of(pending), RESOLVE_CELLS);
    const Term expression = has_real_part(terms, term_argument(equation, 1), true)
                                ? NO_TERM
                                : arith_isolate(terms, equation, cell);
    VECTOR_LOCAL(terms->job, ShareVector, shares);
    int64_t base = 0;
    machine_mark(machine, index, PENDING_TRIED);
    if (expression && quantity_shares(terms, &grounder->program, expression, &shares, &base)) {
        Term definition = term_small(base);
        VECTOR_EACH (share, shares) {
            definition = term_binary(
                terms, KEYWORD_PLUS, definition,
                term_binary(terms, KEYWORD_TIMES, term_small(share->weight), term_unknown(share->number)));
        }
        MapValue *entry = map_at(terms->job, &grounder->quantities, definition, NO_PREDICATE);
        entry->number = entry->number
                            ? entry->number
                            : 1 + add_quantity(grounder, (Quantity){.definition = definition}, (Tally){0});
        machine_mark(machine, index, PENDING_DONE);
        machine_bind(machine, cell, (Value){term_unknown((uint32_t)entry->number - 1), 0, 0});
    }
    return true;
}

bool label_quantity(Grounder *grounder, Term term) {
    Machine *machine = grounder->machine;
    TermStore *terms = grounder->joiner->terms;
    VECTOR_LOCAL(terms->job, TermVector, leaves);
    VECTOR_LOCAL(terms->job, ShareVector, shares);
    Term unknown = NO_TERM;
    int64_t base = 0;
    term_leaves(terms, term, &leaves);
    VECTOR_EACH (leaf, leaves) {
        unknown = !unknown && term_is_unknown(*leaf) ? *leaf : unknown;
    }
    quantity_shares(terms, &grounder->program, unknown, &shares, &base);
    double ends[] = {(double)base, (double)base};
    VECTOR_EACH (outer, shares) {
        if (!list_elements(grounder, outer->number)) {
            return grounder_stop(grounder, grounder->state);
        }
        const Quantity *quantity = &grounder->program.quantities.items[outer->number];
        ends[0] += (double)(outer->weight * quantity->base);
        ends[1] += (double)(outer->weight * quantity->base);
        VECTOR_EACH (share, quantity->shares) {
            ends[outer->weight * share->weight > 0] += (double)(outer->weight * share->weight);
        }
    }
    if (ends[0] < INT32_MIN || ends[1] > INT32_MAX) {
        return grounder_stop(grounder, GROUNDING_FAILED);
    }
    const Term cell = term_variable(machine_add_cells(machine, 1));
    Term domain = term_binary(
        terms, KEYWORD_IN, cell,
        term_binary(terms, KEYWORD_RANGE, term_small((int64_t)ends[0]), term_small((int64_t)ends[1])));
    machine->blame = machine->depended = ALL_CHOICES;
    machine_bind(machine, unknown, (Value){cell, 0, 0});
    return !machine_enumerate(machine, &(TermVector){&domain, 1, 1}, cell, labels_left(machine)) &&
           grounder_stop(grounder, GROUNDING_FAILED);
}

/* `wanted` is DEMAND_TRUE if the quantity may have to be high. */
static bool demand_quantity(Grounder *grounder, uint32_t number, uint8_t wanted) {
    Tally *tally = &grounder->tallies.items[number];
    if (tally->demands & wanted) {
        return true;
    }
    bool signs[] = {true, true};
    if (!tally->listed) {
        element_signs(grounder->joiner, tally->call.predicate, NULL, signs);
    }
    if (!tally->listed && signs[0] && signs[1]) {
        const TermVector *instances = table_of(grounder, number);
        if (!instances) {
            return false;
        }
        element_signs(grounder->joiner, tally->call.predicate, instances, signs);
    }
    if (!signs[wanted == DEMAND_FALSE]) {
        VECTOR_PUSH(grounder->joiner->job, grounder->agenda,
                    (Work){{AIM_ELEMENT, DEMAND_FALSE, number, {NULL}}, .call = tally->call});
    } else if (list_elements(grounder, number)) {
        VECTOR_EACH (share, grounder->program.quantities.items[number].shares) {
            ground_demand(grounder, share->number << 1U | (share->weight < 0),
                          share->weight ? wanted : DEMAND_FALSE);
        }
    } else {
        return false;
    }
    tally->demands |= wanted;
    return true;
}

bool demand_threshold(Grounder *grounder, const Threshold *threshold, uint8_t wanted) {
    VECTOR_EACH (share, threshold->shares) {
        if (!demand_quantity(grounder, share->number,
                             share->weight > 0 ? wanted : DEMAND_FALSE + DEMAND_TRUE - wanted)) {
            return false;
        }
    }
    return true;
}

bool show_quantities(Grounder *grounder, Term head) {
    TermStore *terms = grounder->joiner->terms;
    VECTOR_LOCAL(terms->job, TermVector, leaves);
    VECTOR_LOCAL(terms->job, ShareVector, shares);
    term_leaves(terms, head, &leaves);
    VECTOR_EACH (leaf, leaves) {
        quantity_shares(terms, &grounder->program, *leaf, &shares, &(int64_t){0});
    }
    VECTOR_EACH (share, shares) {
        if (!demand_quantity(grounder, share->number, DEMAND_TRUE) ||
            !demand_quantity(grounder, share->number, DEMAND_FALSE)) {
            return false;
        }
    }
    return true;
}
