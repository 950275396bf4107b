/* From the settings of a call to the engine's records. */
#include "swi/settings.h"

#include <math.h>

/* clang-format off */
#define ATOMS(X) \
    X(naf) X(factoring) X(ground_ics) X(label) X(labeling_mode) X(labeling_interval) X(minimal) X(search) \
    X(externals) X(strong_negation) X(time_limit) X(step_limit) X(memory_limit) X(debug) X(progress) \
    X(proof) X(ignored) X(stack_limit) X(witness) X(all) X(none) X(ff) X(leftmost) X(min) X(max) X(subset) \
    X(cardinality) X(fair) X(consistent) X(true) X(goals) X(objectives) X(anytime)
/* clang-format on */

/* Set once, when the library is loaded. */
static struct {
#define X(name) atom_t name##_atom;
    ATOMS(X)
#undef X
} atoms;

void settings_install(void) {
#define X(name) atoms.name##_atom = PL_new_atom(#name);
    ATOMS(X)
#undef X
}

typedef struct {
    term_t settings;
    term_t value;
} Reader;

/* 0 if the value is no atom. */
static atom_t atom_at(Reader reader, atom_t key) {
    atom_t value = 0;
    return PL_get_dict_key(key, reader.settings, reader.value) && PL_get_atom(reader.value, &value) ? value
                                                                                                    : 0;
}

/* `inf`, and what is too large to hold, is the greatest number. */
static uint64_t count_at(Reader reader, atom_t key) {
    int64_t value = 0;
    return PL_get_dict_key(key, reader.settings, reader.value) && PL_get_int64(reader.value, &value)
               ? (uint64_t)value
               : UINT64_MAX;
}

static double seconds_at(Reader reader, atom_t key) {
    double value = 0;
    return PL_get_dict_key(key, reader.settings, reader.value) && PL_get_float(reader.value, &value)
               ? value
               : HUGE_VAL;
}

bool settings_limits(term_t settings, Limits *limits) {
    const Reader reader = {settings, PL_new_term_ref()};
    if (!reader.value || !PL_is_dict(settings)) {
        return reader.value && PL_type_error("dict", settings);
    }
    const size_t memory = count_at(reader, atoms.memory_limit_atom);
    const size_t stacks = count_at(reader, atoms.stack_limit_atom);
    *limits = (Limits){
        .seconds = seconds_at(reader, atoms.time_limit_atom),
        .progress = seconds_at(reader, atoms.progress_atom),
        .steps = count_at(reader, atoms.step_limit_atom),
        .memory = memory,
        .program_memory = memory > stacks ? memory : stacks,
        .reading = atom_at(reader, atoms.strong_negation_atom) == atoms.consistent_atom ? STRONG_CONSISTENT
                                                                                        : STRONG_CONSERVATIVE,
    };
    return true;
}

static LabelingMode labeling_mode(atom_t name) {
    return name == atoms.ff_atom         ? LABELING_FF
           : name == atoms.leftmost_atom ? LABELING_LEFTMOST
           : name == atoms.min_atom      ? LABELING_MIN
           : name == atoms.max_atom      ? LABELING_MAX
                                         : LABELING_AUTO;
}

static TermVector list_at(Reader reader, atom_t key, TermStore *store) {
    TermVector items = {0};
    if (PL_get_dict_key(key, reader.settings, reader.value) && !PL_get_nil(reader.value)) {
        term_list_items(store, import_term(store, reader.value), &items);
    }
    return items;
}

/* From external(Module, Name, Inputs), where Inputs has `true` or `false` for each argument. */
static External external_of(TermStore *store, Term specification) {
    TermVector modes = {0};
    term_list_items(store, term_argument(specification, 2), &modes);
    bool *inputs = job_allocate(store->job, modes.count + 1);
    for (uint32_t i = 0; i < modes.count; i++) {
        inputs[i] = term_keyword(modes.items[i]) == KEYWORD_TRUE;
    }
    return (External){term_argument(specification, 1), modes.count, inputs};
}

static void read_lists(Reader reader, TermStore *store, RunOptions *options, TermVector *modules) {
    TermVector specifications = list_at(reader, atoms.externals_atom, store);
    VECTOR(External) externals = {0};
    VECTOR_EACH (specification, specifications) {
        VECTOR_PUSH(store->job, externals, external_of(store, *specification));
        VECTOR_PUSH(store->job, *modules, term_argument(*specification, 0));
    }
    options->externals = externals.items;
    options->external_count = externals.count;

    TermVector numbers = list_at(reader, atoms.ignored_atom, store);
    IndexVector ignored = {0};
    VECTOR_EACH (number, numbers) {
        VECTOR_PUSH(store->job, ignored, (uint32_t)term_small_value(*number));
    }
    options->ignored = ignored.items;
    options->ignored_count = ignored.count;
}

/* From [Variables|Objectives], where the variables of the query give those of the objectives their numbers.
 * An objective is cost, probability, min(Expression) or max(Expression). */
static void read_objectives(Reader reader, TermStore *store, RunOptions *options) {
    const TermVector items = list_at(reader, atoms.objectives_atom, store);
    VECTOR(Objective) objectives = {0};
    for (uint32_t i = 1; i < items.count; i++) {
        const Term item = items.items[i];
        const Objective objective =
            term_is_compound(item)
                ? (Objective){term_keyword(item) == KEYWORD_MIN ? OBJECTIVE_MIN : OBJECTIVE_MAX,
                              term_argument(item, 0)}
                : (Objective){item == term_named(store, "cost") ? OBJECTIVE_COST : OBJECTIVE_PROBABILITY,
                              NO_TERM};
        VECTOR_PUSH(store->job, objectives, objective);
    }
    options->objectives = objectives.items;
    options->objective_count = objectives.count;
    options->anytime = atom_at(reader, atoms.anytime_atom) == atoms.true_atom &&
                       (objectives.count || options->minimal == MINIMAL_CARDINALITY);
}

RunOptions settings_options(term_t settings, TermStore *store, TermVector *modules) {
    const Reader reader = {settings, new_reference(store->job)};
    const atom_t label = atom_at(reader, atoms.label_atom);
    const atom_t minimal = atom_at(reader, atoms.minimal_atom);
    RunOptions options = {0};
    options.naf = atom_at(reader, atoms.naf_atom) == atoms.true_atom;
    options.factoring = atom_at(reader, atoms.factoring_atom) == atoms.true_atom;
    options.ground_ics = atom_at(reader, atoms.ground_ics_atom) == atoms.true_atom;
    options.fair = atom_at(reader, atoms.search_atom) == atoms.fair_atom;
    options.proof = atom_at(reader, atoms.proof_atom) != atoms.none_atom;
    options.goals_only = atom_at(reader, atoms.proof_atom) == atoms.goals_atom;
    options.label = label == atoms.witness_atom ? LABEL_WITNESS
                    : label == atoms.all_atom   ? LABEL_ALL
                                                : LABEL_NONE;
    options.labeling_mode = labeling_mode(atom_at(reader, atoms.labeling_mode_atom));
    options.labeling_interval = count_at(reader, atoms.labeling_interval_atom);
    options.minimal = minimal == atoms.subset_atom        ? MINIMAL_SUBSET
                      : minimal == atoms.cardinality_atom ? MINIMAL_CARDINALITY
                                                          : MINIMAL_NONE;
    options.debug = (uint32_t)count_at(reader, atoms.debug_atom);
    read_lists(reader, store, &options, modules);
    read_objectives(reader, store, &options);
    return options;
}
