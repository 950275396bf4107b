/* Cells and forms for expressions, and the roles of cells. */
#include "arith/store/store.h"

#include <stdlib.h>

enum {
    KEY_SHIFT = 32
};

static CellId look_up(const Store *store, uint64_t first, uint64_t second) {
    return (CellId)map_get(&store->cells.by_key, first, second).number - 1;
}

static CellId remember(Store *store, uint64_t first, uint64_t second, CellId cell) {
    map_at(store->job, &store->cells.by_key, first, second)->number = cell + UINT64_C(1);
    return cell;
}

CellId cell_find(const Store *store, Term leaf) {
    return look_up(store, leaf, 0);
}

Form *form_create(Store *store, Shape shape, uint32_t count) {
    Form *form = job_allocate(store->job, sizeof *form + count * sizeof(Part));
    form->set = SET_ALL;
    form->shape = shape;
    form->count = count;
    return form;
}

static CellId define(Store *store, Form *definition, CellId guard) {
    const CellId cell = store_add_cell(store, (Cell){.guard = guard});
    definition->parts[definition->count - 1] = (Part){-1, cell};
    cell_at(store, cell)->definition = definition;
    form_subscribe(store, definition);
    return cell;
}

/* Its guard is left to the caller. */
static CellId function_cell(Store *store, Operation operation, CellId left, CellId right) {
    const uint64_t key = (uint64_t)operation << KEY_SHIFT | left;
    const CellId known = look_up(store, key, right + UINT64_C(1));
    if (known != NO_CELL) {
        return known;
    }
    Form *definition = form_create(store, SHAPE_FUNCTION, 3);
    definition->operation = operation;
    definition->parts[0].cell = left;
    definition->parts[1].cell = right;
    return remember(store, key, right + UINT64_C(1), define(store, definition, NO_CELL));
}

static CellId both_guards(Store *store, CellId first, CellId second) {
    if (first == NO_CELL || second == NO_CELL || first == second) {
        return first == NO_CELL ? second : first;
    }
    return function_cell(store, OPERATION_BOTH, first, second);
}

/* The leaves have cells. */
static CellId guard_of_leaves(Store *store, Sum sum) {
    CellId guard = NO_CELL;
    for (uint32_t i = 0; i < sum.count; i++) {
        guard = both_guards(store, guard, cell_at(store, cell_find(store, sum.items[i].leaf))->guard);
    }
    return guard;
}

static int compare_parts(const void *left, const void *right) {
    return number_compare(((const Part *)left)->cell, ((const Part *)right)->cell);
}

/* Returns the number of parts. Leaves that share a cell, as X*Y and Y*X do, become one part or none. */
static uint32_t fill_parts(const Store *store, Sum sum, Part *parts) {
    for (uint32_t i = 0; i < sum.count; i++) {
        parts[i] = (Part){sum.items[i].factor, cell_find(store, sum.items[i].leaf)};
    }
    qsort(parts, sum.count, sizeof *parts, compare_parts);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < sum.count;) {
        Part total = parts[i++];
        while (i < sum.count && parts[i].cell == total.cell) {
            total.factor = number_add(store->terms, total.factor, parts[i++].factor);
        }
        parts[kept] = total;
        kept += total.factor != 0;
    }
    return kept;
}

/* The leaves have cells. */
static CellId sum_cell(Store *store, Sum sum) {
    if (sum.count == 1 && sum.items[0].factor == 1 && sum.constant == 0) {
        return cell_find(store, sum.items[0].leaf);
    }
    const Term key = sum_key(store->terms, sum);
    if (cell_find(store, key) != NO_CELL) {
        return cell_find(store, key);
    }
    Form *definition = form_create(store, SHAPE_SUM, sum.count + 1);
    definition->count = fill_parts(store, sum, definition->parts) + 1;
    definition->set = set_in_place(store->terms, (Interval){-sum.constant, -sum.constant},
                                   job_allocate(store->job, 2 * sizeof(Number)));
    const CellId cell = define(store, definition, guard_of_leaves(store, sum));
    if (definition->count == 1) {
        cell_make_constant(store, cell, sum.constant);
    }
    return remember(store, key, 0, cell);
}

static CellId constant_cell(Store *store, Number value) {
    return sum_cell(store, (Sum){NULL, 0, value});
}

/* A cell for an expression that never has a value. */
static CellId undefined_cell(Store *store) {
    const CellId zero = constant_cell(store, 0);
    const CellId cell = function_cell(store, OPERATION_DIV, zero, zero);
    cell_at(store, cell)->guard = zero;
    return cell;
}

static bool is_constant(const Store *store, CellId cell) {
    const Form *definition = cell_at(store, cell)->definition;
    return definition && definition->count == 1;
}

static CellId own_guard(Store *store, Operation operation, CellId left, CellId right) {
    const Number value = cell_bounds(store, right).low;
    if (operation == OPERATION_POWER && !(is_constant(store, right) && value >= 0)) {
        return function_cell(store, OPERATION_HAS_POWER, left, right);
    }
    return operation_divides(operation) && !(is_constant(store, right) && value != 0) ? right : NO_CELL;
}

static CellId operation_cell(Store *store, Operation operation, CellId left, CellId right) {
    const bool commutes = operation >= OPERATION_TIMES && operation <= OPERATION_MAX;
    CellId guard = both_guards(store, cell_at(store, left)->guard, cell_at(store, right)->guard);
    guard = both_guards(store, guard, own_guard(store, operation, left, right));
    CellId cell = NO_CELL;
    if (operation == OPERATION_TIMES && left == right) {
        cell = function_cell(store, OPERATION_POWER, left, constant_cell(store, 2));
    } else if (commutes && right < left) {
        cell = function_cell(store, operation, right, left);
    } else {
        cell = function_cell(store, operation, left, right);
    }
    cell_at(store, cell)->guard = guard;
    return cell;
}

/* Returns whether all leaves had cells, and stacks those that had none. */
static bool has_cells(Store *store, Sum sum, TermVector *missing) {
    const uint32_t before = missing->count;
    for (uint32_t i = 0; i < sum.count; i++) {
        if (cell_find(store, sum.items[i].leaf) == NO_CELL) {
            VECTOR_PUSH(store->job, *missing, sum.items[i].leaf);
        }
    }
    return missing->count == before;
}

/* The leaf's new cell, or NO_CELL after stacking the leaves that must come first. */
static CellId try_leaf(Store *store, Scratch *scratch, Term leaf, TermVector *missing) {
    if (!term_is_compound(leaf)) {
        return store_add_cell(store, (Cell){.unknown = leaf, .guard = NO_CELL});
    }
    Sum left;
    Sum right;
    if (!sum_parse(scratch, term_argument(leaf, 0), NO_TERM, &left) ||
        !sum_parse(scratch, term_argument(leaf, term_arity(leaf) - 1), NO_TERM, &right)) {
        return undefined_cell(store);
    }
    if (!has_cells(store, left, missing) || !has_cells(store, right, missing)) {
        return NO_CELL;
    }
    const CellId first = sum_cell(store, left);
    return operation_cell(store, operation_of(leaf), first, sum_cell(store, right));
}

static void make_cells(Store *store, Scratch *scratch, Sum sum) {
    TermVector missing = {0};
    has_cells(store, sum, &missing);
    while (missing.count > 0) {
        const Term leaf = VECTOR_LAST(missing);
        const uint32_t blocks = scratch->blocks.count;
        CellId cell = cell_find(store, leaf);
        cell = cell != NO_CELL ? cell : try_leaf(store, scratch, leaf, &missing);
        scratch_rewind(scratch, blocks);
        if (cell != NO_CELL) {
            remember(store, leaf, 0, cell);
            missing.count--;
        }
    }
    VECTOR_RELEASE(store->job, missing);
}

CellId cell_of_expression(Store *store, Scratch *scratch, Term expression) {
    Sum sum;
    if (!sum_parse(scratch, expression, NO_TERM, &sum)) {
        return undefined_cell(store);
    }
    make_cells(store, scratch, sum);
    return sum_cell(store, sum);
}

CellId cell_guard_of_sum(Store *store, Scratch *scratch, Sum sum) {
    /* Compound leaves come last. */
    if (sum.count == 0 || !term_is_node(sum.items[sum.count - 1].leaf)) {
        return NO_CELL;
    }
    TermVector conditions = {0};
    for (uint32_t i = 0; i < sum.count && conditions.count == 0; i++) {
        expression_conditions(store->terms, sum.items[i].leaf, &conditions);
    }
    if (conditions.count == 0) {
        return NO_CELL;
    }
    VECTOR_RELEASE(store->job, conditions);
    make_cells(store, scratch, sum);
    return guard_of_leaves(store, sum);
}

Form *form_of_cell(Store *store, CellId cell) {
    if (!cell_at(store, cell)->alone) {
        Form *form = form_create(store, SHAPE_CELL, 1);
        form->parts[0] = (Part){1, cell};
        cell_at(store, cell)->alone = form;
    }
    return cell_at(store, cell)->alone;
}

static Form *difference_form(Store *store, CellId left, CellId right) {
    MapValue *known = map_at(store->job, &store->cells.forms_by_key, left + UINT64_C(1), right + UINT64_C(1));
    if (!known->pointer) {
        Form *form = known->pointer = form_create(store, SHAPE_DIFFERENCE, 2);
        form->parts[0] = (Part){1, left};
        form->parts[1] = (Part){-1, right};
    }
    return known->pointer;
}

Form *form_of_sum(Store *store, Scratch *scratch, Sum sum) {
    make_cells(store, scratch, sum);
    if (sum.count == 1) {
        return form_of_cell(store, cell_find(store, sum.items[0].leaf));
    }
    if (sum_is_difference(sum)) {
        return difference_form(store, cell_find(store, sum.items[0].leaf),
                               cell_find(store, sum.items[1].leaf));
    }
    MapValue *known = map_at(store->job, &store->cells.forms_by_key, sum_key(store->terms, sum), 0);
    if (known->pointer) {
        return known->pointer;
    }
    Form *form = known->pointer = form_create(store, SHAPE_SUM, sum.count);
    form->count = fill_parts(store, sum, form->parts);
    form_subscribe(store, form);
    return form;
}

static void enlist(Store *store, CellId id, Role role) {
    Cell *cell = cell_at(store, id);
    if (!cell->roles[role]) {
        cell->roles[role] = true;
        VECTOR_PUSH(store->job, store->cells.roles[role], id);
    }
}

int cell_compare(const void *left, const void *right) {
    return number_compare(*(const CellId *)left, *(const CellId *)right);
}

void cell_give_role(Store *store, CellId cell, Role role) {
    IndexVector *cells = &store->cells.roles[role];
    const uint32_t start = cells->count;
    enlist(store, cell, role);
    for (uint32_t next = start; next < cells->count; next++) {
        const Cell *reached = cell_at(store, cells->items[next]);
        for (uint32_t i = 0; i < cell_argument_count(reached); i++) {
            enlist(store, reached->definition->parts[i].cell, role);
        }
        if (reached->definition) {
            form_schedule(store, reached->definition);
        }
    }
    if (cells->count > start + 1) {
        qsort(cells->items + start, cells->count - start, sizeof(CellId), cell_compare);
    }
}

void cells_undo(Store *store, const Frame *frame) {
    for (Role role = ROLE_LIVE; role < ROLE_COUNT; role++) {
        while (store->cells.roles[role].count > frame->roles[role]) {
            cell_at(store, VECTOR_POP(store->cells.roles[role]))->roles[role] = false;
        }
    }
}
