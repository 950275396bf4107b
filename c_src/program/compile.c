/* From a body as the user wrote it to a flat conjunction. A nested goal becomes a hidden predicate, whose
 * clauses wait in a list, so that depth costs no stack. This is where a variable is found to be local to a
 * negation: it then stays inside that predicate. */
#include "program/build.h"

typedef struct {
    uint32_t predicate; /* NO_PREDICATE for an integrity constraint */
    Term head;
    Term goals;
    Term heads;
    const uint32_t *origins;
} Draft;

typedef struct {
    Term goal;
    bool is_head;
} Item;

/* Where a variable of the draft occurs. */
typedef struct {
    uint32_t items;     /* in how many goals of the conjunction; the clause's head counts as two */
    uint32_t negations; /* in how many outermost negations */
    bool elsewhere;     /* outside all of them */
    uint32_t stamp;
    uint32_t renamed;
} Usage;

typedef struct Compiler {
    Program *program;
    uint32_t statement;
    Draft draft;
    VECTOR(Draft) drafts;
    VECTOR(Item) items;
    VECTOR(Conjunct) conjuncts;
    VECTOR(Usage) usages;
    TermVector stack;
    TermVector leaves;
    IndexVector variables;
    uint32_t stamp;
} Compiler;

/* Sets compiler->variables to those of the term, each once. */
static void find_variables(Compiler *compiler, Term term) {
    compiler->leaves.count = compiler->variables.count = 0;
    if (term_is_closed(term)) {
        return;
    }
    term_leaves(compiler->program->terms, term, &compiler->leaves);
    compiler->stamp++;
    VECTOR_EACH (leaf, compiler->leaves) {
        Usage *usage = &compiler->usages.items[term_number(*leaf)];
        if (usage->stamp != compiler->stamp) {
            usage->stamp = compiler->stamp;
            VECTOR_PUSH(compiler->program->job, compiler->variables, term_number(*leaf));
        }
    }
}

/* What a negation denies, or NO_TERM if the goal is none. */
static Term denied_goal(const Compiler *compiler, Term goal) {
    if (term_is(goal, KEYWORD_NOT, 1) || term_is(goal, KEYWORD_NOT_PROVABLE, 1)) {
        return term_argument(goal, 0);
    }
    if (term_is(goal, KEYWORD_NOT_IDENTICAL, 2) || term_is(goal, KEYWORD_NOT_UNIFY, 2) ||
        term_is(goal, KEYWORD_DIF, 2)) {
        return term_binary(compiler->program->terms, KEYWORD_UNIFY, term_argument(goal, 0),
                           term_argument(goal, 1));
    }
    return NO_TERM;
}

/* The next operand of the nest of `connective`s on the stack, or NO_TERM. */
static Term next_operand(Compiler *compiler, Keyword connective, Keyword other) {
    while (compiler->stack.count) {
        const Term next = VECTOR_POP(compiler->stack);
        job_step(compiler->program->job, 1);
        if (!term_is(next, connective, 2) && !term_is(next, other, 2)) {
            return next;
        }
        VECTOR_PUSH(compiler->program->job, compiler->stack, term_argument(next, 1));
        VECTOR_PUSH(compiler->program->job, compiler->stack, term_argument(next, 0));
    }
    return NO_TERM;
}

static void add_items(Compiler *compiler, Term list, bool are_heads) {
    const Keyword connective = are_heads ? KEYWORD_OR : KEYWORD_AND;
    Term rest = list;
    for (; term_is(rest, KEYWORD_CONS, 2); rest = term_argument(rest, 1)) {
        VECTOR_PUSH(compiler->program->job, compiler->stack, term_argument(rest, 0));
        for (Term goal; (goal = next_operand(compiler, connective, connective));) {
            VECTOR_PUSH(compiler->program->job, compiler->items, (Item){goal, are_heads});
        }
    }
    if (term_kind(rest) != TERM_NIL) {
        reject(compiler->program, "not_a_list", list);
    }
}

static void survey_item(Compiler *compiler, Item item) {
    if (term_is_closed(item.goal)) {
        return;
    }
    VECTOR_PUSH(compiler->program->job, compiler->stack, item.goal);
    for (Term part; (part = next_operand(compiler, KEYWORD_AND, KEYWORD_OR));) {
        const bool negation = !item.is_head && denied_goal(compiler, part);
        find_variables(compiler, part);
        VECTOR_EACH (variable, compiler->variables) {
            compiler->usages.items[*variable].negations += negation;
            compiler->usages.items[*variable].elsewhere |= !negation;
        }
    }
    find_variables(compiler, item.goal);
    VECTOR_EACH (variable, compiler->variables) {
        Usage *usage = &compiler->usages.items[*variable];
        usage->items += !item.is_head || usage->items > 0; /* heads come last, and share nothing among them */
    }
}

static uint32_t origin_of(const Compiler *compiler, uint32_t variable) {
    return compiler->draft.origins ? compiler->draft.origins[variable] : variable;
}

static void survey(Compiler *compiler) {
    const Draft *draft = &compiler->draft;
    const Term parts[] = {draft->goals, draft->heads, draft->head ? draft->head : draft->heads};
    compiler->usages.count = 0;
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        while (compiler->usages.count < term_variable_limit(parts[i])) {
            VECTOR_PUSH(compiler->program->job, compiler->usages, (Usage){0});
        }
    }
    if (draft->head) {
        find_variables(compiler, draft->head);
        VECTOR_EACH (variable, compiler->variables) {
            compiler->usages.items[*variable].items = 2;
            compiler->usages.items[*variable].elsewhere = true;
        }
    }
    VECTOR_EACH (item, compiler->items) {
        survey_item(compiler, *item);
    }
    for (uint32_t variable = 0; variable < compiler->usages.count; variable++) {
        if (compiler->usages.items[variable].negations > 1 && !compiler->usages.items[variable].elsewhere &&
            !awaits_restatement(compiler->program, draft->goals)) {
            reject(compiler->program, "shared_local", term_variable(origin_of(compiler, variable)));
        }
    }
}

static void emit(Compiler *compiler, Conjunct conjunct) {
    Job *job = compiler->program->job;
    find_variables(compiler, conjunct.term);
    conjunct.variable_count = compiler->variables.count;
    conjunct.variables =
        job_duplicate(job, compiler->variables.items, compiler->variables.count * sizeof(uint32_t));
    VECTOR_PUSH(job, compiler->conjuncts, conjunct);
}

static Term rename_variable(void *context, Term variable) {
    const Compiler *compiler = context;
    return term_variable(compiler->usages.items[term_number(variable)].renamed);
}

static void postpone(Compiler *compiler, uint32_t predicate, Term head, Term goal) {
    Program *program = compiler->program;
    Term clause = term_binary(program->terms, KEYWORD_IF, head, term_list(program->terms, 1, &goal));
    find_variables(compiler, clause);
    for (uint32_t i = 0; i < compiler->variables.count; i++) {
        uint32_t *variable = &compiler->variables.items[i];
        compiler->usages.items[*variable].renamed = i;
        *variable = origin_of(compiler, *variable);
    }
    clause = term_map(program->terms, clause, rename_variable, compiler);
    const Draft draft = {
        predicate, term_argument(clause, 0), term_argument(clause, 1),
        term_of_keyword(program->terms, KEYWORD_NIL),
        job_duplicate(program->job, compiler->variables.items, compiler->variables.count * sizeof(uint32_t))};
    VECTOR_PUSH(program->job, compiler->drafts, draft);
}

static bool is_shared(const Compiler *compiler, uint32_t variable, bool negated) {
    const Usage *usage = &compiler->usages.items[variable];
    return usage->items > 1 || (!negated && usage->negations > 0 && usage->elsewhere);
}

static bool has_local_variable(Compiler *compiler, Term goal) {
    find_variables(compiler, goal);
    VECTOR_EACH (variable, compiler->variables) {
        if (!is_shared(compiler, *variable, true)) {
            return true;
        }
    }
    return false;
}

/* Emits a call of a new predicate that has a clause for each disjunct of the goal. */
static void emit_nested(Compiler *compiler, Term goal, Conjunct call) {
    Program *program = compiler->program;
    TermVector arguments = {0};
    find_variables(compiler, goal);
    VECTOR_EACH (variable, compiler->variables) {
        if (is_shared(compiler, *variable, call.negated)) {
            VECTOR_PUSH(program->job, arguments, term_variable(*variable));
        }
    }
    call.kind = CONJUNCT_CALL;
    call.term = term_tuple(program->terms, arguments.count, arguments.items);
    call.predicate = add_hidden_predicate(program, term_name(call.term), arguments.count);
    VECTOR_RELEASE(program->job, arguments);
    if (call.negated && term_is(goal, KEYWORD_OR, 2) && has_local_variable(compiler, goal)) {
        postpone(compiler, call.predicate, call.term, goal); /* its local variables span the disjuncts */
    } else {
        VECTOR_PUSH(program->job, compiler->stack, goal);
        for (Term disjunct; (disjunct = next_operand(compiler, KEYWORD_OR, KEYWORD_OR));) {
            postpone(compiler, call.predicate, call.term, disjunct);
        }
    }
    emit(compiler, call);
}

static void emit_call(Compiler *compiler, Term atom, Conjunct call) {
    Program *program = compiler->program;
    if (term_is_variable(atom) &&
        is_shared(compiler, term_number(atom), true)) { /* else nothing can name it */
        atom = term_compound(program->terms, term_named(program->terms, "call"), 1, &atom);
    }
    if (is_reserved(atom_core(atom))) {
        reject(program, "not_callable", atom);
    }
    if (term_keyword(atom) >= KEYWORD_FORALL && term_keyword(atom) <= KEYWORD_SOFT_THEN) {
        program->doubtful = program_statement_count(program);
    }
    call.predicate = predicate_of_atom(program, &atom);
    call.term = atom;
    if (call.predicate >= program->first_predicate &&
        own_predicate(program, call.predicate)->first_call == NO_STATEMENT) {
        own_predicate(program, call.predicate)->first_call = compiler->statement;
    }
    emit(compiler, call);
}

static bool is_equality(Term goal) {
    return term_is(goal, KEYWORD_UNIFY, 2) || term_is(goal, KEYWORD_IDENTICAL, 2);
}

static bool is_false(Term goal) {
    return term_is(goal, KEYWORD_FALSE, 0) || term_is(goal, KEYWORD_FAIL, 0);
}

/* Compiles a goal, or its negation if `conjunct.negated`. Returns a conjunction to compile in its place, or
 * NO_TERM. */
static Term compile_literal(Compiler *compiler, Term goal, Conjunct conjunct) {
    TermStore *terms = compiler->program->terms;
    const bool nested =
        term_is(goal, KEYWORD_OR, 2) || term_is(goal, KEYWORD_AND, 2) || denied_goal(compiler, goal);
    if (nested || (conjunct.negated && has_local_variable(compiler, goal))) {
        emit_nested(compiler, goal, conjunct);
    } else if (term_is(goal, KEYWORD_TRUE, 0) || is_false(goal)) {
        if (is_false(goal) != conjunct.negated) {
            emit(compiler,
                 (Conjunct){.kind = CONJUNCT_EQUAL,
                            .term = term_binary(terms, KEYWORD_UNIFY, term_small(0), term_small(1))});
        }
    } else if (is_equality(goal) || conjunct.kind == CONJUNCT_ENUMERATE) {
        conjunct.kind = is_equality(goal) ? CONJUNCT_EQUAL : CONJUNCT_ENUMERATE;
        conjunct.term = goal;
        emit(compiler, conjunct);
    } else if (!is_arithmetic(goal)) {
        emit_call(compiler, goal, conjunct);
    } else {
        const Term rewritten = compile_arithmetic(compiler->program, goal, &conjunct);
        if (!rewritten) {
            emit(compiler, conjunct);
        } else if (conjunct.negated) {
            emit_nested(compiler, rewritten, (Conjunct){.negated = true, .is_head = conjunct.is_head});
        } else {
            return rewritten;
        }
    }
    return NO_TERM;
}

static Term compile_item(Compiler *compiler, Item item) {
    const Term denied = denied_goal(compiler, item.goal);
    if (item.is_head) {
        if (denied && is_equality(denied) && !has_local_variable(compiler, denied)) {
            return denied;
        }
        return compile_literal(compiler, item.goal, (Conjunct){.negated = true, .is_head = true});
    }
    Conjunct conjunct = {.negated = denied != NO_TERM};
    const Term goal = denied ? denied : strip_marks(item.goal, &conjunct);
    return compile_literal(compiler, goal, conjunct);
}

static void compile_items(Compiler *compiler) {
    Job *job = compiler->program->job;
    TermVector rest = {0};
    VECTOR_EACH (item, compiler->items) {
        Term goal = compile_item(compiler, *item);
        while (goal || rest.count) {
            goal = goal ? goal : VECTOR_POP(rest);
            if (term_is(goal, KEYWORD_AND, 2)) {
                VECTOR_PUSH(job, rest, term_argument(goal, 1));
                goal = term_argument(goal, 0);
            } else {
                goal = compile_item(compiler, (Item){goal, false});
            }
        }
    }
    VECTOR_RELEASE(job, rest);
}

static void compile_draft(Compiler *compiler) {
    Program *program = compiler->program;
    const Draft *draft = &compiler->draft;
    compiler->items.count = compiler->conjuncts.count = 0;
    add_items(compiler, draft->goals, false);
    add_items(compiler, draft->heads, true);
    survey(compiler);
    compile_items(compiler);
    const uint32_t length = compiler->conjuncts.count;
    Clause clause = {draft->head, NULL, compiler->statement};
    if (length > 0 || !draft->head) {
        const Body body = {job_duplicate(program->job, compiler->conjuncts.items, length * sizeof(Conjunct)),
                           draft->origins, length, compiler->usages.count};
        clause.body = job_duplicate(program->job, &body, sizeof body);
    }
    if (draft->head) {
        add_clause(program, draft->predicate, clause);
    } else {
        VECTOR_PUSH(program->job, program->constraints, (Constraint){.denial = clause});
    }
}

static void compile(Program *program, Draft draft, uint32_t statement) {
    if (!program->compiler) {
        program->compiler = job_allocate(program->job, sizeof(Compiler));
        program->compiler->program = program;
    }
    Compiler *compiler = program->compiler;
    compiler->statement = statement;
    compiler->drafts.count = 0;
    compiler->draft = draft;
    compile_draft(compiler);
    for (uint32_t i = 0; i < compiler->drafts.count; i++) {
        compiler->draft = compiler->drafts.items[i];
        compile_draft(compiler);
    }
    if (compiler->items.capacity > LONG_BODY) {
        VECTOR_RELEASE(program->job, compiler->items);
        VECTOR_RELEASE(program->job, compiler->conjuncts);
    }
}

void compile_clause(Program *program, uint32_t predicate, Term head, Term goals, uint32_t statement) {
    goals = lift_aggregates(program, goals, head, statement);
    compile(program, (Draft){predicate, head, goals, term_of_keyword(program->terms, KEYWORD_NIL), NULL},
            statement);
}

void compile_constraint(Program *program, Term goals, Term heads, uint32_t statement) {
    if (may_have_aggregate(goals) || may_have_aggregate(heads)) {
        const Term sides = lift_aggregates(program, term_binary(program->terms, KEYWORD_AND, goals, heads),
                                           NO_TERM, statement);
        goals = term_argument(sides, 0);
        heads = term_argument(sides, 1);
    }
    compile(program, (Draft){NO_PREDICATE, NO_TERM, goals, heads, NULL}, statement);
}
