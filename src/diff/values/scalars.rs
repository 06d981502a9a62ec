//! The keywords of numbers and strings.

use std::cmp::Ordering;

use serde_json::Value;

use super::Effect;
use super::sets;
use super::step::{Rule, Step, listed};
use crate::diagnostic::Code;
use crate::schema::{Bound, Decimal, Inclusion, Merged, ScalarRules, Types, formats};
use crate::util::text::code;

const MINIMUM: Rule = Rule::new(
    Code::MinimumChanged,
    "the minimum",
    &["minimum", "exclusiveMinimum"],
);
const MAXIMUM: Rule = Rule::new(
    Code::MaximumChanged,
    "the maximum",
    &["maximum", "exclusiveMaximum"],
);
const LENGTH: [Rule; 2] = [
    Rule::new(Code::MinimumChanged, "the minimum length", &["minLength"]),
    Rule::new(Code::MaximumChanged, "the maximum length", &["maxLength"]),
];
/// Each value of the first format is one of the second.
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

impl<'a> Step<'_, 'a> {
    pub fn scalars(&mut self) {
        if let Some(values) = self.to.allowed_values() {
            let rule = Rule::new(Code::EnumChanged, "only the values", &["enum", "const"]);
            return self.differs(Effect::Refuses, rule, None, Some(listed(values)));
        }
        if self.types & Types::NUMBER != Types::NONE {
            self.bound(MINIMUM, Merged::minimum, Ordering::Greater);
            self.bound(MAXIMUM, Merged::maximum, Ordering::Less);
            self.multiples();
        }
        if self.types.has(Types::STRING) {
            self.extent(LENGTH, self.from.length(), self.to.length());
            self.patterns();
            self.content("the content type", &["contentMediaType"], |rules| {
                rules.content_type
            });
            self.content("the encoding", &["contentEncoding"], |rules| {
                rules.content_encoding
            });
        }
        if self.types & (Types::STRING | Types::NUMBER) != Types::NONE {
            self.formats();
        }
    }

    /// `inside` is the side of the bound on which numbers are valid.
    fn bound(&mut self, rule: Rule, of: fn(&Merged<'a>) -> Option<Bound>, inside: Ordering) {
        let (from, Some(to)) = (of(&self.from), of(&self.to)) else {
            return;
        };
        let is_kept = |from: Bound| {
            let from = if self.types.has(Types::FRACTION) {
                from
            } else {
                last_whole_number(from, inside)
            };
            to.admits(from.value, inside) || (from.value == to.value && from.exclusive)
        };
        if !from.is_some_and(is_kept) {
            let text = |bound: Bound| {
                format!(
                    "{}{}",
                    bound.value,
                    if bound.exclusive { " (exclusive)" } else { "" }
                )
            };
            self.differs(Effect::Refuses, rule, from.map(text), Some(text(to)));
        }
    }

    fn multiples(&mut self) {
        let steps = |merged: &Merged| {
            merged
                .scalars()
                .filter_map(|rules| rules.multiple_of)
                .collect::<Vec<_>>()
        };
        let (from, of_whole_numbers) = (
            steps(&self.from),
            (!self.types.has(Types::FRACTION)).then(|| Decimal::new(1, 0)),
        );
        for step in steps(&self.to) {
            if !from
                .iter()
                .chain(&of_whole_numbers)
                .any(|own| own.is_multiple_of(step))
            {
                let rule = Rule::new(Code::MultipleChanged, "the step", &["multipleOf"]);
                self.differs(
                    Effect::Refuses,
                    rule,
                    from.first().map(Decimal::to_string),
                    Some(step.to_string()),
                );
            }
        }
    }

    fn patterns(&mut self) {
        let sources = |merged: &Merged<'a>| {
            Vec::from_iter(
                merged
                    .scalars()
                    .filter_map(|rules| Some(&*rules.pattern.as_ref()?.source)),
            )
        };
        let from = sources(&self.from);
        for pattern in sources(&self.to)
            .into_iter()
            .filter(|pattern| !from.contains(pattern))
        {
            if let Some(effect) = self.effect_of_pattern(&from, pattern) {
                let rule = Rule::new(Code::PatternChanged, "the pattern", &["pattern"]);
                self.differs(
                    effect,
                    rule,
                    from.first().map(|source| code(source)),
                    Some(code(pattern)),
                );
            }
        }
    }

    /// It surely refuses something only if a string is found that it refuses, or if any text would do before.
    fn effect_of_pattern(&self, from: &[&str], pattern: &str) -> Option<Effect> {
        let verdicts: Vec<_> = from
            .iter()
            .chain(from.is_empty().then_some(&""))
            .map(|own| Inclusion::of(own, pattern))
            .collect();
        let is_a_witness = |verdict: &Inclusion| matches!(verdict, Inclusion::No(text) if sets::accepts(&self.from, &Value::from(&**text)));
        let was_any_text = from.is_empty() && self.from.format().is_none();
        let refuses = was_any_text || verdicts.iter().any(is_a_witness);
        (!verdicts.contains(&Inclusion::Yes)).then_some(if refuses {
            Effect::Refuses
        } else {
            Effect::Unknown
        })
    }

    fn content(
        &mut self,
        words: &'static str,
        keywords: &'static [&'static str],
        of: fn(&ScalarRules<'a>) -> Option<&'a str>,
    ) {
        let [from, to] = [&self.from, &self.to].map(|side| side.scalars().find_map(of));
        if to.is_some_and(|to| !from.is_some_and(|from| crate::util::media_type::covers(to, from)))
        {
            let effect = if from.is_some() {
                Effect::Refuses
            } else {
                Effect::Unknown
            };
            self.differs(
                effect,
                Rule::new(Code::FormatChanged, words, keywords),
                from.map(code),
                to.map(code),
            );
        }
    }

    fn formats(&mut self) {
        let [from, to] = [&self.from, &self.to]
            .map(|side| Vec::from_iter(side.schemas().filter_map(|schema| schema.format)));
        let is_kept = |format: &str| {
            from.iter()
                .any(|own| *own == format || WIDER_FORMATS.contains(&(own, format)))
        };
        for format in to.into_iter().filter(|format| !is_kept(format)) {
            // A format that we do not know, or one beside a pattern, may only name what was sent all along.
            let was_free = self.from.scalars().all(|rules| rules.pattern.is_none());
            let refuses = !from.is_empty() || (formats::is_checked(format) && was_free);
            let rule = Rule::new(Code::FormatChanged, "the format", &["format"]);
            self.differs(
                if refuses {
                    Effect::Refuses
                } else {
                    Effect::Unknown
                },
                rule,
                from.first().map(|own| code(own)),
                Some(code(format)),
            );
        }
    }
}

/// Among whole numbers, `exclusiveMinimum: 0` is `minimum: 1`.
fn last_whole_number(bound: Bound, inside: Ordering) -> Bound {
    let Some(below) = bound.value.in_units(0) else {
        return bound;
    };
    let near = [below.saturating_sub(1), below, below.saturating_add(1)]
        .map(|number| Decimal::new(number, 0));
    let mut admitted = near
        .into_iter()
        .filter(|number| bound.admits(*number, inside));
    let last = if inside == Ordering::Greater {
        admitted.next()
    } else {
        admitted.next_back()
    };
    last.map_or(bound, |value| Bound {
        value,
        exclusive: false,
    })
}
