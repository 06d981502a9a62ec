//! Compares the keywords of numbers and strings.

use std::cmp::Ordering;

use serde_json::Value;

use super::comparison::{Comparison, CountConstraints, NamedConstraint, list_values};
use super::finding::Effect;
use super::sets;
use crate::diagnostic::Code;
use crate::schema::{Bound, Decimal, Inclusion, Merged, ScalarRules, Types, formats};
use crate::util::media_type::covers;
use crate::util::text::code_span;

const ENUM: NamedConstraint = NamedConstraint {
    code: Code::EnumChanged,
    name: "only the values",
    keywords: &["enum", "const"],
};
const MINIMUM: NamedConstraint = NamedConstraint {
    code: Code::MinimumChanged,
    name: "the minimum",
    keywords: &["minimum", "exclusiveMinimum"],
};
const MAXIMUM: NamedConstraint = NamedConstraint {
    code: Code::MaximumChanged,
    name: "the maximum",
    keywords: &["maximum", "exclusiveMaximum"],
};
const MULTIPLE_OF: NamedConstraint = NamedConstraint {
    code: Code::MultipleChanged,
    name: "the step",
    keywords: &["multipleOf"],
};
const LENGTH: CountConstraints = CountConstraints {
    min: NamedConstraint {
        code: Code::MinimumChanged,
        name: "the minimum length",
        keywords: &["minLength"],
    },
    max: NamedConstraint {
        code: Code::MaximumChanged,
        name: "the maximum length",
        keywords: &["maxLength"],
    },
};
const PATTERN: NamedConstraint = NamedConstraint {
    code: Code::PatternChanged,
    name: "the pattern",
    keywords: &["pattern"],
};
const CONTENT_TYPE: NamedConstraint = NamedConstraint {
    code: Code::FormatChanged,
    name: "the content type",
    keywords: &["contentMediaType"],
};
const CONTENT_ENCODING: NamedConstraint = NamedConstraint {
    code: Code::FormatChanged,
    name: "the encoding",
    keywords: &["contentEncoding"],
};
const FORMAT: NamedConstraint = NamedConstraint {
    code: Code::FormatChanged,
    name: "the format",
    keywords: &["format"],
};

/// Pairs of formats in which each value of the first is also one of the second.
const WIDER_FORMATS: [(&str, &str); 8] = [
    ("int32", "int64"),
    ("float", "double"),
    ("uri", "uri-reference"),
    ("uri", "iri"),
    ("uri-reference", "iri-reference"),
    ("iri", "iri-reference"),
    ("email", "idn-email"),
    ("hostname", "idn-hostname"),
];

impl<'a> Comparison<'_, 'a> {
    pub fn compare_scalars(&mut self) {
        // If `from` had a list of values too, each of them would have been tried instead.
        if let Some(values) = self.to.allowed_values() {
            self.report_constraint(Effect::Refuses, ENUM, None, Some(list_values(values)));
            return;
        }

        let has_numbers = self.types & Types::NUMBER != Types::NONE;
        let has_strings = self.types.has(Types::STRING);
        if has_numbers {
            self.compare_bound(MINIMUM, Merged::minimum, Ordering::Greater);
            self.compare_bound(MAXIMUM, Merged::maximum, Ordering::Less);
            self.compare_multiples();
        }
        if has_strings {
            self.compare_counts(LENGTH, self.from.length(), self.to.length());
            self.compare_patterns();
            self.compare_content(CONTENT_TYPE, |rules| rules.content_type);
            self.compare_content(CONTENT_ENCODING, |rules| rules.content_encoding);
        }
        if has_numbers || has_strings {
            self.compare_formats();
        }
    }

    /// Compares the minimum or the maximum. `valid_side` is the side of the bound on which numbers are valid.
    fn compare_bound(
        &mut self,
        constraint: NamedConstraint,
        bound_of: fn(&Merged<'a>) -> Option<Bound>,
        valid_side: Ordering,
    ) {
        let Some(to) = bound_of(&self.to) else {
            return;
        };
        let from = bound_of(&self.from);
        if from.is_some_and(|from| self.is_within_bound(from, to, valid_side)) {
            return;
        }

        let in_from = from.map(describe_bound);
        let in_to = Some(describe_bound(to));
        self.report_constraint(Effect::Refuses, constraint, in_from, in_to);
    }

    /// Whether `to` admits every number in question that `from` admits.
    fn is_within_bound(&self, mut from: Bound, to: Bound, valid_side: Ordering) -> bool {
        if !self.types.has(Types::FRACTION) {
            from = integer_bound(from, valid_side);
        }
        to.admits(from.value, valid_side) || (from.value == to.value && from.exclusive)
    }

    fn compare_multiples(&mut self) {
        let from_steps = multiple_of_values(&self.from);
        let has_only_integers = !self.types.has(Types::FRACTION);

        for step in multiple_of_values(&self.to) {
            let is_kept = from_steps.iter().any(|own| own.is_multiple_of(step))
                || (has_only_integers && Decimal::new(1, 0).is_multiple_of(step));
            if !is_kept {
                let in_from = from_steps.first().map(Decimal::to_string);
                let in_to = Some(step.to_string());
                self.report_constraint(Effect::Refuses, MULTIPLE_OF, in_from, in_to);
            }
        }
    }

    fn compare_patterns(&mut self) {
        let from_patterns = pattern_sources(&self.from);
        for pattern in pattern_sources(&self.to) {
            if from_patterns.contains(&pattern) {
                continue;
            }

            let effect = self.effect_of_pattern(&from_patterns, pattern);
            if effect != Effect::Harmless {
                let in_from = from_patterns.first().map(|source| code_span(source));
                self.report_constraint(effect, PATTERN, in_from, Some(code_span(pattern)));
            }
        }
    }

    /// Decides what a `pattern` of `to` does to the strings of `from`. The pattern surely refuses some only if such a
    /// string is found, or if `from` allows any text.
    fn effect_of_pattern(&self, from_patterns: &[&str], pattern: &str) -> Effect {
        // The empty pattern matches every string.
        let own_patterns = match from_patterns {
            [] => &[""],
            _ => from_patterns,
        };
        let verdicts: Vec<_> = own_patterns
            .iter()
            .map(|own| Inclusion::of(own, pattern))
            .collect();
        if verdicts.contains(&Inclusion::Yes) {
            return Effect::Harmless;
        }

        let allows_any_text = from_patterns.is_empty() && self.from.format().is_none();
        if allows_any_text {
            return Effect::Refuses;
        }

        for verdict in &verdicts {
            if let Inclusion::No(counterexample) = verdict
                && sets::accepts(&self.from, &Value::from(&**counterexample))
            {
                return Effect::Refuses;
            }
        }
        Effect::Unknown
    }

    /// Compares `contentMediaType` or `contentEncoding`.
    fn compare_content(
        &mut self,
        constraint: NamedConstraint,
        value_of: fn(&ScalarRules<'a>) -> Option<&'a str>,
    ) {
        let Some(to) = self.to.scalars().find_map(value_of) else {
            return;
        };
        let from = self.from.scalars().find_map(value_of);

        let effect = match from {
            Some(from) if covers(to, from) => return,
            Some(_) => Effect::Refuses,
            None => Effect::Unknown,
        };
        self.report_constraint(effect, constraint, from.map(code_span), Some(code_span(to)));
    }

    fn compare_formats(&mut self) {
        let from_formats = format_names(&self.from);
        for format in format_names(&self.to) {
            let is_kept = from_formats
                .iter()
                .any(|own| *own == format || WIDER_FORMATS.contains(&(own, format)));
            if is_kept {
                continue;
            }

            // A format that we do not know, or one beside a pattern, may only name what was sent all along.
            let has_pattern = self.from.scalars().any(|rules| rules.pattern.is_some());
            let surely_refuses =
                !from_formats.is_empty() || (formats::is_checked(format) && !has_pattern);
            let effect = Effect::refuses_or_unknown(surely_refuses);
            let in_from = from_formats.first().map(|own| code_span(own));
            self.report_constraint(effect, FORMAT, in_from, Some(code_span(format)));
        }
    }
}

fn multiple_of_values(merged: &Merged) -> Vec<Decimal> {
    merged
        .scalars()
        .filter_map(|rules| rules.multiple_of)
        .collect()
}

fn pattern_sources<'a>(merged: &Merged<'a>) -> Vec<&'a str> {
    merged
        .scalars()
        .filter_map(|rules| rules.pattern.as_ref())
        .map(|pattern| pattern.source.as_str())
        .collect()
}

fn format_names<'a>(merged: &Merged<'a>) -> Vec<&'a str> {
    merged
        .schemas()
        .filter_map(|schema| schema.format)
        .collect()
}

fn describe_bound(bound: Bound) -> String {
    if bound.exclusive {
        format!("{} (exclusive)", bound.value)
    } else {
        bound.value.to_string()
    }
}

/// Returns the inclusive bound that admits the same integers as `bound`: `exclusiveMinimum: 0` gives `minimum: 1`.
fn integer_bound(bound: Bound, valid_side: Ordering) -> Bound {
    let Some(rounded) = bound.value.in_units(0) else {
        return bound;
    };

    let nearby = [
        rounded.saturating_sub(1),
        rounded,
        rounded.saturating_add(1),
    ];
    let mut admitted = nearby
        .into_iter()
        .map(|number| Decimal::new(number, 0))
        .filter(|number| bound.admits(*number, valid_side));
    let outermost = match valid_side {
        Ordering::Greater => admitted.next(),
        _ => admitted.next_back(),
    };

    match outermost {
        Some(value) => Bound {
            value,
            exclusive: false,
        },
        None => bound,
    }
}
