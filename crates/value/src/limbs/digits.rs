//! The digits of every radix.

/// The value of each byte as a digit, or more than any radix. A table, because digits and letters
/// mix too freely for a branch.
pub(super) const DIGIT_VALUES: [u8; 256] = {
    let (mut values, mut byte) = ([u8::MAX; 256], 0);
    while byte < values.len() {
        if let Some(value) = (byte as u8 as char).to_digit(36) {
            values[byte] = value as u8;
        }
        byte += 1;
    }
    values
};
