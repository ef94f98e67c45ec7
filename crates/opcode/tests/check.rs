//! What the check lets through, and why it refuses the rest.

use wamalu_opcode::Instruction::*;
use wamalu_opcode::Purpose::{Expression, Goals};
use wamalu_opcode::{
    Assembly, BuiltIn, Class, ConstantIndex, ErrorIndex, Instruction, Label, Local, Malformed,
    Operation, Procedure, ProcedureIndex, Purpose, Register,
};

const ONE: Instruction = Constant(ConstantIndex(0));
const ADD: Instruction = Apply(Operation::BuiltIn(BuiltIn::Add));
const FIRST: Instruction = Recall(Local(0));
const FAIL: Instruction = Jump(Label::FAIL);
const ITSELF: ProcedureIndex = ProcedureIndex(0);

fn check(
    purpose: Purpose,
    instructions: &[Instruction],
    procedures: &[Procedure],
) -> Option<Malformed> {
    let (instructions, procedures) = (instructions.into(), procedures.into());
    let assembly = Assembly::<_, (), _> {
        tables: [()].into(),
        instructions,
        constants: [1].into(),
        errors: [].into(),
        procedures,
    };
    assembly.check(purpose).err()
}

fn procedure(start: u32) -> Procedure {
    Procedure { name: "p".into(), start: Label(start), inputs: 1, locals: 1, results: 1 }
}

/// The body starts at 3, after a main part that calls it.
fn check_body(body: &[Instruction]) -> Option<Malformed> {
    check(Goals, &[&[ONE, Call(ITSELF, Label::FAIL), Return(0)], body].concat(), &[procedure(3)])
}

#[test]
fn well_formed_code_is_accepted() {
    assert_eq!(check(Expression, &[ONE, Load(Register(7)), ADD], &[]), None);
    assert_eq!(check(Goals, &[ONE, Unify(Register(0)), FIRST, ONE, Match(Label::FAIL)], &[]), None);
    assert_eq!(check(Goals, &[ONE, FAIL], &[]), None);
    assert_eq!(check(Goals, &[], &[]), None);
    assert_eq!(
        check_body(&[FIRST, ONE, Match(Label(8)), ONE, Return(1), ONE, Execute(ITSELF)]),
        None
    );
}

#[test]
fn malformed_straight_code_is_refused_with_its_cause() {
    let cases: [(_, &[_], _); 9] = [
        (Expression, &[ONE, ADD], Malformed::MissingOperand { at: 1 }),
        (Expression, &[Constant(ConstantIndex(1))], Malformed::Dangling { at: 0 }),
        (Goals, &[FIRST], Malformed::Dangling { at: 0 }),
        (Goals, &[Raise(ErrorIndex(0))], Malformed::Dangling { at: 0 }),
        (Goals, &[Call(ITSELF, Label::FAIL)], Malformed::Dangling { at: 0 }),
        (Expression, &[ONE, ONE, Match(Label::FAIL), ONE], Malformed::Misplaced { at: 2 }),
        (Goals, &[Jump(Label(1)), ONE], Malformed::BadJump { at: 0 }),
        (Goals, &[FAIL, ONE], Malformed::Unreachable { at: 1 }),
        (Expression, &[], Malformed::Unbalanced { depth: 0 }),
    ];
    for (purpose, instructions, cause) in cases {
        assert_eq!(check(purpose, instructions, &[]), Some(cause));
    }
}

#[test]
fn a_bad_jump_is_refused() {
    for to in [0, 2, 5, 1000] {
        assert_eq!(check_body(&[Jump(Label(to)), FAIL]), Some(Malformed::BadJump { at: 3 }));
    }
    assert_eq!(check_body(&[ONE, Jump(Label(5)), FAIL]), Some(Malformed::BadJump { at: 4 }));
    let onto_an_operand = [ONE, ONE, Match(Label(7)), ONE, Return(1)];
    assert_eq!(check_body(&onto_an_operand), Some(Malformed::BadJump { at: 7 }));
}

#[test]
fn a_jump_may_go_backward_but_not_onto_an_operand() {
    assert_eq!(check_body(&[FIRST, Check(Class::Float, Label(3)), FAIL]), None);
    assert_eq!(check_body(&[Jump(Label(5)), FAIL, Jump(Label(4))]), None);
    let onto_an_operand = [ONE, Store(Local(0)), Jump(Label(4))];
    assert_eq!(check_body(&onto_an_operand), Some(Malformed::BadJump { at: 4 }));
}

#[test]
fn a_bad_choice_point_is_refused() {
    const AGAIN: Instruction = Redo(ITSELF, Label::FAIL);
    assert_eq!(check_body(&[ONE, Yield(1), Mark, Cut, AGAIN, Return(1)]), None);
    let cases: [(&[_], _); 11] = [
        (&[Yield(1), FAIL], Malformed::MissingOperand { at: 3 }),
        (&[Yield(0), FAIL], Malformed::Misplaced { at: 3 }),
        (&[ONE, ONE, Yield(1), FAIL], Malformed::BadChoicePoint { at: 5 }),
        (&[ONE, ONE, Try(ITSELF), FAIL], Malformed::BadChoicePoint { at: 5 }),
        (&[ONE, Try(ITSELF)], Malformed::Unfinished { at: 4 }),
        (&[ONE, Yield(1)], Malformed::Unfinished { at: 4 }),
        (&[ONE, AGAIN, FAIL], Malformed::BadChoicePoint { at: 4 }),
        (&[Redo(ProcedureIndex(1), Label::FAIL), FAIL], Malformed::Dangling { at: 3 }),
        (&[Redo(ITSELF, Label(0)), FAIL], Malformed::BadJump { at: 3 }),
        (&[Cut, FAIL], Malformed::MissingOperand { at: 3 }),
        (&[ONE, Blame(ErrorIndex(0))], Malformed::Dangling { at: 4 }),
    ];
    for (body, cause) in cases {
        assert_eq!(check_body(body), Some(cause));
    }
    for stray in [Yield(0), AGAIN, Mark, Cut, Check(Class::Integer, Label::FAIL)] {
        let refusal = check(Goals, &[ONE, stray, Return(0), FAIL], &[procedure(3)]);
        assert_eq!(refusal, Some(Malformed::Misplaced { at: 1 }));
    }
}

#[test]
fn a_malformed_procedure_is_refused_with_its_cause() {
    let cases: [(&[_], _); 6] = [
        (&[Return(1)], Malformed::MissingOperand { at: 3 }),
        (&[Return(0)], Malformed::Misplaced { at: 3 }),
        (&[Load(Register(0)), Return(1)], Malformed::Misplaced { at: 3 }),
        (&[ONE, Store(Local(1)), FAIL], Malformed::Dangling { at: 4 }),
        (&[ONE], Malformed::Unfinished { at: 3 }),
        (&[], Malformed::BadProcedure { index: 0 }),
    ];
    for (body, cause) in cases {
        assert_eq!(check_body(body), Some(cause));
    }
    assert!(check(Goals, &[FAIL; 3], &[procedure(2), procedure(1)]).is_some());
    assert!(check(Goals, &[FAIL; 3], &[procedure(9)]).is_some());
}

#[test]
fn an_instruction_is_one_word() {
    assert_eq!(size_of::<Instruction>(), 8);
}
