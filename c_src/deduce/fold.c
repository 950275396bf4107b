#include "deduce/fold.h"

#include "arith/number/operation.h"
#include "arith/symbolic.h"
#include "join/real.h"

bool has_globals(Machine *machine, const Pending *pending, bool closed) {
    for (uint32_t i = 0; i + 1 < term_arity(pending->conjunct->term); i++) {
        const Value global = value_argument(value_of(pending), i);
        if (closed ? !term_is_closed(machine_resolve(machine, global, RESOLVE_CELLS))
                   : !machine_is_ground(machine, global)) {
            return false;
        }
    }
    return true;
}

bool awaits_result(Machine *machine, const Pending *pending) {
    const Value call = {atom_core(pending->conjunct->term), pending->base, 0};
    for (uint32_t i = machine->first;
         machine->joiner->program->counts_assumptions && i < machine_end(machine); i++) {
        const Pending *other = &machine->pending.items[i];
        if (other == pending || other->conjunct->kind != CONJUNCT_CALL ||
            !callee(machine, other)->aggregate || !callee(machine, other)->abductive) {
            continue;
        }
        const Term result =
            machine_value(machine, (Value){last_argument(other->conjunct->term), other->base, 0}).term;
        for (uint32_t k = 0; term_is_variable(result) && k < term_arity(call.term); k++) {
            if (machine_value(machine, value_argument(call, k)).term == result) {
                return true;
            }
        }
    }
    return false;
}

Conjunct elements_call(const Joiner *joiner, const Predicate *aggregate, Term call) {
    const Term open = with_last_argument(joiner->terms, call, term_variable(0));
    return (Conjunct){.term = term_tuple(joiner->terms, term_arity(open), term_node(open)->arguments),
                      .predicate = aggregate_elements(aggregate)};
}

static Pending pending_for(Machine *machine, const Conjunct *call) {
    return (Pending){.conjunct = call, .base = machine_add_cells(machine, 1)};
}

const TermVector *certain_elements(Machine *machine, const Conjunct *call) {
    const Pending pending = pending_for(machine, call);
    return deduce(machine, &pending, EFFORT_THOROUGH);
}

const TermVector *possible_elements(Machine *machine, const Conjunct *call, bool labels) {
    const Pending pending = pending_for(machine, call);
    return deduce_possible(machine, &pending, EFFORT_THOROUGH, labels);
}

/* The first part of an expression that is no integer, leaf or operation on integers; or NO_TERM. With `real`,
 * floats, any function and Prolog's `pi` and `e` inside one pass too. */
static Term foreign_part(TermStore *terms, Term expression, bool real) {
    VECTOR_LOCAL(terms->job, TermVector, parts);
    for (Term part = expression; part; part = parts.count ? VECTOR_POP(parts) : NO_TERM) {
        job_step(terms->job, 1);
        if (term_kind(part) < TERM_BIG && operation_of(part) == OPERATION_NONE &&
            !(real && (term_kind(part) == TERM_FLOAT || term_is_compound(part) ||
                       (part != expression &&
                        (part == term_named(terms, "pi") || part == term_named(terms, "e")))))) {
            return part;
        }
        for (uint32_t i = 0; i < term_arity(part); i++) {
            VECTOR_PUSH(terms->job, parts, term_argument(part, i));
        }
    }
    return NO_TERM;
}

void element_signs(const Joiner *joiner, uint32_t elements, const TermVector *instances, bool signs[2]) {
    const Term *head = &program_predicate(joiner->program, elements)->clauses.items[0].head;
    signs[0] = signs[1] = false;
    for (uint32_t i = 0; i < (instances ? instances->count : 1); i++) {
        const Term value = term_argument(last_argument(instances ? instances->items[i] : *head), 0);
        const bool plain = term_is_ground(value) && !foreign_part(joiner->terms, value, false);
        const Term weight = plain ? arith_evaluate(joiner->terms, value) : NO_TERM;
        signs[0] |= !weight || term_compare(weight, term_small(0)) > 0;
        signs[1] |= !weight || term_compare(weight, term_small(0)) < 0;
    }
}

bool are_listed(const TermVector *instances) {
    VECTOR_EACH (instance, *instances) {
        if (!term_is_closed(last_argument(*instance))) {
            return false;
        }
    }
    return true;
}

static _Noreturn void refuse(Joiner *joiner, const Predicate *aggregate, const char *cause, Term value) {
    joiner->current_statement = aggregate->clauses.items[0].statement;
    joiner->current_goal = NO_TERM;
    job_abort(joiner->job, FAULT_TYPE, cause, value);
}

Term element_weight(Joiner *joiner, const Predicate *aggregate, Term element) {
    const Term value = term_argument(element, 0);
    if (term_is_integer(value)) {
        return value;
    }
    const Term foreign = foreign_part(joiner->terms, value, false);
    const Term weight = foreign                 ? NO_TERM
                        : term_is_ground(value) ? arith_evaluate(joiner->terms, value)
                                                : value;
    if (!weight) {
        refuse(joiner, aggregate, "integer", foreign ? foreign : value);
    }
    return weight;
}

static double real_of(Term number) {
    IntegerView view;
    return term_kind(number) == TERM_FLOAT ? term_float_value(number) : mpz_get_d(term_mpz(number, &view));
}

/* Floats are added in the standard order, so that the order of the clauses cannot change the rounding. */
static Term sum_of(TermStore *terms, TermVector *numbers) {
    bool floats = false;
    Number whole = 0;
    VECTOR_EACH (number, *numbers) {
        floats |= !term_is_integer(*number);
        whole = floats ? 0 : number_add(terms, whole, number_of_term(terms, *number));
    }
    if (!floats) {
        return number_term(terms, whole);
    }
    double real = 0;
    term_sort(numbers);
    VECTOR_EACH (number, *numbers) {
        real += real_of(*number);
    }
    return term_float(terms, real);
}

Term fold_elements(Joiner *joiner, const Predicate *aggregate, const TermVector *instances) {
    const AggregateKind kind = aggregate->aggregate;
    VECTOR_LOCAL(joiner->job, TermVector, values);
    job_step(joiner->job, instances->count);
    VECTOR_EACH (instance, *instances) {
        const Term value = term_argument(last_argument(*instance), 0);
        const Term text = kind == AGGREGATE_BAG ? NO_TERM : foreign_part(joiner->terms, value, true);
        const Term number = kind == AGGREGATE_BAG ? value : text ? NO_TERM : real_value(joiner, value);
        if (!number) {
            refuse(joiner, aggregate, "number", text ? text : value);
        }
        VECTOR_PUSH(joiner->job, values, number);
    }
    if (kind == AGGREGATE_SUM) {
        return sum_of(joiner->terms, &values);
    }
    if (kind == AGGREGATE_BAG) {
        term_sort(&values);
        return term_list(joiner->terms, values.count, values.items);
    }
    Term extreme = NO_TERM;
    VECTOR_EACH (value, values) {
        extreme =
            !extreme || (term_compare(*value, extreme) > 0) == (kind == AGGREGATE_MAX) ? *value : extreme;
    }
    return extreme;
}
