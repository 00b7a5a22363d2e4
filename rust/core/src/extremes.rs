//! The least and the greatest of a scan's values, in one pass.

/// Few enough values that a run seldom holds a new extreme, and enough for vector code.
const RUN: usize = 64;

/// The indices of the first least and the first greatest among the `eligible` values that are not
/// NaN, if there are any.
///
/// # Panics
/// If the lengths differ.
pub fn extremes(values: &[f64], eligible: &[bool]) -> Option<[usize; 2]> {
    assert_eq!(values.len(), eligible.len());
    let first = values.iter().zip(eligible).position(|(value, &ok)| ok && !value.is_nan())?;
    let (mut places, mut least, mut most) = ([first; 2], values[first], values[first]);
    for (run, (values, eligible)) in values.chunks(RUN).zip(eligible.chunks(RUN)).enumerate() {
        let pairs = || values.iter().copied().zip(eligible.iter().copied());
        if !pairs().fold(false, |any, (value, ok)| any | (ok & ((value < least) | (value > most))))
        {
            continue;
        }
        for (index, (value, ok)) in (run * RUN..).zip(pairs()) {
            if ok && value < least {
                (least, places[0]) = (value, index);
            } else if ok && value > most {
                (most, places[1]) = (value, index);
            }
        }
    }
    Some(places)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_of_equals_is_kept_and_what_is_not_eligible_is_passed_over() {
        let (mut values, mut eligible) = (vec![1.0; 300], vec![true; 300]);
        for (index, value) in [(0, f64::NAN), (70, -5.0), (80, 0.0), (200, 0.0)] {
            values[index] = value;
        }
        eligible[70] = false;
        assert_eq!(extremes(&values, &eligible), Some([80, 1]));
        values[299] = f64::INFINITY;
        assert_eq!(extremes(&values, &eligible), Some([80, 299]));
        assert_eq!(extremes(&[f64::NAN, 1.0], &[true, false]), None);
    }
}
