/* Whole predicates in the swi dialect, as blobs that atom garbage collection frees. A mode is
 * compiled when a call first needs it. */
#include <fenv.h>
#include <stdlib.h>
#include <string.h>

#include "predicates/compiled.h"
#include "session/units.h"
#include "terms/host.h"

#include <SWI-Stream.h>

static void free_whole_predicate(whole_predicate *whole) {
    for (variant *v = whole->variants, *next; v; v = next) {
        next = v->next;
        wamalu_program_free(v->program);
        free(v);
    }
    pthread_mutex_destroy(&whole->compiling);
    wamalu_database_free(whole->database);
    if (whole->name) PL_free(whole->name);
    free(whole);
}

static int release(atom_t blob) {
    free_whole_predicate(*(whole_predicate **)PL_blob_data(blob, NULL, NULL));
    return TRUE;
}

static int write_blob(IOSTREAM *out, atom_t blob, int flags) {
    (void)flags;
    return Sfprintf(out, "<wamalu_predicate>(%p)", PL_blob_data(blob, NULL, NULL)) >= 0;
}

static PL_blob_t blob_type = {.magic = PL_BLOB_MAGIC, .name = "wamalu_predicate",
                              .release = release, .write = write_blob};

whole_predicate *get_whole_predicate(term_t term) {
    PL_blob_t *type;
    void *data;
    if (PL_get_blob(term, &data, NULL, &type) && type == &blob_type)
        return *(whole_predicate **)data;
    PL_type_error("wamalu_predicate", term);
    return NULL;
}

wamalu_unit *new_swi_unit(const wamalu_host *host) {
    wamalu_unit *unit = NULL;
    if (wamalu_unit_new(host, &unit) == WAMALU_OK && wamalu_set_dialect(unit, "swi") == WAMALU_OK &&
        wamalu_accept_rationals(unit) == WAMALU_OK)
        return unit;
    wamalu_unit_free(unit);
    PL_resource_error("memory");
    return NULL;
}

static int add_clauses(whole_predicate *whole, term_t clauses) {
    term_t clause = PL_new_term_ref(), rest = PL_copy_term_ref(clauses);
    wamalu_unit *unit = clause && rest ? new_swi_unit(&prolog_host) : NULL;
    wamalu_status status;
    session s;
    if (!unit) return FALSE;
    begin_on(&s, unit);
    status = wamalu_database_new_with_library(&whole->database);
    while (status == WAMALU_OK && PL_get_list(rest, clause, rest))
        status = wamalu_add_clause(unit, &s, whole->database, handle_of(clause));
    return finish(&s, status) && !PL_exception(0);
}

static int add_named_modes(whole_predicate *whole, term_t modes) {
    term_t mode = PL_new_term_ref(), rest = PL_copy_term_ref(modes);
    size_t outputs;
    if (!mode || !rest) return FALSE;
    while (PL_get_list(rest, mode, rest)) {
        if (!PL_get_size_ex(mode, &outputs)) return FALSE;
        whole->named[whole->named_count++] = (output_set)outputs;
    }
    return TRUE;
}

/* new_whole(+Clauses, +Name, +Arity, +Modes, -Blob). Each variable of a clause has a number for its
 * attribute. Modes is a list of output sets, and is empty if any mode will do. */
static foreign_t new_whole(term_t clauses, term_t name, term_t arity, term_t modes, term_t result) {
    term_t blob = PL_new_term_ref();
    whole_predicate *whole;
    size_t count;
    if (!blob) return FALSE;
    if (PL_skip_list(modes, 0, &count) != PL_LIST) return PL_type_error("list", modes);
    if (!(whole = calloc(1, sizeof *whole + count * sizeof *whole->named)))
        return PL_resource_error("memory");
    pthread_mutex_init(&whole->compiling, NULL);
    if (!PL_get_chars(name, &whole->name, CVT_ATOM | CVT_EXCEPTION | REP_UTF8 | BUF_MALLOC) ||
        !PL_get_size_ex(arity, &whole->arity) ||
        (whole->arity > MAX_ARITY && !PL_representation_error("max_arity")) ||
        !add_named_modes(whole, modes) || !add_clauses(whole, clauses)) {
        free_whole_predicate(whole);
        return FALSE;
    }
    PL_put_blob(blob, &whole, sizeof whole, &blob_type);
    return PL_unify(result, blob);
}

int is_asked_for(const whole_predicate *whole, output_set outputs) {
    for (size_t i = 0; i < whole->named_count; i++)
        if (whole->named[i] == outputs) return TRUE;
    return whole->named_count == 0;
}

static variant *compile(const whole_predicate *whole, purpose purpose) {
    wamalu_unit *unit = new_swi_unit(NULL);
    wamalu_program *program = NULL;
    wamalu_mode modes[MAX_ARITY];
    const char *refusal = "";
    int rounding = fegetround();
    wamalu_status status;
    variant *v;
    if (!unit) return NULL;
    for (size_t i = 0; i < whole->arity; i++)
        modes[i] = purpose.outputs >> i & 1 ? WAMALU_MODE_OUT : WAMALU_MODE_IN;
    wamalu_set_limit(unit, WAMALU_MAX_STACK, purpose.max_stack);
    wamalu_set_limit(unit, WAMALU_MAX_BITS, purpose.max_bits);
    /* Constants are folded now, for calls that will round to nearest. */
    fesetround(FE_TONEAREST);
    status = wamalu_compile_generator(unit, whole->database, whole->name, modes, whole->arity,
                                      &program);
    fesetround(rounding);
    if (status != WAMALU_OK)
        refusal = status == WAMALU_ERROR ? wamalu_last_error(unit)->message : "the compiler failed";
    if ((v = malloc(sizeof *v + strlen(refusal) + 1))) {
        *v = (variant){whole->variants, purpose, program};
        strcpy(v->refusal, refusal);
    } else {
        wamalu_program_free(program);
        PL_resource_error("memory");
    }
    wamalu_unit_free(unit);
    return v;
}

static variant *find(whole_predicate *whole, purpose wanted) {
    for (variant *v = READ(whole->variants); v; v = v->next)
        if (v->purpose.outputs == wanted.outputs && v->purpose.max_stack == wanted.max_stack &&
            v->purpose.max_bits == wanted.max_bits)
            return v;
    return NULL;
}

/* Rounds down to a power of two, so that there are few variants. */
static int get_limit(term_t term, uint64_t most, uint64_t *limit) {
    int64_t value;
    if (!PL_get_int64_ex(term, &value)) return FALSE;
    *limit = UINT64_C(1) << (63 - __builtin_clzll((uint64_t)value | 1));
    if (*limit > most) *limit = most;
    return TRUE;
}

const variant *variant_for(whole_predicate *whole, output_set outputs, term_t max_stack,
                           term_t max_bits) {
    purpose wanted = {.outputs = outputs};
    variant *v;
    if (!get_limit(max_stack, UINT64_MAX, &wanted.max_stack) ||
        !get_limit(max_bits, UINT64_C(1) << 31, &wanted.max_bits))
        return NULL;
    if ((v = find(whole, wanted))) return v;
    pthread_mutex_lock(&whole->compiling);
    if (!(v = find(whole, wanted)) && (v = compile(whole, wanted))) WRITE(whole->variants, v);
    pthread_mutex_unlock(&whole->compiling);
    return v;
}

/* refusal(+Blob, +Outputs, +MaxStack, +MaxBits, -Text) fails if the unit takes the mode. */
static foreign_t refusal(term_t blob, term_t mode, term_t max_stack, term_t max_bits, term_t text) {
    whole_predicate *whole = get_whole_predicate(blob);
    const variant *v;
    size_t outputs;
    return whole && PL_get_size_ex(mode, &outputs) &&
           (v = variant_for(whole, (output_set)outputs, max_stack, max_bits)) && !v->program &&
           PL_unify_term(text, PL_UTF8_STRING, v->refusal);
}

/* usage(+Blob, -Calls, -Code), where Code is native or bytecode. */
static foreign_t usage(term_t blob, term_t calls, term_t code) {
    whole_predicate *whole = get_whole_predicate(blob);
    const char *name = "bytecode";
    if (!whole) return FALSE;
    for (const variant *v = READ(whole->variants); v; v = v->next)
        if (v->program && wamalu_has_native_code(v->program) == WAMALU_OK) name = "native";
    return PL_unify_int64(calls, READ(whole->calls)) && PL_unify_atom_chars(code, name);
}

static foreign_t set_stamp(term_t blob, term_t stamp) {
    whole_predicate *whole = get_whole_predicate(blob);
    int64_t value;
    if (!whole || !PL_get_int64_ex(stamp, &value)) return FALSE;
    WRITE(whole->stamp, value);
    return TRUE;
}

static foreign_t is_evaluable(term_t name, term_t arity) {
    wamalu_unit *unit;
    wamalu_evaluable code;
    size_t count;
    char *text;
    int is_found;
    if (!PL_get_chars(name, &text, CVT_ATOM | REP_UTF8) || !PL_get_size_ex(arity, &count) ||
        !(unit = new_swi_unit(NULL)))
        return FALSE;
    is_found = wamalu_find_evaluable(unit, text, count, &code) == WAMALU_OK;
    wamalu_unit_free(unit);
    return is_found;
}

static foreign_t library_declarations(term_t list) {
    term_t rest = PL_copy_term_ref(list), item = PL_new_term_ref();
    wamalu_unit *unit = new_swi_unit(NULL);
    const char *text;
    size_t index = 0;
    int is_unified = unit != NULL;
    while (is_unified && wamalu_library_predicate_at(unit, index++, &text) == WAMALU_OK)
        is_unified = PL_unify_list(rest, item, rest) && PL_unify_string_chars(item, text);
    wamalu_unit_free(unit);
    return is_unified && PL_unify_nil(rest);
}

/* Adds a reference to an atom, for wrappers.pl. */
static foreign_t pin(term_t term) {
    atom_t atom;
    if (!PL_get_atom_ex(term, &atom)) return FALSE;
    PL_register_atom(atom);
    return TRUE;
}

void install_whole_predicates(void) {
    PL_register_foreign_in_module(PRIVATE_MODULE, "new_whole", 5, new_whole, 0);
    PL_register_foreign_in_module(PRIVATE_MODULE, "refusal", 5, refusal, 0);
    PL_register_foreign_in_module(PRIVATE_MODULE, "usage", 3, usage, 0);
    PL_register_foreign_in_module(PRIVATE_MODULE, "set_stamp", 2, set_stamp, 0);
    PL_register_foreign_in_module(PRIVATE_MODULE, "is_evaluable", 2, is_evaluable, 0);
    PL_register_foreign_in_module(PRIVATE_MODULE, "library_declarations", 1, library_declarations,
                                  0);
    PL_register_foreign_in_module(PRIVATE_MODULE, "pin", 1, pin, 0);
}
