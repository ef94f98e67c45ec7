/* Compiled goals, as blobs that atom garbage collection frees. */
#include <stdlib.h>

#include "goals/compiled.h"
#include "goals/list.h"
#include "session/units.h"

#include <SWI-Stream.h>

typedef struct compiled {
    wamalu_program *program;
    size_t parameter_count; /* the registers after these are the goals' other variables */
    size_t register_count;
} compiled;

static int release(atom_t blob) {
    wamalu_program_free(((compiled *)PL_blob_data(blob, NULL, NULL))->program);
    return TRUE;
}

static int write_blob(IOSTREAM *out, atom_t blob, int flags) {
    (void)flags;
    return Sfprintf(out, "<wamalu_program>(%p)", PL_blob_data(blob, NULL, NULL)) >= 0;
}

/* Otherwise a .qlf file or a saved state would get the bare pointer. It gets an atom instead, which
 * is no program. */
static int save(atom_t blob, IOSTREAM *out) {
    (void)blob, (void)out;
    return TRUE;
}

static atom_t load(IOSTREAM *in) {
    (void)in;
    return PL_new_atom("<saved wamalu_program>");
}

static PL_blob_t blob_type = {.magic = PL_BLOB_MAGIC, .name = "wamalu_program", .release = release,
                              .write = write_blob, .save = save, .load = load};

static const compiled *get_compiled(term_t term) {
    PL_blob_t *type;
    void *data;
    if (PL_get_blob(term, &data, NULL, &type) && type == &blob_type) return data;
    PL_type_error("wamalu_program", term);
    return NULL;
}

static foreign_t compile_goals(term_t list, term_t parameter_count, term_t program) {
    term_t blob = PL_new_term_ref();
    wamalu_goal *goals;
    wamalu_status status;
    compiled code = {0};
    size_t count;
    session s;
    if (!blob || !PL_get_size_ex(parameter_count, &code.parameter_count) || !begin(&s, FOR_TERMS))
        return FALSE;
    if (!get_goals(list, &goals, &count)) return finish(&s, WAMALU_FALSE);
    status = wamalu_compile(s.unit, &s, goals, count, &code.program);
    free(goals);
    /* The callback register_of may have raised an exception. */
    if (!finish(&s, status) || PL_exception(0)) {
        wamalu_program_free(code.program);
        return FALSE;
    }
    wamalu_register_count(code.program, &code.register_count);
    if (code.register_count < code.parameter_count) code.register_count = code.parameter_count;
    PL_put_blob(blob, &code, sizeof code, &blob_type);
    return PL_unify(program, blob);
}

/* The first of as many new term references as there are registers, holding the arguments. */
static term_t get_registers(const compiled *code, term_t arguments) {
    term_t tail = PL_new_term_refs((int)code->register_count + 1), first = tail + 1;
    size_t filled = 0;
    if (!tail || !PL_put_term(tail, arguments)) return 0;
    while (filled < code->parameter_count && PL_get_list(tail, first + filled, tail)) filled++;
    if (filled == code->parameter_count && PL_get_nil(tail)) return first;
    if (PL_is_variable(tail))
        PL_instantiation_error(tail);
    else if (PL_skip_list(arguments, 0, NULL) == PL_LIST)
        PL_domain_error("one_argument_for_each_parameter", arguments);
    else
        PL_type_error("list", arguments);
    return 0;
}

static foreign_t run(term_t program, term_t arguments) {
    const compiled *code = get_compiled(program);
    term_t first = code ? get_registers(code, arguments) : 0;
    wamalu_term few[32], *registers = few;
    session s;
    int succeeded;
    if (!first) return FALSE;
    if (code->register_count > sizeof few / sizeof *few &&
        !(registers = calloc(code->register_count, sizeof *registers)))
        return PL_resource_error("memory");
    for (size_t i = 0; i < code->register_count; i++) registers[i] = handle_of(first + i);
    succeeded = begin(&s, FOR_TERMS) &&
                finish(&s, wamalu_run(s.unit, &s, code->program, registers, code->register_count));
    if (registers != few) free(registers);
    return succeeded;
}

static foreign_t listing(term_t program, term_t string) {
    const compiled *code = get_compiled(program);
    const char *text;
    session s;
    wamalu_status status;
    if (!code || !begin(&s, FOR_TERMS)) return FALSE;
    status = wamalu_format_program(s.unit, code->program, &text);
    if (status == WAMALU_OK && !PL_unify_term(string, PL_UTF8_STRING, text)) status = WAMALU_FALSE;
    return finish(&s, status);
}

void install_programs(void) {
    PL_register_blob_type(&blob_type);
    PL_register_foreign("compile_goals", 3, compile_goals, 0);
    PL_register_foreign("wamalu_run", 2, run, 0);
    PL_register_foreign("wamalu_listing", 2, listing, 0);
}
