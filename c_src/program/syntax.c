/* The built-in goals, and arithmetic in its many spellings. */
#include "program/build.h"

#include <string.h>

_Noreturn void reject(const Program *program, const char *cause, Term culprit) {
    job_abort(program->job, FAULT_PROGRAM, cause, culprit);
}

static Keyword relation_of(Term goal) {
    const Keyword name = term_keyword(goal);
    if (name >= KEYWORD_EQ && name <= KEYWORD_GE) {
        return name;
    }
    if (name >= KEYWORD_PLAIN_EQ && name <= KEYWORD_PLAIN_GE) {
        return (Keyword)(name - KEYWORD_PLAIN_EQ + KEYWORD_EQ);
    }
    return name == KEYWORD_IS ? KEYWORD_EQ : KEYWORD_NONE;
}

bool is_arithmetic(Term goal) {
    const Keyword name = term_keyword(goal);
    return term_arity(goal) == 2 && (relation_of(goal) || name == KEYWORD_IN || name == KEYWORD_INS);
}

bool is_reserved(Term term) {
    switch (term_keyword(term)) {
    case KEYWORD_NONE: return false;
    case KEYWORD_TRUE:
    case KEYWORD_FALSE:
    case KEYWORD_FAIL: return term_arity(term) == 0;
    case KEYWORD_NOT:
    case KEYWORD_NOT_PROVABLE: return term_arity(term) == 1;
    case KEYWORD_AND:
    case KEYWORD_OR:
    case KEYWORD_UNIFY:
    case KEYWORD_IDENTICAL:
    case KEYWORD_NOT_IDENTICAL:
    case KEYWORD_NOT_UNIFY:
    case KEYWORD_DIF: return term_arity(term) == 2;
    default: return is_arithmetic(term);
    }
}

static bool has_name(Term term, const char *name) {
    return term_kind(term_name(term)) == TERM_ATOM && strcmp(term_text(term_name(term)), name) == 0;
}

bool is_operation(Term term) {
    switch (term_keyword(term)) {
    case KEYWORD_PLUS:
    case KEYWORD_MINUS: return term_arity(term) == 1 || term_arity(term) == 2;
    case KEYWORD_ABS: return term_arity(term) == 1;
    default:
        return term_keyword(term) >= KEYWORD_TIMES && term_keyword(term) <= KEYWORD_SLASH &&
               term_arity(term) == 2;
    }
}

static bool is_among(Term term, const char *names) {
    const size_t length = term_kind(term_name(term)) == TERM_ATOM ? term_text_length(term_name(term)) : 0;
    for (const char *name = names; length && *name; name += strcspn(name, " ") + 1) {
        if (strcspn(name, " ") == length && memcmp(name, term_text(term_name(term)), length) == 0) {
            return true;
        }
    }
    return false;
}

/* Prolog's pure functions, beyond those of arith/. */
static bool is_prolog_function(Term term) {
    static const char *const by_arity[] = {
        "pi e inf nan epsilon ",
        "\\ sign sqrt sin cos tan cot asin acos atan acot sinh cosh tanh asinh acosh atanh exp log log2 "
        "log10 "
        "lgamma erf erfc float integer truncate round floor ceiling ceil float_integer_part "
        "float_fractional_part msb lsb popcount succ ",
        "** >> << /\\ \\/ xor atan atan2 log copysign nexttoward gcd lcm getbit plus ", "powm "};
    return term_arity(term) < sizeof by_arity / sizeof *by_arity &&
           is_among(term, by_arity[term_arity(term)]);
}

/* Checks one that is no operation, and tells whether it may be a number. Were a function taken for a mere
 * term, a goal that Prolog evaluates would fail in silence. */
static bool is_numeric_leaf(Program *program, Term leaf, Term goal, Conjunct *conjunct) {
    if (conjunct->plain && (term_kind(leaf) == TERM_FLOAT || is_prolog_function(leaf))) {
        conjunct->real = true;
        return true;
    }
    if (term_kind(leaf) == TERM_FLOAT) {
        reject(program, "float_arithmetic", goal);
    }
    if (term_arity(leaf) ? is_prolog_function(leaf) || is_among(leaf, "random rdiv rational rationalize ")
                         : conjunct->plain && is_among(leaf, "random_float cputime realtime ")) {
        reject(program, "unknown_function", leaf);
    }
    return term_is_integer(leaf) || term_is_variable(leaf);
}

/* The expression, with `/` as `//` unless the conjunct is plain; or NO_TERM if some operand can never be a
 * number. */
static Term checked_expression(Program *program, Term expression, Term goal, Conjunct *conjunct) {
    VECTOR(TermVisit) visits = {0};
    TermVector built = {0};
    bool numeric = true;
    VECTOR_PUSH(program->job, visits, (TermVisit){expression, 0});
    while (visits.count) {
        const TermVisit visit = VECTOR_LAST(visits);
        Term image = visit.term;
        const bool applies =
            is_operation(image) || (conjunct->plain && term_arity(image) && is_prolog_function(image));
        job_step(program->job, 1);
        if (applies && visit.next < term_arity(image)) {
            VECTOR_LAST(visits).next++;
            VECTOR_PUSH(program->job, visits, (TermVisit){term_argument(image, visit.next), 0});
            continue;
        }
        if (applies) {
            const bool slash = term_keyword(image) == KEYWORD_SLASH;
            conjunct->real |= conjunct->plain && (slash || !is_operation(image));
            conjunct->multiplies |= term_keyword(image) >= KEYWORD_TIMES;
            built.count -= visit.next;
            image =
                term_compound(program->terms,
                              slash && !conjunct->plain ? term_of_keyword(program->terms, KEYWORD_QUOTIENT)
                                                        : term_name(image),
                              visit.next, built.items + built.count);
        } else {
            numeric &= is_numeric_leaf(program, image, goal, conjunct);
        }
        visits.count--;
        VECTOR_PUSH(program->job, built, image);
    }
    const Term checked = numeric ? built.items[0] : NO_TERM;
    VECTOR_RELEASE(program->job, visits);
    VECTOR_RELEASE(program->job, built);
    return checked;
}

static bool is_operand(Term term) {
    return term_is_variable(term) || term_is_integer(term) || term_kind(term) == TERM_FLOAT;
}

static Term compile_relation(Program *program, Term goal, Conjunct *conjunct) {
    Term left = term_argument(goal, 0);
    Term right = term_argument(goal, 1);
    conjunct->comparison = !conjunct->bound && is_operand(left) && is_operand(right);
    conjunct->plain = term_keyword(goal) >= KEYWORD_PLAIN_EQ;
    conjunct->assigns = term_keyword(goal) == KEYWORD_IS && is_operand(left);
    if (conjunct->comparison) {
        conjunct->real = term_kind(left) == TERM_FLOAT || term_kind(right) == TERM_FLOAT;
    } else {
        left = checked_expression(program, left, goal, conjunct);
        right = checked_expression(program, right, goal, conjunct);
    }
    if (!left || !right) {
        program->doubtful = program_statement_count(program);
        return term_of_keyword(program->terms, KEYWORD_FALSE);
    }
    program->terms->has_float |= conjunct->real;
    conjunct->kind = CONJUNCT_CONSTRAINT;
    conjunct->term = term_binary(program->terms, relation_of(goal), left, right);
    return NO_TERM;
}

static bool is_constant_bound(Program *program, Term bound, Keyword infinity, Term domain) {
    if (term_is_integer(bound) || term_is(bound, infinity, 0)) {
        return true;
    }
    if (term_kind(bound) == TERM_FLOAT || !checked_expression(program, bound, domain, &(Conjunct){0})) {
        reject(program, "bad_domain", domain);
    }
    return false;
}

static bool is_list(Term term) {
    return term_is(term, KEYWORD_CONS, 2) || term_kind(term) == TERM_NIL;
}

/* Checks a domain, and tells whether it is made of integers alone. */
static bool is_constant_domain(Program *program, Term domain) {
    TermVector parts = {0};
    bool constant = true;
    VECTOR_PUSH(program->job, parts, domain);
    while (parts.count) {
        const Term part = VECTOR_POP(parts);
        job_step(program->job, 1);
        if (term_is(part, KEYWORD_UNION, 2)) {
            VECTOR_PUSH(program->job, parts, term_argument(part, 0));
            VECTOR_PUSH(program->job, parts, term_argument(part, 1));
        } else if (term_is(part, KEYWORD_RANGE, 2)) {
            constant &= is_constant_bound(program, term_argument(part, 0), KEYWORD_INF, domain);
            constant &= is_constant_bound(program, term_argument(part, 1), KEYWORD_SUP, domain);
        } else if (term_is_variable(part) || is_list(part)) {
            constant = false;
        } else if (!term_is_integer(part)) {
            reject(program, "bad_domain", domain);
        }
    }
    VECTOR_RELEASE(program->job, parts);
    return constant;
}

static Term library_goal(TermStore *terms, const char *name, uint32_t arity, const Term *arguments) {
    return term_compound(terms, term_named(terms, name), arity, arguments);
}

/* `Low #=< High`, one side of which is the bound. */
static Term bound_goal(TermStore *terms, Term low, Term high, OpenEnd end) {
    const Term bound = end == OPEN_END_LOW ? low : high;
    if (term_is(bound, KEYWORD_INF, 0) || term_is(bound, KEYWORD_SUP, 0)) {
        return term_of_keyword(terms, KEYWORD_TRUE);
    }
    const Term parts[] = {term_small(term_is_variable(bound) ? end : OPEN_END_NONE),
                          term_binary(terms, KEYWORD_LE, low, high)};
    return library_goal(terms, "$bound", 2, parts);
}

static bool may_be_open(Term bound) {
    return term_is_variable(bound) || term_kind(bound) == TERM_ATOM;
}

static Term compile_domain(Program *program, Term goal, Conjunct *conjunct) {
    TermStore *terms = program->terms;
    const Term item = term_argument(goal, 0);
    const Term domain = term_argument(goal, 1);
    if (has_name(domain, "$given") && term_arity(domain) == 1 && term_is_variable(term_argument(domain, 0)) &&
        term_is_variable(item)) {
        conjunct->kind = CONJUNCT_CONSTRAINT;
        conjunct->term = term_binary(terms, KEYWORD_IN, item, term_argument(domain, 0));
        return NO_TERM;
    }
    if (is_constant_domain(program, domain)) {
        const Term expression = checked_expression(program, item, goal, conjunct);
        conjunct->kind = CONJUNCT_CONSTRAINT;
        conjunct->term = expression ? term_binary(terms, KEYWORD_IN, expression, domain) : NO_TERM;
        return expression ? NO_TERM : term_of_keyword(terms, KEYWORD_FALSE);
    }
    if (is_list(domain)) {
        return library_goal(terms, "$member", 2, (const Term[]){item, domain});
    }
    if (term_is_variable(domain)) {
        const Term single =
            term_binary(terms, KEYWORD_EQ, term_binary(terms, KEYWORD_PLUS, item, term_small(0)), domain);
        return term_binary(terms, KEYWORD_OR, library_goal(terms, "$in", 2, (const Term[]){item, domain}),
                           single);
    }
    const Term first = term_argument(domain, 0);
    const Term second = term_argument(domain, 1);
    if (term_is(domain, KEYWORD_UNION, 2)) {
        return term_binary(terms, KEYWORD_OR, term_binary(terms, KEYWORD_IN, item, first),
                           term_binary(terms, KEYWORD_IN, item, second));
    }
    const Term bounds = term_binary(terms, KEYWORD_AND, bound_goal(terms, first, item, OPEN_END_LOW),
                                    bound_goal(terms, item, second, OPEN_END_HIGH));
    const Term integers = term_binary(terms, KEYWORD_RANGE, term_of_keyword(terms, KEYWORD_INF),
                                      term_of_keyword(terms, KEYWORD_SUP));
    return may_be_open(first) && may_be_open(second)
               ? term_binary(terms, KEYWORD_AND, term_binary(terms, KEYWORD_IN, item, integers), bounds)
               : bounds;
}

static Term compile_domains(Program *program, Term goal) {
    TermStore *terms = program->terms;
    const Term domain = term_argument(goal, 1);
    TermVector items = {0};
    const Term tail = term_list_items(terms, term_argument(goal, 0), &items);
    is_constant_domain(program, domain);
    Term goals = term_kind(tail) == TERM_NIL ? term_of_keyword(terms, KEYWORD_TRUE)
                                             : library_goal(terms, "$ins", 2, (const Term[]){tail, domain});
    while (items.count) {
        goals =
            term_binary(terms, KEYWORD_AND, term_binary(terms, KEYWORD_IN, VECTOR_POP(items), domain), goals);
    }
    VECTOR_RELEASE(program->job, items);
    return goals;
}

Term compile_arithmetic(Program *program, Term goal, Conjunct *conjunct) {
    switch (term_keyword(goal)) {
    case KEYWORD_IN: return compile_domain(program, goal, conjunct);
    case KEYWORD_INS: return compile_domains(program, goal);
    default: return compile_relation(program, goal, conjunct);
    }
}

Term strip_marks(Term goal, Conjunct *conjunct) {
    if (!term_is_compound(goal) || term_text(term_name(goal))[0] != '$') {
        return goal;
    }
    const Term first = term_argument(goal, 0);
    const Term inner = term_argument(goal, term_arity(goal) - 1);
    if (has_name(goal, "$enumerate") && term_is(inner, KEYWORD_TUPLE, 3)) {
        conjunct->kind = CONJUNCT_ENUMERATE;
        conjunct->implied = true;
        return inner;
    }
    conjunct->implied = has_name(goal, "$implied") && is_arithmetic(inner);
    conjunct->bound = has_name(goal, "$bound") && term_is_small(first) && term_is(inner, KEYWORD_LE, 2);
    conjunct->open_end = conjunct->bound ? (uint64_t)term_small_value(first) & 3U : 0;
    return conjunct->implied || conjunct->bound ? inner : goal;
}
