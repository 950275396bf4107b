/* Factoring of random ground programs, compared with their least models. */
#include "solve/factor.h"
#include "suite.h"

/* The atoms come in three layers, and only the first two are ever denied. */
enum {
    FIRST_ABDUCIBLE = 1,
    FIRST_DISJUNCTION = 6,
    FIRST_GOAL = 16,
    ATOMS = 21
};

static void add_body(GroundProgram *program, uint32_t atom, const GroundLiteral *literals, uint32_t count) {
    VECTOR_PUSH(test_job, program->bodies, program->atoms.items[atom].bodies);
    program->atoms.items[atom].bodies = program->bodies.count - 1;
    VECTOR_PUSH(test_job, program->bodies, count);
    for (uint32_t i = 0; i < count; i++) {
        VECTOR_PUSH(test_job, program->bodies, literals[i]);
    }
}

static GroundLiteral draw_literal(uint64_t *state, uint32_t first, uint32_t end) {
    return 2 * (first + random_below(state, end - first));
}

static GroundProgram draw_program(uint64_t state, Term term) {
    GroundProgram program = {0};
    VECTOR_PUSH(test_job, program.bodies, 0);
    for (uint32_t atom = 0; atom < ATOMS; atom++) {
        VECTOR_PUSH(test_job, program.atoms,
                    (GroundAtom){.term = term, .abducible = atom < FIRST_DISJUNCTION});
        for (uint32_t left = atom < FIRST_DISJUNCTION ? 0 : random_below(&state, 5); left > 0; left--) {
            const GroundLiteral literals[] = {draw_literal(&state, FIRST_ABDUCIBLE, FIRST_DISJUNCTION),
                                              draw_literal(&state, FIRST_ABDUCIBLE, FIRST_GOAL) + 1,
                                              draw_literal(&state, FIRST_GOAL - 1, ATOMS)};
            add_body(&program, atom, literals, atom < FIRST_GOAL ? 1 : 1 + random_below(&state, 3));
        }
    }
    return program;
}

static bool is_derived(const GroundProgram *program, uint32_t atom, const bool *values) {
    bool derived = false;
    EACH_BODY (body, program, atom) {
        bool holds = true;
        for (uint32_t i = 0; i < body->count; i++) {
            holds &= values[body->literals[i] >> 1U] != (body->literals[i] & 1U);
        }
        derived |= holds;
    }
    return derived;
}

/* A bit for each goal that holds, given one for each abducible. */
static uint32_t least_model(const GroundProgram *program, uint32_t assumed) {
    bool *values = job_allocate(test_job, program->atoms.count);
    uint32_t goals = 0;
    for (uint32_t round = 0; round < program->atoms.count; round++) {
        for (uint32_t atom = 0; atom < program->atoms.count; atom++) {
            values[atom] =
                atom < FIRST_DISJUNCTION ? assumed >> atom & 1U : is_derived(program, atom, values);
            goals |= atom >= FIRST_GOAL && atom < ATOMS ? (uint32_t)values[atom] << atom : 0;
        }
    }
    return goals;
}

START_TEST(random_programs_keep_their_models) {
    const Term term = term_named(term_store_create(test_job, NULL), "atom");
    uint32_t divided = 0;
    uint32_t spelt_out = 0;
    for (uint64_t seed = 1; seed <= 400; seed++) {
        const GroundProgram plain = draw_program(seed, term);
        GroundProgram factored = draw_program(seed, term);
        factor_program(test_job, &factored);
        divided += factored.atoms.count > ATOMS;
        for (uint32_t atom = FIRST_DISJUNCTION; atom < FIRST_GOAL; atom++) {
            spelt_out += plain.atoms.items[atom].bodies && !factored.atoms.items[atom].bodies;
        }
        for (uint32_t assumed = 0; assumed < 1U << FIRST_DISJUNCTION; assumed += 2) {
            ck_assert_uint_eq(least_model(&factored, assumed), least_model(&plain, assumed));
        }
    }
    ck_assert(divided > 100 && spelt_out > 100);
}
END_TEST

SUITE_MAIN("factor", random_programs_keep_their_models)
