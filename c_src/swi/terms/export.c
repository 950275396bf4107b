/* From the engine's terms to Prolog's, which are built from the top down, but for lists and flat terms. */
#include "swi/terms/convert.h"

#include <string.h>

/* The caller unregisters it. */
static atom_t new_name(Job *job, Term name) {
    atom_t atom = ATOM_nil;
    if (term_kind(name) == TERM_NIL) {
        PL_register_atom(atom);
    } else {
        atom = PL_new_atom_mbchars(REP_UTF8, term_text_length(name), term_text(name));
        require(job, atom != 0);
    }
    return atom;
}

static bool unify_atom(Job *job, Term term, term_t to) {
    const atom_t name = new_name(job, term);
    const bool unified = PL_unify_atom(to, name);
    PL_unregister_atom(name);
    return unified;
}

static functor_t functor_of(Exporter *exporter, Term compound) {
    const size_t place = term_hash(term_name(compound)) % RECENT_FUNCTORS;
    const Term example = exporter->recent[place].example;
    if (!example || term_name(example) != term_name(compound) ||
        term_arity(example) != term_arity(compound)) {
        const atom_t name = new_name(exporter->job, term_name(compound));
        exporter->recent[place].functor = PL_new_functor(name, term_arity(compound));
        exporter->recent[place].example = compound;
        PL_unregister_atom(name);
    }
    return exporter->recent[place].functor;
}

/* `to` becomes an expression for the number with these limbs. It recurses on their halves. */
static void unify_sum(Job *job, const mp_limb_t *limbs, size_t count, term_t to) {
    if (count == 1) {
        require(job, PL_unify_uint64(to, *limbs));
        return;
    }
    const size_t half = count / 2;
    const term_t parts = PL_new_term_refs(2);
    require(job, parts && PL_unify_term(to, PL_FUNCTOR_CHARS, "+", 2, PL_TERM, parts, PL_FUNCTOR_CHARS, "<<",
                                        2, PL_TERM, parts + 1, PL_INT64, (int64_t)(half * GMP_NUMB_BITS)));
    unify_sum(job, limbs, half, parts);
    unify_sum(job, limbs + half, count - half, parts + 1);
    PL_reset_term_refs(parts);
}

static void unify_big_integer(Job *job, Term term, term_t to) {
    IntegerView view;
    term_mpz(term, &view);
    const term_t arguments = PL_new_term_refs(3);
    require(job, arguments && PL_put_term(arguments, to) &&
                     PL_unify_term(arguments + 1, PL_FUNCTOR_CHARS, mpz_sgn(view.value) < 0 ? "-" : "+", 1,
                                   PL_TERM, arguments + 2));
    unify_sum(job, mpz_limbs_read(view.value), mpz_size(view.value), arguments + 2);
    require(job, PL_call_predicate(NULL, PL_Q_NODEBUG | PL_Q_PASS_EXCEPTION, PL_predicate("is", 2, "system"),
                                   arguments));
    PL_reset_term_refs(arguments);
}

static bool unify_constant(Job *job, Term term, term_t to) {
    switch (term_kind(term)) {
    case TERM_SMALL: return PL_unify_int64(to, term_small_value(term));
    case TERM_BIG: unify_big_integer(job, term, to); return true;
    case TERM_FLOAT: return PL_unify_float(to, term_float_value(term));
    case TERM_STRING:
        return PL_unify_chars(to, PL_STRING | REP_UTF8, term_text_length(term), term_text(term));
    default: return unify_atom(job, term, to);
    }
}

static term_t copy_reference(Job *job, term_t reference) {
    const term_t copy = PL_copy_term_ref(reference);
    require(job, copy != 0);
    return copy;
}

/* Binds `to`. A new compound gets a visit for its arguments. */
static void enter(Exporter *exporter, Term term, term_t to, uint32_t depth) {
    Job *const job = exporter->job;
    const bool is_leaf = term_is_variable(term) || term_is_unknown(term);
    if (!is_leaf && !term_is_compound(term)) {
        require(job, unify_constant(job, term, to));
        return;
    }
    if (!is_leaf && exporter->depth_limit && depth >= exporter->depth_limit) {
        require(job, PL_unify_atom_chars(to, "..."));
        return;
    }
    const bool is_small = term_height(term) == 1 || (term_height(term) == 2 && term_arity(term) <= 2);
    MapValue *const known = is_small ? NULL : map_at(job, &exporter->references, term, 0);
    if (known && known->number) {
        require(job, PL_unify(to, (term_t)known->number));
        return;
    }
    require(job, is_leaf || PL_unify_compound(to, functor_of(exporter, term)));
    const term_t reference = copy_reference(job, to);
    if (known) {
        known->number = reference;
    }
    if (!is_leaf) {
        VECTOR_PUSH(job, exporter->visits, (ExportVisit){term, reference, 0, depth + 1});
    }
}

static void build(Exporter *exporter, Term term, term_t to, term_t argument) {
    enter(exporter, term, to, 0);
    while (exporter->visits.count > 0) {
        const ExportVisit visit = VECTOR_LAST(exporter->visits);
        if (++VECTOR_LAST(exporter->visits).next == term_arity(visit.term)) {
            exporter->visits.count--;
        }
        _PL_get_arg(visit.next + 1, visit.reference, argument);
        enter(exporter, term_argument(visit.term, visit.next), argument, visit.depth);
    }
}

term_t export_term(Exporter *exporter, Term term) {
    const term_t to = new_reference(exporter->job);
    if (term) {
        build(exporter, term, to, new_reference(exporter->job));
    } else {
        require(exporter->job, PL_unify_atom_chars(to, "none"));
    }
    return to;
}

/* An integer, or a compound of constants, is far cheaper from the bottom up. Returns false for any other. */
static bool put_flat(Exporter *exporter, Term term, term_t to) {
    Job *const job = exporter->job;
    if (term_is_small(term)) {
        require(job, PL_put_int64(to, term_small_value(term)));
        return true;
    }
    if (term_height(term) != 1 || !term_is_ground(term) || term_arity(term) > UINT8_MAX) {
        return false;
    }
    const term_t arguments = PL_new_term_refs((uint8_t)term_arity(term));
    require(job, arguments != 0);
    for (uint32_t i = 0; i < term_arity(term); i++) {
        const Term argument = term_argument(term, i);
        require(job, term_is_small(argument) ? PL_put_int64(arguments + i, term_small_value(argument))
                                             : unify_constant(job, argument, arguments + i));
    }
    require(job, PL_cons_functor_v(to, functor_of(exporter, term), arguments));
    PL_reset_term_refs(arguments);
    return true;
}

/* Puts the items in front of a list, from the last one on. */
static void prepend(Exporter *exporter, const Term *items, uint32_t count, term_t list) {
    const term_t head = count ? PL_new_term_refs(2) : list;
    require(exporter->job, head != 0);
    while (count > 0) {
        const Term item = items[--count];
        if (!put_flat(exporter, item, head)) {
            require(exporter->job, PL_put_variable(head));
            build(exporter, item, head, head + 1);
        }
        require(exporter->job, PL_cons_list(list, head, list));
    }
}

term_t export_list(Exporter *exporter, const TermVector *items) {
    const term_t list = new_reference(exporter->job);
    PL_put_nil(list);
    prepend(exporter, items->items, items->count, list);
    return list;
}

term_t export_list_sharing(Exporter *exporter, const TermVector *items, TermVector *before, term_t list) {
    uint32_t left = items->count;
    uint32_t dropped = PL_get_nil(list) ? 0 : before->count;
    while (left && dropped && items->items[left - 1] == before->items[dropped - 1] &&
           term_is_ground(items->items[left - 1])) {
        left--;
        dropped--;
    }
    const term_t tail = copy_reference(exporter->job, list);
    for (; dropped > 0; dropped--) {
        require(exporter->job, PL_get_tail(tail, tail));
    }
    prepend(exporter, items->items, left, tail);
    VECTOR_RESERVE(exporter->job, *before, items->count);
    before->count = items->count;
    if (items->count) {
        memcpy(before->items, items->items, items->count * sizeof(Term));
    }
    return tail;
}

term_t export_statement(Exporter *exporter, const Statement *statement) {
    if (!statement) {
        return export_term(exporter, NO_TERM);
    }
    const term_t term = export_term(exporter, statement->term);
    const term_t names =
        statement->names ? export_term(exporter, statement->names) : export_list(exporter, &(TermVector){0});
    const term_t file = export_term(exporter, statement->file);
    const term_t to = new_reference(exporter->job);
    require(exporter->job,
            PL_unify_term(to, PL_FUNCTOR_CHARS, "statement", 3, PL_TERM, term, PL_TERM, names,
                          PL_FUNCTOR_CHARS, ":", 2, PL_TERM, file, PL_INT64, (int64_t)statement->line));
    return to;
}

term_t export_outline(Job *job, Term term) {
    Exporter exporter = {.job = job, .depth_limit = OUTLINE_DEPTH};
    const term_t to = export_term(&exporter, term);
    exporter_release(&exporter);
    return to;
}

term_t export_indicator(Job *job, Term name, uint32_t arity, bool strongly_negated) {
    const term_t atom = export_outline(job, name);
    const term_t plain = new_reference(job);
    const term_t negated = new_reference(job);
    require(job, PL_unify_term(plain, PL_FUNCTOR_CHARS, "/", 2, PL_TERM, atom, PL_INT64, (int64_t)arity));
    require(job, !strongly_negated || PL_unify_term(negated, PL_FUNCTOR_CHARS, "-", 1, PL_TERM, plain));
    return strongly_negated ? negated : plain;
}

void exporter_release(Exporter *exporter) {
    map_release(exporter->job, &exporter->references);
    VECTOR_RELEASE(exporter->job, exporter->visits);
}
