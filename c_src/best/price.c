#include "best/price.h"

#include <math.h>
#include <string.h>

#include "arith/number/number.h"
#include "node/equality.h"
#include "program/build.h"
#include "rewrite/goal.h"
#include "rewrite/implication.h"

double number_as_double(Term number) {
    IntegerView view;
    return term_is_integer(number) ? mpz_get_d(term_mpz(number, &view)) : term_float_value(number);
}

static Term price_atom(const Prices *prices, Term atom, Term price) {
    return term_compound(prices->node->terms, prices->name, 2, (const Term[]){atom, price});
}

/* stable_solve/4 assumes some atoms under a name that is a role, a sign and the user's name. */
static Term users_atom(TermStore *terms, Term atom) {
    static const char ROLES[][sizeof "<assumed> "] = {"<assumed> ", "<grounds> "};
    const char *const name = term_text(term_name(atom));
    const size_t sign = sizeof *ROLES - 1;
    if ((strncmp(name, ROLES[0], sign) != 0 && strncmp(name, ROLES[1], sign) != 0) || !name[sign]) {
        return atom;
    }
    const Term own = term_named(terms, name + sign + 1);
    const Term core =
        term_arity(atom) ? term_compound(terms, own, term_arity(atom), term_node(atom)->arguments) : own;
    return name[sign] == '-' ? term_unary(terms, KEYWORD_MINUS, core) : core;
}

Prices prices_of(Node *node, bool probable) {
    const Term name = term_named(node->terms, probable ? "probability" : "cost");
    const uint32_t number = intern_predicate(node->program, name, 2, false);
    const Predicate *predicate = program_predicate(node->program, number);
    if (predicate->abductive) {
        node->joiner.current_statement =
            predicate->clauses.count ? predicate->clauses.items[0].statement : NO_STATEMENT;
        job_abort(node->job, FAULT_PROGRAM, "abductive_prices", name);
    }
    if (!predicate->clauses.count && !program_extension(node->program, number) &&
        joiner_external(&node->joiner, number) == NO_EXTERNAL) {
        job_abort(node->job, FAULT_PROGRAM, "no_prices", name);
    }
    return (Prices){node, probable, name, number, NO_PREDICATE};
}

bool price_is_valid(const Prices *prices, Term price) {
    if (!term_is_integer(price) && (term_kind(price) != TERM_FLOAT || !isfinite(term_float_value(price)))) {
        return false;
    }
    const double value = number_as_double(price);
    return prices->probable ? value > 0 && value <= 1 : value >= 0;
}

Weight price_weight(const Prices *prices, Term price) {
    return prices->probable ? -log2(number_as_double(price)) : number_as_double(price);
}

/* The instances of an atom of the predicate, whose unknowns stand for any term; or NULL. */
static const TermVector *solve(const Prices *prices, uint32_t predicate, Term call) {
    Node *node = prices->node;
    Machine *machine = node->refuter->machine;
    const uint32_t external = joiner_external(&node->joiner, predicate);
    const Conjunct conjunct = {.term = call, .predicate = predicate};
    const Term goal = node->joiner.current_goal;
    machine_start(machine, &conjunct);
    const TermVector *answers =
        external == NO_EXTERNAL || external_is_ready(machine, machine->pending.items, external, false)
            ? deduce(machine, machine->pending.items, EFFORT_THOROUGH)
            : NULL;
    node->joiner.current_goal = goal;
    return answers;
}

/* The first clause that gives the atom; else the first that might. */
static uint32_t statement_behind(const Prices *prices, Term atom) {
    Node *node = prices->node;
    Machine *machine = node->refuter->machine;
    const Conjunct call = {.term = term_canonical(node->terms, atom), .predicate = prices->predicate};
    Candidates candidates;
    uint32_t first = NO_STATEMENT;
    machine_start(machine, &call);
    machine_candidates(machine, machine->pending.items, &candidates);
    for (const Clause *clause; (clause = candidates_next(&candidates));) {
        const uint32_t alone = add_hidden_predicate(node->program, prices->name, 2);
        add_clause(node->program, alone, *clause);
        analyse_calls(node->program, alone);
        const TermVector *answers = solve(prices, alone, call.term);
        if (answers && answers->count) {
            return clause->statement;
        }
        first = first == NO_STATEMENT && !answers ? clause->statement : first;
    }
    return first;
}

static Term as_new_unknown(void *context, Term leaf) {
    const Node *node = context;
    return term_is_variable(leaf) ? term_unknown(node->unifier->unknowns.count + term_number(leaf)) : leaf;
}

/* A variable of the culprit would be taken for one of the statement. */
_Noreturn void price_reject(const Prices *prices, Term atom, Term price) {
    const Term culprit =
        term_map(prices->node->terms, price_atom(prices, atom, price), as_new_unknown, prices->node);
    prices->node->joiner.current_statement = statement_behind(prices, culprit);
    job_abort(prices->node->job, FAULT_PROGRAM, prices->probable ? "bad_probability" : "bad_cost", culprit);
}

static bool is_better(const Prices *prices, Term price, Term other) {
    IntegerView views[2];
    return term_is_integer(price) && term_is_integer(other)
               ? mpz_cmp(term_mpz(price, &views[0]), term_mpz(other, &views[1])) < 0
               : price_weight(prices, price) < price_weight(prices, other);
}

Term price_of(const Prices *prices, Term atom) {
    TermStore *terms = prices->node->terms;
    atom = users_atom(terms, atom);
    const TermVector *answers = solve(prices, prices->predicate, price_atom(prices, atom, term_variable(0)));
    const Term general = term_canonical(terms, atom);
    Term best = NO_TERM;
    for (uint32_t i = 0; answers && i < answers->count; i++) {
        const Term price = term_argument(answers->items[i], 1);
        if (term_argument(answers->items[i], 0) != general || (!term_is_closed(price) && general != atom)) {
            return NO_TERM;
        }
        if (!price_is_valid(prices, price)) {
            price_reject(prices, atom, price);
        }
        best = !best || is_better(prices, price, best) ? price : best;
    }
    return best || !answers ? best : term_small(prices->probable);
}

Literal price_goal(Prices *prices, Term atom, Term unknown) {
    static const char *const CHOOSERS[] = {
        "[;(','(cost(A,B),not(','(cost(A,C),<(C,B)))),','(=(B,0),not(cost(A,D))))]",
        "[;(','(probability(A,B),not(','(probability(A,C),>(C,B)))),','(=(B,1),not(probability(A,D))))]"};
    Node *node = prices->node;
    if (prices->chooser == NO_PREDICATE) {
        const char *text = CHOOSERS[prices->probable];
        const Term head = term_tuple(node->terms, 2, (const Term[]){term_variable(0), term_variable(1)});
        prices->chooser = program_define(node->program, head, term_read(node->terms, &text));
    }
    return goal_literal(node, prices->chooser,
                        term_tuple(node->terms, 2, (const Term[]){users_atom(node->terms, atom), unknown}));
}

Term prices_total(const Prices *prices, const TermVector *items) {
    TermStore *terms = prices->node->terms;
    Number whole = 0;
    double total = prices->probable;
    bool exact = !prices->probable;
    VECTOR_EACH (price, *items) {
        exact &= term_is_integer(*price);
        whole = exact ? number_add(terms, whole, number_of_term(terms, *price)) : whole;
        total = prices->probable ? total * number_as_double(*price) : total + number_as_double(*price);
    }
    return exact ? number_term(terms, whole) : term_float(terms, total);
}
