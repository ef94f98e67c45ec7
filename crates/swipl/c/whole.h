#pragma once
#include "call.h"

/* Bit i is set if argument i is an output. */
typedef uint32_t output_set;
enum { MAX_ARITY = 32 };

/* A predicate, compiled for each mode that the unit took. */
typedef struct whole_predicate {
    size_t mode_count;
    struct {
        output_set outputs;
        wamalu_program *program;
    } modes[];
} whole_predicate;

/* The module of the foreign predicates that only the library itself calls. */
#define PRIVATE_MODULE "wamalu_foreign"

wamalu_unit *new_swi_unit(const wamalu_host *host);
const whole_predicate *get_whole_predicate(term_t term);
void install_whole_predicates(void);
