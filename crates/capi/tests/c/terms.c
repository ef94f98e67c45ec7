#include "terms.h"

#include <ctype.h>

long checks;
wamalu_unit *speller;

void fail(const char *file, int line, const char *condition) {
    fprintf(stderr, "%s:%d: not so: %s\n", file, line, condition);
    exit(1);
}

/* A block for each item, so that valgrind sees any read past its end. */
typedef struct block {
    struct block *next;
    uint64_t data[];
} block;

static block *blocks;

/* For text, which is wanted inside callbacks too, and whatever the limits under test. */
static wamalu_unit *spare;

static void *allocate(size_t size) {
    block *b = calloc(1, sizeof *b + size);
    if (!b) abort();
    b->next = blocks;
    blocks = b;
    return b->data;
}

void free_terms(void) {
    while (blocks) {
        block *next = blocks->next;
        free(blocks);
        blocks = next;
    }
    wamalu_unit_free(spare);
    spare = NULL;
}

wamalu_unit *new_unit(const wamalu_host *host) {
    wamalu_unit *unit;
    if (wamalu_unit_new(host, &unit) != WAMALU_OK) abort();
    return unit;
}

static wamalu_unit *spare_unit(void) {
    if (speller) return speller;
    if (!spare && wamalu_accept_rationals(spare = new_unit(NULL)) != WAMALU_OK) abort();
    return spare;
}

static void keep_limbs(wamalu_limbs *big) {
    size_t size = (size_t)labs(big->size) * sizeof(uint64_t);
    big->limbs = memcpy(allocate(size), big->limbs, size);
}

static void set_number(node *n, const wamalu_number *value) {
    n->shape = WAMALU_VIEW_NUMBER;
    n->view.number = *value;
    if (value->form == WAMALU_BIG_INTEGER || value->form == WAMALU_BIG_DECIMAL)
        keep_limbs(&n->view.number.as.big);
    if (value->form == WAMALU_BIG_RATIONAL) {
        keep_limbs(&n->view.number.as.big_rational.numerator);
        keep_limbs(&n->view.number.as.big_rational.denominator);
    }
}

wamalu_term of_shape(wamalu_shape shape) {
    node *n = allocate(sizeof *n);
    n->shape = shape;
    return (wamalu_term)n;
}

wamalu_term variable(uint32_t home) {
    wamalu_term term = of_shape(WAMALU_VIEW_UNBOUND);
    NODE(term)->home = home;
    return term;
}

wamalu_term number(const wamalu_number *value) {
    wamalu_term term = of_shape(WAMALU_VIEW_NUMBER);
    set_number(NODE(term), value);
    return term;
}

wamalu_term integer(int64_t value) {
    return number(&(wamalu_number){.form = WAMALU_INTEGER, .as.integer = value});
}

wamalu_term literal(const char *text) {
    wamalu_number value;
    if (wamalu_parse_number(spare_unit(), text, strlen(text), &value))
        fail(__FILE__, __LINE__, text);
    return number(&value);
}

wamalu_term operation(wamalu_evaluable evaluable, wamalu_term first, wamalu_term second) {
    wamalu_term term = of_shape(WAMALU_VIEW_EVALUABLE);
    NODE(term)->view.evaluable = evaluable;
    NODE(term)->arguments[0] = first;
    NODE(term)->arguments[1] = second;
    return term;
}

wamalu_term unknown(const char *name, size_t arity) {
    wamalu_term term = of_shape(WAMALU_VIEW_UNKNOWN);
    NODE(term)->view.name = keep_text(name);
    NODE(term)->view.name_length = strlen(name);
    NODE(term)->view.arity = arity;
    return term;
}

wamalu_term pair(const char *name, wamalu_term first, wamalu_term second) {
    wamalu_term term = unknown(name, 2);
    NODE(term)->arguments[0] = first;
    NODE(term)->arguments[1] = second;
    return term;
}

const char *keep_text(const char *text) { return strcpy(allocate(strlen(text) + 1), text); }

const char *text_of(const wamalu_number *value) {
    const char *text;
    if (wamalu_format_number(spare_unit(), value, &text) != WAMALU_OK) abort();
    return keep_text(text);
}

static const char *join(const char *first, const char *second, const char *third) {
    char *text = allocate(strlen(first) + strlen(second) + strlen(third) + 1);
    return strcat(strcat(strcpy(text, first), second), third);
}

static const char *culprit_of(const wamalu_error *error) {
    char arity[32];
    int is_plain;
    switch (error->culprit) {
    case WAMALU_CULPRIT_NUMBER: return text_of(&error->number);
    case WAMALU_CULPRIT_ATOM: return error->name;
    case WAMALU_CULPRIT_FLAG_VALUE: return join(error->name, "+", error->value);
    case WAMALU_CULPRIT_FUNCTOR:
        sprintf(arity, "%zu", error->arity);
        is_plain = !strchr(error->name, ' ') && !isupper((unsigned char)*error->name);
        return join(is_plain ? error->name : join("'", error->name, "'"), "/", arity);
    default: return "_";
    }
}

const char *formal_term(wamalu_unit *unit) {
    const wamalu_error *error = wamalu_last_error(unit);
    const char *text = keep_text(error->functor), *separator = "(";
    for (size_t i = 0; i < error->detail_count; i++, separator = ",")
        text = join(text, separator, error->details[i]);
    if (error->culprit != WAMALU_CULPRIT_NONE) text = join(text, separator, culprit_of(error));
    return strchr(text, '(') ? join(text, ")", "") : text;
}

const char *value_of(wamalu_unit *unit, wamalu_term term) {
    wamalu_number value;
    return wamalu_evaluate(unit, NULL, term, &value) ? formal_term(unit) : text_of(&value);
}

static wamalu_shape view(void *context, wamalu_term term, wamalu_view *out) {
    (void)context;
    *out = NODE(term)->view;
    return NODE(term)->shape;
}

static wamalu_term argument(void *context, wamalu_term term, size_t index) {
    (void)context;
    return NODE(term)->arguments[index];
}

static wamalu_status unify(void *context, wamalu_term *term, const wamalu_number *value) {
    node *n = NODE(*term);
    (void)context;
    if (n->shape == WAMALU_VIEW_UNBOUND) {
        set_number(n, value);
        return WAMALU_OK;
    }
    if (n->shape != WAMALU_VIEW_NUMBER) return WAMALU_FALSE;
    return strcmp(text_of(&n->view.number), text_of(value)) ? WAMALU_FALSE : WAMALU_OK;
}

static uint32_t register_of(void *context, wamalu_term term) {
    (void)context;
    return NODE(term)->home;
}

static int is_same(void *context, wamalu_term left, wamalu_term right) {
    (void)context;
    return left == right;
}

const wamalu_host plain_host = {.size = sizeof(wamalu_host), .view = view, .argument = argument,
                                .unify = unify, .register_of = register_of, .is_same = is_same};
