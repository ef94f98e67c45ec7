/* Answers goals by every way in, and prints each answer as: case, tab, route, tab, line.
 *
 * Each line of input is a command and its operand. A goal comes in postfix order.
 *   unit                                   start a unit
 *   iso, dialect NAME, flag NAME=VALUE, bits N   set it up
 *   set NAME=VALUE, get NAME               answer a flag goal
 *   name NAME                              the goal's next variable
 *   number TEXT, variable INDEX, compound ARITY NAME, goal NAME
 *   answer                                 answer the goals, or else the expression */
#include "terms.h"

enum { ROOM = 256 };

static wamalu_unit *unit;
static long case_index;

static struct {
    wamalu_term stack[ROOM];
    wamalu_goal goals[ROOM];
    const char *names[ROOM];
    wamalu_term registers[ROOM]; /* the variables, and then the literals */
    size_t depth, goal_count, variable_count, register_count;
} query;

static void begin_line(const char *route) { printf("%ld\t%s\t", case_index, route); }

static void print_status(wamalu_status status) {
    if (status < 0)
        printf("error: %s\n", formal_term(unit));
    else
        puts(status == WAMALU_OK ? "true" : "false");
}

/* Prints an answer, and undoes its bindings. */
static void report(const char *route, wamalu_status status, const wamalu_number *value) {
    const char *separator = "";
    begin_line(route);
    for (size_t i = 0; i < query.variable_count; i++) {
        node *n = NODE(query.registers[i]);
        if (status == WAMALU_OK && n->shape == WAMALU_VIEW_NUMBER && *query.names[i] != '_') {
            printf("%s%s = %s", separator, query.names[i], text_of(&n->view.number));
            separator = ", ";
        }
        n->shape = WAMALU_VIEW_UNBOUND;
    }
    if (*separator)
        puts("");
    else if (status == WAMALU_OK && !query.goal_count)
        puts(text_of(value));
    else
        print_status(status);
}

/* Evaluates as an engine would that walks its terms itself. */
static wamalu_status apply_each(wamalu_term term, wamalu_number *value) {
    const node *n = NODE(term);
    wamalu_number operands[3];
    wamalu_status status;
    const char *order;
    size_t count = 0;
    if (n->shape == WAMALU_VIEW_NUMBER)
        return wamalu_apply(unit, WAMALU_OP_PLUS, &n->view.number, 1, value);
    /* No operation can raise the error of an unbound variable or an unknown functor. */
    if (n->shape != WAMALU_VIEW_EVALUABLE) return wamalu_evaluate(unit, NULL, term, value);
    if (n->view.evaluable == WAMALU_OP_ROUNDTOWARD) return wamalu_evaluate(unit, NULL, term, value);
    OK(wamalu_get_flag(unit, "evaluation_order", &order));
    while (count < COUNT(operands) && n->arguments[count]) count++;
    for (size_t done = 0; done < count; done++) {
        size_t i = strcmp(order, "right_to_left") ? done : count - 1 - done;
        if ((status = apply_each(n->arguments[i], value))) return status;
        operands[i] = NODE(number(value))->view.number;
    }
    return wamalu_apply(unit, n->view.evaluable, operands, count, value);
}

static wamalu_status solve_by_operations(wamalu_goal *goal) {
    wamalu_number left, right;
    wamalu_status status;
    if (goal->relation == WAMALU_IS) {
        status = apply_each(goal->right, &right);
        return status ? status : plain_host.unify(NULL, &goal->left, &right);
    }
    if ((status = apply_each(goal->left, &left))) return status;
    left = NODE(number(&left))->view.number;
    if ((status = apply_each(goal->right, &right))) return status;
    return wamalu_compare(unit, goal->relation, &left, &right);
}

static void set_literals(wamalu_shape shape) {
    for (size_t i = query.variable_count; i < query.register_count; i++)
        NODE(query.registers[i])->shape = shape;
}

/* Literals that the compiler sees as OTHER become run-time inputs, and cannot be folded. */
static void compile_and_run(const char *route, wamalu_shape literals) {
    wamalu_program *program;
    wamalu_number value;
    wamalu_status status;
    set_literals(literals);
    OK(query.goal_count ? wamalu_compile(unit, NULL, query.goals, query.goal_count, &program)
                        : wamalu_compile_expression(unit, NULL, query.stack[0], &program));
    set_literals(WAMALU_VIEW_NUMBER);
    if (query.goal_count)
        status = wamalu_run(unit, NULL, program, query.registers, query.register_count);
    else
        status = wamalu_run_expression(unit, NULL, program, query.registers, query.register_count,
                                       &value);
    report(route, status, &value);
    wamalu_program_free(program);
}

static void answer(void) {
    wamalu_number value;
    wamalu_status status = query.goal_count ? WAMALU_OK : apply_each(query.stack[0], &value);
    for (size_t i = 0; i < query.goal_count && status == WAMALU_OK; i++)
        status = solve_by_operations(&query.goals[i]);
    report("operations", status, &value);

    status = query.goal_count ? wamalu_solve(unit, NULL, query.goals, query.goal_count)
                              : wamalu_evaluate(unit, NULL, query.stack[0], &value);
    report("term", status, &value);
    compile_and_run("compiled", WAMALU_VIEW_NUMBER);
    compile_and_run("registers", WAMALU_VIEW_OTHER);
    memset(&query, 0, sizeof query);
}

static wamalu_term add_register(wamalu_term term) {
    CHECK(query.register_count < ROOM);
    NODE(term)->home = (uint32_t)query.register_count;
    return query.registers[query.register_count++] = term;
}

static void add_variable(const char *name) {
    add_register(variable(0));
    query.names[query.variable_count++] = keep_text(name);
}

static void push(wamalu_term term) {
    CHECK(query.depth < ROOM);
    query.stack[query.depth++] = term;
}

static void push_compound(const char *name, size_t arity) {
    const wamalu_term *arguments = &query.stack[query.depth -= arity];
    wamalu_evaluable code;
    int is_known = wamalu_find_evaluable(unit, name, arity, &code) == WAMALU_OK;
    wamalu_term term = is_known ? operation(code, 0, 0) : unknown(name, arity);
    for (size_t i = 0; i < arity && i < COUNT(NODE(term)->arguments); i++)
        NODE(term)->arguments[i] = arguments[i];
    push(term);
}

static void add_goal(const char *name) {
    static const char *const names[] = {
        [WAMALU_IS] = "is", [WAMALU_EQUAL] = "=:=", [WAMALU_NOT_EQUAL] = "=\\=",
        [WAMALU_LESS] = "<", [WAMALU_GREATER] = ">", [WAMALU_LESS_OR_EQUAL] = "=<",
        [WAMALU_GREATER_OR_EQUAL] = ">="};
    wamalu_relation relation = WAMALU_IS;
    while (strcmp(names[relation], name)) CHECK((size_t)++relation < COUNT(names));
    CHECK(query.depth == 2 && query.goal_count < ROOM);
    query.goals[query.goal_count++] = (wamalu_goal){relation, query.stack[0], query.stack[1]};
    query.depth = 0;
}

/* Ends the text at the separator, and gives what follows. */
static char *cut(char *text, char separator) {
    char *end = strchr(text, separator);
    if (!end) return text + strlen(text);
    *end = '\0';
    return end + 1;
}

static void answer_flag_goal(const char *name, const char *new_value) {
    const char *value = "true";
    wamalu_status status =
        *new_value ? wamalu_set_flag(unit, name, new_value) : wamalu_get_flag(unit, name, &value);
    begin_line("flags");
    if (status == WAMALU_OK)
        puts(value);
    else
        print_status(status);
}

static void start_unit(void) {
    wamalu_unit_free(unit);
    wamalu_unit_free(speller);
    OK(wamalu_accept_rationals(unit = new_unit(&plain_host)));
    OK(wamalu_accept_rationals(speller = new_unit(NULL)));
}

static void set_dialect(const char *name) {
    OK(wamalu_set_dialect(unit, name));
    OK(wamalu_set_dialect(speller, name));
}

static void set_flag(const char *name, const char *value) {
    OK(wamalu_set_flag(unit, name, value));
    OK(wamalu_set_flag(speller, name, value));
}

int main(void) {
    static char command[1 << 16];
    while (fgets(command, sizeof command, stdin)) {
        char *operand;
        cut(command, '\n');
        operand = cut(command, ' ');
#define IS(name) (strcmp(command, name) == 0)
        if (IS("unit")) start_unit();
        else if (IS("dialect")) set_dialect(operand);
        else if (IS("iso")) OK(wamalu_reset_flags(unit, WAMALU_PRESET_ISO));
        else if (IS("flag")) set_flag(operand, cut(operand, '='));
        else if (IS("bits")) OK(wamalu_set_limit(unit, WAMALU_MAX_BITS, (uint64_t)atoll(operand)));
        else if (IS("set") || IS("get")) answer_flag_goal(operand, cut(operand, '=')), case_index++;
        else if (IS("name")) add_variable(operand);
        else if (IS("number")) push(add_register(literal(operand)));
        else if (IS("variable")) push(query.registers[atoi(operand)]);
        else if (IS("compound")) push_compound(cut(operand, ' '), (size_t)atoi(operand));
        else if (IS("goal")) add_goal(operand);
        else if (IS("answer")) answer(), free_terms(), case_index++;
        else fail(__FILE__, __LINE__, command);
    }
    free_terms();
    wamalu_unit_free(speller);
    return wamalu_unit_free(unit);
}
