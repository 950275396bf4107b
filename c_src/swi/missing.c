/* The predicates that are called and have no clauses, and the names that were perhaps meant. */
#include "swi/workspace.h"

typedef struct {
    Job *job;
    const Program *program;
    TermStore *store; /* of the filter, unrelated to the program's */
    Map listed;       /* by name and arity */
    Map hashes;       /* of the listed names, which spare most others a copy to that store */
    bool wants_listed;
    size_t most;
    uint64_t count;
    term_t tail;
} Selection;

static bool is_listed(const Selection *selection, const PredicateSummary *summary) {
    return !summary->strongly_negated && map_get(&selection->hashes, 1, term_hash(summary->name)).number &&
           map_get(&selection->listed, term_import(selection->store, summary->name), summary->arity).number;
}

static void consider(Selection *selection, uint32_t number) {
    Job *const job = selection->job;
    job_step(job, 1);
    const PredicateSummary summary = program_predicate_summary(selection->program, number);
    if (summary.hidden || is_listed(selection, &summary) != selection->wants_listed ||
        selection->count++ >= selection->most) {
        return;
    }
    const term_t indicator = export_indicator(job, summary.name, summary.arity, summary.strongly_negated);
    require(job, PL_unify_term(next_item(job, selection->tail), PL_FUNCTOR_CHARS, "call", 3, PL_TERM,
                               indicator, PL_INT64, (int64_t)number, PL_INT64, (int64_t)summary.first_call));
}

/* From only(Predicates) or except(Predicates), where each is Name/Arity. */
static void read_filter(Selection *selection, term_t from) {
    Job *const job = selection->job;
    TermStore *const store = term_store_create(job, NULL);
    selection->store = store;
    const Term filter = import_term(store, from);
    selection->wants_listed = term_name(filter) == term_named(store, "only");
    TermVector predicates = {0};
    term_list_items(store, term_argument(filter, 0), &predicates);
    VECTOR_EACH (predicate, predicates) {
        const uint64_t arity = (uint64_t)term_small_value(term_argument(*predicate, 1));
        const Term name = term_argument(*predicate, 0);
        map_at(job, &selection->listed, name, arity)->number = 1;
        map_at(job, &selection->hashes, 1, term_hash(name))->number = 1;
    }
}

static void list_undefined(Workspace *workspace, term_t arguments) {
    Job *const job = workspace->scratch_job;
    const Program *const base = workspace->own ? workspace->own : workspace->shared;
    Selection selection = {
        .job = job, .program = workspace_program(workspace), .tail = PL_copy_term_ref(arguments + 4)};
    require(job, PL_get_size_ex(arguments + 2, &selection.most));
    read_filter(&selection, arguments + 1);
    if (workspace->own) {
        IndexVector numbers = *program_undefined(base);
        VECTOR_EACH (number, numbers) {
            consider(&selection, *number);
        }
    }
    if (workspace->layer) {
        IndexVector numbers = *program_undefined(workspace->layer);
        VECTOR_EACH (number, numbers) {
            if (*number >= program_predicate_count(base) ||
                program_predicate_summary(base, *number).first_call == NO_STATEMENT) {
                consider(&selection, *number);
            }
        }
    }
    require(job, PL_unify_nil(selection.tail) && PL_unify_uint64(arguments + 3, selection.count));
}

/* native_undefined(+Workspace, +Filter, +Most, -Count, -Calls): Count predicates without clauses pass the
 * filter, apart from those that a shared handle calls. Calls has the first of them, as
 * call(Predicate, PredicateNumber, StatementNumber). */
bool native_undefined(term_t arguments) {
    return workspace_inspect(arguments, list_undefined);
}

typedef struct {
    const char *at;
    size_t length;
} Spelling;

static Spelling skip(Spelling text, size_t count) {
    return (Spelling){text.at + count, text.length - count};
}

/* Whether so many insertions, deletions, replacements and swaps suffice. It recurses once for each. */
static bool is_within(Spelling left, Spelling right, uint32_t edits) {
    const size_t shorter = left.length < right.length ? left.length : right.length;
    if (left.length + right.length - 2 * shorter > edits) {
        return false;
    }
    size_t same = 0;
    while (same < shorter && left.at[same] == right.at[same]) {
        same++;
    }
    if (same == shorter || edits == 0) {
        return same == shorter;
    }
    left = skip(left, same);
    right = skip(right, same);
    const bool swapped = shorter - same >= 2 && left.at[0] == right.at[1] && left.at[1] == right.at[0];
    return is_within(skip(left, 1), skip(right, 1), edits - 1) ||
           is_within(skip(left, 1), right, edits - 1) || is_within(left, skip(right, 1), edits - 1) ||
           (swapped && is_within(skip(left, 2), skip(right, 2), edits - 1));
}

/* A candidate's score is twice its edits, plus one if its arity or its sign differs. */
typedef struct {
    PredicateSummary missing;
    PredicateSummary best;
    uint32_t score_to_beat;
} Search;

static Spelling spelling_of(Term name) {
    return (Spelling){term_text(name), term_text_length(name)};
}

static Search search_for(PredicateSummary missing) {
    const size_t length = term_text_length(missing.name);
    const uint32_t edits = length < 3 ? 0 : length < 6 ? 1 : length < 14 ? 2 : 3;
    return (Search){missing, {0}, 2 * edits + 2};
}

static void offer(Search *search, const PredicateSummary *candidate) {
    const uint32_t penalty = candidate->arity != search->missing.arity ||
                             candidate->strongly_negated != search->missing.strongly_negated;
    while (search->score_to_beat > penalty) {
        const uint32_t edits = (search->score_to_beat - penalty - 1) / 2;
        if (!is_within(spelling_of(search->missing.name), spelling_of(candidate->name), edits)) {
            return;
        }
        search->best = *candidate;
        search->score_to_beat = 2 * edits + penalty;
    }
}

static void list_near_names(Workspace *workspace, term_t arguments) {
    Job *const job = workspace->scratch_job;
    const Program *const program = workspace_program(workspace);
    const uint32_t count = program_predicate_count(program);
    VECTOR(Search) searches = {0};
    const term_t item = new_reference(job);
    for (const term_t rest = PL_copy_term_ref(arguments + 1); PL_get_list(rest, item, rest);) {
        size_t number = 0;
        require(job, PL_get_size_ex(item, &number) && (number < count || PL_domain_error("predicate", item)));
        VECTOR_PUSH(job, searches, search_for(program_predicate_summary(program, (uint32_t)number)));
    }
    for (uint32_t i = 0; i < count; i++) {
        job_step(job, searches.count);
        const PredicateSummary candidate = program_predicate_summary(program, i);
        if (!candidate.hidden && (candidate.defined || candidate.abducible || candidate.dynamic)) {
            VECTOR_EACH (search, searches) {
                offer(search, &candidate);
            }
        }
    }
    const term_t tail = PL_copy_term_ref(arguments + 2);
    VECTOR_EACH (search, searches) {
        const PredicateSummary *const best = &search->best;
        const term_t near = best->name
                                ? export_indicator(job, best->name, best->arity, best->strongly_negated)
                                : export_outline(job, NO_TERM);
        require(job, PL_unify(next_item(job, tail), near));
    }
    require(job, PL_unify_nil(tail));
}

/* native_near_names(+Workspace, +PredicateNumbers, -Near): for each, the known predicate with the nearest
 * name, or `none`. */
bool native_near_names(term_t arguments) {
    return workspace_inspect(arguments, list_near_names);
}
