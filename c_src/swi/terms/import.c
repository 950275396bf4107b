/* From Prolog's terms to the engine's. */
#include "swi/terms/convert.h"

/* Prolog gives hexadecimal digits, which take linear time, only from version 9.2 on. */
#ifdef CVT_XINTEGER
#define AS_DIGITS CVT_XINTEGER
#define DIGIT_BASE 16
#else
#define AS_DIGITS CVT_INTEGER
#define DIGIT_BASE 10
#endif

typedef struct {
    Term name;
    uint32_t arity;
    uint32_t next;
    uint32_t cost;
} Visit;

typedef struct {
    term_t reference;
    Term term;
} Remembered;

typedef struct {
    TermStore *store;
    Job *job;
    fid_t frame;    /* discarding it unbinds the variables */
    term_t culprit; /* older than the frame */
    uint32_t variable_count;
    VECTOR(Visit) visits;
    VECTOR(term_t) references; /* to the subterm at each depth */
    TermVector built;
    VECTOR(Remembered) remembered;
    Map positions; /* from a compound's address to its place in `remembered`, plus one */
} Importer;

/* While a term is converted, its variable N is bound to Mark(N). No other term can have that name. */
static PL_blob_t mark_type = {.magic = PL_BLOB_MAGIC, .flags = PL_BLOB_UNIQUE, .name = "ciff_variable"};
static functor_t mark_functor;
static atom_t mark_name;

void import_install(void) {
    const term_t mark = PL_new_term_ref();
    char content = 0;
    PL_put_blob(mark, &content, sizeof content, &mark_type);
    if (PL_get_atom(mark, &mark_name)) {
        PL_register_atom(mark_name);
        mark_functor = PL_new_functor(mark_name, 1);
    }
}

void import_uninstall(void) {
    (void)PL_unregister_blob_type(&mark_type);
}

_Noreturn static void refuse(const Importer *importer, const char *expected, term_t culprit) {
    require(importer->job, PL_put_term(importer->culprit, culprit));
    PL_discard_foreign_frame(importer->frame);
    job_abort(importer->job, FAULT_HOST, expected, importer->culprit);
}

static bool is_ascii(const char *text, size_t length) {
    unsigned bits = 0;
    for (size_t i = 0; i < length; i++) {
        bits |= (unsigned char)text[i];
    }
    return bits < 0x80;
}

static Term import_name(const Importer *importer, atom_t name, term_t owner) {
    if (name == ATOM_nil) {
        return term_of_keyword(importer->store, KEYWORD_NIL);
    }
    size_t length = 0;
    const char *const narrow = PL_atom_nchars(name, &length);
    PL_blob_t *type = NULL;
    PL_blob_data(name, NULL, &type);
    if (!(type->flags & PL_BLOB_TEXT)) {
        refuse(importer, "ciff_term", owner);
    }
    if (narrow && !(type->flags & PL_BLOB_WCHAR) && is_ascii(narrow, length)) {
        return term_atom(importer->store, narrow, length);
    }
    char *text = NULL;
    buf_mark_t buffers = 0;
    PL_mark_string_buffers(&buffers);
    require(importer->job, PL_atom_mbchars(name, &length, &text, REP_UTF8 | CVT_EXCEPTION));
    const Term atom = term_atom(importer->store, text, length);
    PL_release_string_buffers_from_mark(buffers);
    return atom;
}

static Term import_string(const Importer *importer, term_t from) {
    size_t length = 0;
    char *text = NULL;
    buf_mark_t buffers = 0;
    PL_mark_string_buffers(&buffers);
    require(importer->job, PL_get_nchars(from, &length, &text, CVT_STRING | REP_UTF8 | CVT_EXCEPTION));
    const Term string = term_string(importer->store, text, length);
    PL_release_string_buffers_from_mark(buffers);
    return string;
}

typedef struct {
    TermStore *store;
    mpz_t value;
    Term term;
} BigInteger;

static void store_big_integer(void *argument) {
    BigInteger *big = argument;
    big->term = term_from_mpz(big->store, big->value);
}

static Term import_integer(const Importer *importer, term_t from) {
    int64_t value = 0;
    if (PL_get_int64(from, &value)) {
        return term_integer(importer->store, value);
    }
    Job *const job = importer->job;
    BigInteger big = {.store = importer->store};
    char *digits = NULL;
    buf_mark_t buffers = 0;
    PL_mark_string_buffers(&buffers);
    require(job, PL_get_chars(from, &digits, AS_DIGITS | CVT_EXCEPTION));
    mpz_init_set_str(big.value, digits, DIGIT_BASE);
    PL_release_string_buffers_from_mark(buffers);
    const bool stored = job_protect(job, store_big_integer, &big);
    mpz_clear(big.value);
    if (!stored) {
        job_abort(job, job->fault.kind, job->fault.cause, job->fault.culprit);
    }
    return big.term;
}

static Term mark_variable(Importer *importer, term_t from) {
    const uint32_t number = importer->variable_count++;
    require(importer->job, PL_unify_term(from, PL_FUNCTOR, mark_functor, PL_INT64, (int64_t)number));
    return term_variable(number);
}

static Term marked_variable(const Importer *importer, term_t from) {
    int64_t number = 0;
    require(importer->job, PL_get_arg(1, from, from) && PL_get_int64(from, &number));
    return term_variable((uint32_t)number);
}

/* The address is only a hint, since the garbage collector may move terms. */
static Term recall(const Importer *importer, term_t from) {
    const uint64_t position =
        importer->positions.count ? map_get(&importer->positions, _PL_get_atomic(from), 0).number : 0;
    if (position == 0) {
        return NO_TERM;
    }
    const Remembered *known = &importer->remembered.items[position - 1];
    return PL_same_compound(known->reference, from) ? known->term : NO_TERM;
}

static void remember(Importer *importer, term_t from, Term term) {
    const term_t kept = PL_copy_term_ref(from);
    require(importer->job, kept != 0);
    VECTOR_PUSH(importer->job, importer->remembered, (Remembered){kept, term});
    map_at(importer->job, &importer->positions, _PL_get_atomic(from), 0)->number = importer->remembered.count;
}

static Term enter_compound(Importer *importer, term_t from) {
    atom_t name = 0;
    size_t arity = 0;
    require(importer->job, PL_get_compound_name_arity(from, &name, &arity));
    if (name == mark_name) {
        return marked_variable(importer, from);
    }
    if (arity == 0 || arity > INT32_MAX) {
        refuse(importer, "ciff_term", from);
    }
    const Term known = recall(importer, from);
    if (!known) {
        const Term image = name == ATOM_dot ? term_of_keyword(importer->store, KEYWORD_CONS)
                                            : import_name(importer, name, from);
        VECTOR_PUSH(importer->job, importer->visits, (Visit){image, (uint32_t)arity, 0, 1});
    }
    return known;
}

/* Gives the term, or starts a visit and gives NO_TERM. It may change what `from` refers to. */
static Term enter(Importer *importer, term_t from) {
    atom_t name = 0;
    double real = 0;
    switch (PL_term_type(from)) {
    case PL_VARIABLE: return mark_variable(importer, from);
    case PL_INTEGER: return import_integer(importer, from);
    case PL_STRING: return import_string(importer, from);
    case PL_TERM:
    case PL_LIST_PAIR: return enter_compound(importer, from);
    case PL_ATOM:
    case PL_NIL: require(importer->job, PL_get_atom(from, &name)); return import_name(importer, name, from);
    case PL_FLOAT:
        require(importer->job, PL_get_float(from, &real));
        return term_float(importer->store, real);
    default: refuse(importer, "ciff_term", from);
    }
}

static term_t reference_at(Importer *importer, uint32_t depth) {
    if (depth == importer->references.count) {
        const term_t reference = new_reference(importer->job);
        VECTOR_PUSH(importer->job, importer->references, reference);
    }
    return importer->references.items[depth];
}

static Term leave(Importer *importer) {
    Visit visit = VECTOR_POP(importer->visits);
    importer->built.count -= visit.arity;
    const Term term = term_compound(importer->store, visit.name, visit.arity,
                                    importer->built.items + importer->built.count);
    if (visit.cost + visit.arity >= WORTH_REMEMBERING) {
        remember(importer, importer->references.items[importer->visits.count], term);
    } else if (importer->visits.count > 0) {
        VECTOR_LAST(importer->visits).cost += visit.cost + visit.arity;
    }
    return term;
}

static Term convert(Importer *importer, term_t root) {
    if (PL_is_compound(root) && !PL_is_acyclic(root)) {
        require(importer->job, !PL_exception(0));
        refuse(importer, "acyclic_term", root);
    }
    const term_t top = reference_at(importer, 0);
    require(importer->job, PL_put_term(top, root));
    Term term = enter(importer, top);
    while (importer->visits.count > 0) {
        job_step(importer->job, 1);
        if (term) {
            VECTOR_PUSH(importer->job, importer->built, term);
        }
        const uint32_t depth = importer->visits.count;
        Visit *const visit = &VECTOR_LAST(importer->visits);
        if (visit->next == visit->arity) {
            term = leave(importer);
        } else {
            const term_t argument = reference_at(importer, depth);
            _PL_get_arg(++visit->next, importer->references.items[depth - 1], argument);
            term = enter(importer, argument);
        }
    }
    return term;
}

void import_terms(TermStore *store, size_t count, const term_t *from, Term *to) {
    Job *const job = store->job;
    Importer importer = {.store = store, .job = job, .culprit = new_reference(job)};
    importer.frame = open_frame(job);
    for (size_t i = 0; i < count; i++) {
        to[i] = convert(&importer, from[i]);
    }
    PL_discard_foreign_frame(importer.frame);
    PL_reset_term_refs(importer.culprit);
    VECTOR_RELEASE(job, importer.visits);
    VECTOR_RELEASE(job, importer.references);
    VECTOR_RELEASE(job, importer.built);
    VECTOR_RELEASE(job, importer.remembered);
    map_release(job, &importer.positions);
}

Term import_term(TermStore *store, term_t from) {
    Term term = NO_TERM;
    import_terms(store, 1, &from, &term);
    return term;
}
