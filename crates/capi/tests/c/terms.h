/* The terms, the host and the checks that the C tests share. */
#ifndef TERMS_H
#define TERMS_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <wamalu.h>

#define CHECK(condition) ((condition) ? (void)checks++ : fail(__FILE__, __LINE__, #condition))
#define OK(call) CHECK((call) == WAMALU_OK)
#define SAME(text, expected) CHECK(strcmp(text, expected) == 0)
#define COUNT(array) (sizeof(array) / sizeof *(array))

extern long checks;
void fail(const char *file, int line, const char *condition);

/* A term is the very view that it gives, so a test can make a malformed one. */
typedef struct node {
    wamalu_shape shape;
    wamalu_view view;
    uint32_t home;
    wamalu_term arguments[3];
} node;

#define NODE(term) ((node *)(term))

/* Has view, argument, unify, register_of and is_same, and reads no context. */
extern const wamalu_host plain_host;

wamalu_unit *new_unit(const wamalu_host *host);

/* If set, the unit by whose flags `literal` reads and `text_of` writes. */
extern wamalu_unit *speller;

/* Terms last until free_terms. */
wamalu_term of_shape(wamalu_shape shape);
wamalu_term variable(uint32_t home);
wamalu_term number(const wamalu_number *value);
wamalu_term integer(int64_t value);
wamalu_term literal(const char *text);
wamalu_term operation(wamalu_evaluable evaluable, wamalu_term first, wamalu_term second);
wamalu_term unknown(const char *name, size_t arity);
wamalu_term pair(const char *name, wamalu_term first, wamalu_term second);
void free_terms(void);

/* Each text lasts until free_terms. */
const char *keep_text(const char *text);
const char *text_of(const wamalu_number *value);
const char *formal_term(wamalu_unit *unit);

/* A term's value, or the formal term of its error. */
const char *value_of(wamalu_unit *unit, wamalu_term term);

#endif
