/* Terms between Prolog and the engine.
 *
 * Neither direction recurses on a term's depth, and both keep shared subterms shared. These functions run
 * under job_protect(). When Prolog raises an exception they abort with FAULT_HOST and leave it pending.
 *
 * A Prolog without GMP has no PL_get_mpz() or PL_unify_mpz(), so a big integer comes as text and goes as a
 * sum.
 */
#ifndef CIFF_SWI_TERMS_CONVERT_H
#define CIFF_SWI_TERMS_CONVERT_H

#include "base/map.h"
#include "program/program.h"
#include "swi/terms/tuning.h"

#include <SWI-Stream.h>

#include <SWI-Prolog.h>

/* For a call of Prolog's interface, which fails only with an exception. */
static inline void require(Job *job, bool succeeded) {
    if (!succeeded) {
        job_abort(job, FAULT_HOST, NULL, 0);
    }
}

static inline term_t new_reference(Job *job) {
    const term_t reference = PL_new_term_ref();
    require(job, reference != 0);
    return reference;
}

static inline fid_t open_frame(Job *job) {
    const fid_t frame = PL_open_foreign_frame();
    require(job, frame != 0);
    return frame;
}

/* Adds an unbound item to the open list `tail`, and returns it. */
static inline term_t next_item(Job *job, term_t tail) {
    const term_t item = new_reference(job);
    require(job, PL_unify_list(tail, item, tail));
    return item;
}

void import_install(void);
void import_uninstall(void);

/* Converts terms whose variables are numbered together, from 0, in the order of term_variables/2. A cyclic
 * term, a dict, a blob, a rational or a compound without arguments aborts with FAULT_HOST, the expected type
 * as its cause, and a term_t as its culprit. */
void import_terms(TermStore *store, size_t count, const term_t *from, Term *to);
Term import_term(TermStore *store, term_t from);

typedef struct {
    Term term;
    term_t reference;
    uint32_t next;
    uint32_t depth;
} ExportVisit;

/* The terms of one exporter share their variables and unknowns. Set `job`, and zero the rest. */
typedef struct {
    Job *job;
    uint32_t depth_limit; /* deeper subterms become `...`; 0 for no limit */
    Map references;
    VECTOR(ExportVisit) visits;
    struct {
        Term example;
        functor_t functor;
    } recent[RECENT_FUNCTORS];
} Exporter;

/* Each of these gives a new reference. NO_TERM is the atom `none`. */
term_t export_term(Exporter *exporter, Term term);
term_t export_list(Exporter *exporter, const TermVector *items);
/* Likewise, but shares a ground end with `list`, which is `[]` or was exported from `before`. That becomes a
 * copy of `items`. */
term_t export_list_sharing(Exporter *exporter, const TermVector *items, TermVector *before, term_t list);
/* statement(Term, Names, File:Line), or `none` for NULL. */
term_t export_statement(Exporter *exporter, const Statement *statement);
/* For a message: a term with variables of its own, cut short where it is deep. */
term_t export_outline(Job *job, Term term);
/* Name/Arity, or -(Name/Arity). */
term_t export_indicator(Job *job, Term name, uint32_t arity, bool strongly_negated);

/* After this the exporter is as new, but for its functors. */
void exporter_release(Exporter *exporter);

#endif
