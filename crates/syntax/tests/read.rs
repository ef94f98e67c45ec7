//! The reader, seen through the canonical form of what it reads.

use std::time::{Duration, Instant};

use wamalu_syntax::{Clauses, NodeId, Operators, Term, Tree, tokens};
use wamalu_value::{Flags, Limits};

fn canonical(tree: &Tree, node: NodeId) -> String {
    match tree.term(node) {
        Term::Number(number) => number.to_string(),
        Term::Variable(index) => format!("_{index}"),
        Term::Compound(name, []) => name.to_owned(),
        Term::Compound(name, arguments) => {
            let arguments: Vec<_> = arguments.iter().map(|&node| canonical(tree, node)).collect();
            format!("{name}({})", arguments.join(" "))
        }
        other => panic!("unexpected {other:?}"),
    }
}

fn read(text: &str) -> String {
    read_with(text, &Operators::DEFAULT)
}

fn read_with(text: &str, operators: &Operators) -> String {
    match Tree::parse_with_operators(text, operators, &Flags::DEFAULT, &Limits::DEFAULT) {
        Ok(tree) => canonical(&tree, tree.root()),
        Err(error) => format!("{error} at {}", error.span().start),
    }
}

#[test]
fn operators_have_their_priorities() {
    for (text, term) in [
        ("1 - 2 - 3 * 4", "-(-(1 2) *(3 4))"),
        ("2 ^ 3 ^ 4", "^(2 ^(3 4))"),
        ("-2 ^ 2", "^(-2 2)"),
        ("- 2 ^ 2", "-(^(2 2))"),
        ("- 2 * 3", "*(-(2) 3)"),
        ("-(2) ^ 2", "^(-(2) 2)"),
        ("5 -2", "-(5 2)"),
        ("5 - -2", "-(5 -2)"),
        ("2 ** -X + 1", "+(**(2 -(_0)) 1)"),
        ("7 mod(2 + 1)", "mod(7 +(2 1))"),
        ("1 xor 2 + 3", "+(xor(1 2) 3)"),
        ("?- X is _ + _, X > 0.", ",(is(_0 +(_1 _2)) >(_0 0))"),
        ("a :- b ; \\+ c -> !", ":-(a ;(b ->(\\+(c) !)))"),
    ] {
        assert_eq!(read(text), term, "{text}");
    }
}

#[test]
fn a_dialect_has_its_own_operators() {
    for (text, term) in [
        ("2 + 1 xor 3", "+(2 xor(1 3))"),
        (":- dynamic m:f/1, g/2", ":-(dynamic(,(:(m /(f 1)) /(g 2))))"),
        ("a | b, [c | d]", "|(a ,(b .(c d)))"),
        ("table = as, X = table", ",(=(table as) =(_0 table))"),
    ] {
        let tree = Tree::parse_with(text, &Flags::SWI, &Limits::DEFAULT).unwrap();
        assert_eq!(canonical(&tree, tree.root()), term);
    }
}

#[test]
fn operators_can_be_defined_and_taken_away() {
    let mut operators = Operators::DEFAULT;
    for (priority, specifier, name) in [
        (100, "yf", "!"),
        (150, "xf", "squared"),
        (450, "xfx", ".."),
        (600, "xfy", "-"),
        (0, "yfx", "mod"),
    ] {
        assert!(operators.define(priority, specifier, name));
    }
    for (priority, specifier, name) in [(1201, "xfx", "a"), (200, "yfy", "a"), (200, "xfy", ",")] {
        assert!(!operators.define(priority, specifier, name));
    }
    for (text, term) in [
        ("- X ! ! squared + 1", "+(-(squared(!(!(_0)))) 1)"),
        ("3 squared squared", "syntax_error(operator_clash) at 10"),
        ("1 - 2 - 3 + 4..5", "-(1 -(2 +(3 ..(4 5))))"),
        ("a, !, b", ",(a ,(! b))"),
        ("7 mod 2", "syntax_error(operator_expected) at 2"),
    ] {
        assert_eq!(read_with(text, &operators), term, "{text}");
    }
}

#[test]
fn brackets_atoms_and_comments_are_read() {
    for (text, term) in [
        ("[mod/2, is/2]", ".(/(mod 2) .(/(is 2) []))"),
        ("f(a, (b, c), +)", "f(a ,(b c) +)"),
        ("[1, 2 | T]", ".(1 .(2 _0))"),
        ("16'FF + -2'101 + 36'Z", "+(+(255 -5) 35)"),
        ("36'zzzzzzzzzzzzzzzzzzzzzzzzzz", "29098125988731506183153025616435306561535"),
        (r#"f("a""\n", `b`, "")"#, "f(.(97 .(34 .(10 []))) .(98 []) [])"),
        ("{a, { }}", "{}(,(a {}))"),
        ("[[ ], a]", ".([] .(a []))"),
        ("'it''s\\x41\\'(1)", "it'sA(1)"),
        ("0'\\n + 0''' + 0'%", "+(+(10 39) 37)"),
        ("\u{feff}1 /* one */\u{a0}+\t2 % two", "+(1 2)"),
    ] {
        assert_eq!(read(text), term, "{text}");
    }
}

#[test]
fn errors_point_at_their_cause() {
    for (text, error) in [
        ("", "syntax_error(unexpected_end) at 0"),
        ("1 + ", "syntax_error(unexpected_end) at 3"),
        ("1 + (2", "syntax_error(unexpected_end) at 4"),
        ("1 + 2)", "syntax_error(unbalanced_bracket) at 5"),
        ("[1)", "syntax_error(unbalanced_bracket) at 2"),
        ("1 + * 2", "syntax_error(operand_expected) at 4"),
        ("1 2", "syntax_error(operator_expected) at 2"),
        ("1 < 2 < 3", "syntax_error(operator_clash) at 6"),
        ("2 ** 3 ** 4", "syntax_error(operator_clash) at 7"),
        ("1. 2", "syntax_error(end_of_goal_expected) at 3"),
        ("0x", "syntax_error(illegal_number) at 0"),
        ("1.0e999", "syntax_error(illegal_number) at 0"),
        ("'a", "syntax_error(unclosed_quote) at 0"),
        ("\"a", "syntax_error(unclosed_quote) at 0"),
        ("37'1'", "syntax_error(operator_expected) at 2"),
        ("{1)", "syntax_error(unbalanced_bracket) at 2"),
        ("1 /* a", "syntax_error(unclosed_comment) at 2"),
        ("0d1E+9999999999", "representation_error(decimal_scale) at 0"),
    ] {
        assert_eq!(read(text), error, "{text}");
    }
}

#[test]
fn clauses_are_read_until_the_first_error() {
    let read = |text| -> Vec<_> {
        let show = |tree: Tree| canonical(&tree, tree.root());
        Clauses::new(text, &Limits::DEFAULT)
            .map(|clause| clause.map_or_else(|e| e.to_string(), show))
            .collect()
    };
    assert_eq!(read("p(X). % one\nq(Y, X).\n"), ["p(_0)", "q(_0 _1)"]);
    assert_eq!(read("p. q"), ["p", "syntax_error(unexpected_end)"]);
    assert_eq!(read("p q. r."), ["syntax_error(operator_expected)"]);
}

#[test]
fn faulty_text_has_tokens_too() {
    for (text, expected) in [
        ("f(0'., 16'FF) % a. b\n:- 'it''s'.", "f|(|0'.|,|16'FF|)|:-|'it''s'|."),
        ("'a\\z. b' \"two\nlines. \" ×", "'a\\z. b'|\"two\nlines. \"|×"),
        ("it's.\n1.0e999. 0x.", "it|'|s|.|1.0e999|.|0x|."),
        ("a /* b */ c /* d. e", "a|c|/* d. e"),
    ] {
        assert!(tokens(text).all(|(start, token)| text[start..].starts_with(token)));
        assert_eq!(tokens(text).map(|it| it.1).collect::<Vec<_>>().join("|"), expected);
    }
}

#[test]
fn an_unclosed_quote_full_of_escaped_quotes_takes_linear_time() {
    let start = Instant::now();
    for quotes in ["'", "\"", "`", "'\"`"] {
        let escaped: String = quotes.chars().flat_map(|quote| ['\\', quote]).collect();
        let text = escaped.repeat(50_000);
        assert_eq!(tokens(&text).count(), text.len(), "{quotes}");
    }
    assert!(start.elapsed() < Duration::from_secs(20));
}

#[test]
fn an_unclosed_quote_changes_no_later_token() {
    const MARKS: [char; 5] = ['\'', '"', '\\', 'a', '\n'];
    for number in 0..MARKS.len().pow(7) {
        let mark = |place| MARKS[number / MARKS.len().pow(place) % MARKS.len()];
        let text: String = (0..7).map(mark).collect();
        for (start, token) in tokens(&text) {
            assert_eq!(tokens(&text[start..]).next(), Some((0, token)), "{text:?}");
        }
    }
}

#[test]
fn an_atom_that_would_open_a_comment_is_quoted() {
    assert_eq!(
        ["/*", "/**/", "*/"].map(|it| wamalu_value::text::quote(it).to_string()),
        ["'/*'", "'/**/'", "*/"]
    );
}

#[test]
fn advice_is_given_only_where_it_makes_the_text_read() {
    let in_a_goal = |text| Tree::parse(text, &Limits::DEFAULT).unwrap_err();
    let in_a_file = |text| Clauses::new(text, &Limits::DEFAULT).find_map(Result::err).unwrap();
    assert!(in_a_goal("1 <= 2, 3 ≥ 4").explanation().ends_with("write `=<`"));
    assert!(in_a_file("p. q :- 1 <= 2. r(").explanation().ends_with("write `=<`"));
    assert_eq!(in_a_goal("1 <= 2 <= 3").explanation(), "`<=` is not an operator");
    assert_eq!(in_a_file("p. q :- 1 <= .").explanation(), "`<=` is not an operator");
}

#[test]
fn only_a_lone_comma_between_numbers_is_taken_for_a_decimal_one() {
    for (text, is_decimal) in [("X is 1,5", true), ("X is 1, 5", false), ("1,000,000", false)] {
        let tree = Tree::parse(text, &Limits::DEFAULT).unwrap();
        let error = wamalu_syntax::misplaced_goal(&tree, tree.root());
        assert_eq!(error.explanation().contains("1.5, not 1,5"), is_decimal, "{text}");
    }
}
