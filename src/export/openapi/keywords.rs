//! A JSON Schema in the making.

use serde_json::{Map, Value, json};

use crate::schema::Extent;

#[derive(Default)]
pub struct Keywords(pub Map<String, Value>);

impl Keywords {
    pub fn set(&mut self, key: &str, value: Option<impl Into<Value>>) {
        self.0
            .extend(value.map(|value| (key.to_owned(), value.into())));
    }

    pub fn set_all<T>(&mut self, key: &str, items: impl Iterator<Item = T>)
    where
        Value: FromIterator<T>,
    {
        let mut items = items.peekable();
        self.set(
            key,
            items.peek().is_some().then(|| items.collect::<Value>()),
        );
    }

    pub fn set_extent(&mut self, noun: &str, extent: Extent) {
        self.set(
            &format!("min{noun}"),
            (extent.min > 0).then_some(extent.min),
        );
        self.set(&format!("max{noun}"), extent.max);
    }

    /// Sets a keyword that may be there already, in which case both must hold.
    pub fn require(&mut self, key: &str, value: Value) {
        match self.0.get(key) {
            None => drop(self.0.insert(key.to_owned(), value)),
            Some(known) if *known == value => {}
            Some(_) => self
                .0
                .entry("allOf")
                .or_insert_with(|| json!([]))
                .as_array_mut()
                .into_iter()
                .for_each(|all| all.push(json!({key: value}))),
        }
    }
}
