//! Turns anything that serde can write into a [`TemplateValue`], of the shape that serde_json would
//! give it.

use bumpalo::Bump;
use serde::ser::{self, Impossible, Serialize};
use serde_json::Error;

use super::TemplateValue;

/// serde_json writes a number that keeps its digits as a struct of this name, with one text field.
const NUMBER_TOKEN: &str = "$serde_json::private::Number";

impl<'d> TemplateValue<'d> {
    /// Copies `value` into `arena`. A value that cannot be serialized becomes null.
    pub fn of(value: &impl Serialize, arena: &'d Bump) -> Self {
        let mut serializer = ArenaSerializer {
            arena,
            items: Vec::new(),
            members: Vec::new(),
        };
        value.serialize(&mut serializer).unwrap_or(Self::Null)
    }
}

/// A serializer that allocates its output in an arena.
///
/// The lists and maps that are open share two stacks, so that each is copied to the arena only once,
/// at its final size.
struct ArenaSerializer<'d> {
    arena: &'d Bump,
    /// The items of all open lists, with those of the innermost list last.
    items: Vec<TemplateValue<'d>>,
    /// The members of all open maps, with those of the innermost map last.
    members: Vec<(&'d str, TemplateValue<'d>)>,
}

/// A list or map that is being serialized.
struct OpenCollection<'b, 'd> {
    serializer: &'b mut ArenaSerializer<'d>,
    /// Where the collection's items or members start on their stack.
    start: usize,
}

/// The result of serializing one value.
type SerializeResult<'d> = Result<TemplateValue<'d>, Error>;

/// Implements the methods for values that are stored as their printed form.
macro_rules! scalars {
    ($variant:ident: $($method:ident($kind:ty)),*) => {$(
        fn $method(self, value: $kind) -> SerializeResult<'d> {
            Ok(TemplateValue::$variant(self.arena.alloc_str(&value.to_string())))
        }
    )*};
}

/// Implements, as errors, the methods for forms of data that neither the model nor JSON has.
macro_rules! unsupported {
    ($($method:ident($($kind:ty),*) -> $open:ty;)*) => {$(
        fn $method(self, $(_: $kind),*) -> Result<$open, Error> {
            Err(ser::Error::custom("this form of data has no place in a template"))
        }
    )*};
}

impl<'b, 'd> ser::Serializer for &'b mut ArenaSerializer<'d> {
    type Ok = TemplateValue<'d>;
    type Error = Error;
    type SerializeSeq = OpenCollection<'b, 'd>;
    type SerializeMap = OpenCollection<'b, 'd>;
    type SerializeStruct = OpenCollection<'b, 'd>;
    type SerializeTuple = Impossible<TemplateValue<'d>, Error>;
    type SerializeTupleStruct = Self::SerializeTuple;
    type SerializeTupleVariant = Self::SerializeTuple;
    type SerializeStructVariant = Self::SerializeTuple;

    scalars!(Number: serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64), serialize_f32(f32));
    scalars!(Number: serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64), serialize_f64(f64));
    scalars!(Text: serialize_char(char));

    unsupported! {
        serialize_bytes(&[u8]) -> TemplateValue<'d>;
        serialize_unit_struct(&'static str) -> TemplateValue<'d>;
        serialize_tuple(usize) -> Self::SerializeTuple;
        serialize_tuple_struct(&'static str, usize) -> Self::SerializeTuple;
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> Self::SerializeTuple;
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> Self::SerializeTuple;
    }

    fn serialize_bool(self, flag: bool) -> SerializeResult<'d> {
        Ok(TemplateValue::from_bool(flag))
    }

    fn serialize_str(self, text: &str) -> SerializeResult<'d> {
        Ok(TemplateValue::Text(self.arena.alloc_str(text)))
    }

    fn serialize_none(self) -> SerializeResult<'d> {
        Ok(TemplateValue::Null)
    }

    fn serialize_unit(self) -> SerializeResult<'d> {
        Ok(TemplateValue::Null)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> SerializeResult<'d> {
        value.serialize(self)
    }

    fn serialize_unit_variant(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
    ) -> SerializeResult<'d> {
        Ok(TemplateValue::Text(name))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> SerializeResult<'d> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        value: &T,
    ) -> SerializeResult<'d> {
        let member = (name, value.serialize(&mut *self)?);
        Ok(TemplateValue::Map(self.arena.alloc_slice_copy(&[member])))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<OpenCollection<'b, 'd>, Error> {
        let start = self.items.len();
        Ok(OpenCollection {
            serializer: self,
            start,
        })
    }

    fn serialize_map(self, _: Option<usize>) -> Result<OpenCollection<'b, 'd>, Error> {
        let start = self.members.len();
        Ok(OpenCollection {
            serializer: self,
            start,
        })
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Result<OpenCollection<'b, 'd>, Error> {
        self.serialize_map(None)
    }
}

impl<'d> ser::SerializeSeq for OpenCollection<'_, 'd> {
    type Ok = TemplateValue<'d>;
    type Error = Error;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<(), Error> {
        let item = item.serialize(&mut *self.serializer)?;
        self.serializer.items.push(item);
        Ok(())
    }

    fn end(self) -> SerializeResult<'d> {
        let arena = self.serializer.arena;
        let items = self.serializer.items.drain(self.start..);
        Ok(TemplateValue::List(
            arena.alloc_slice_copy(items.as_slice()),
        ))
    }
}

impl<'d> ser::SerializeMap for OpenCollection<'_, 'd> {
    type Ok = TemplateValue<'d>;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        let key = key.serialize(&mut *self.serializer)?;
        let key = key.as_text().unwrap_or_default();

        // `serialize_value` is called next, and replaces the null.
        self.serializer.members.push((key, TemplateValue::Null));
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        let value = value.serialize(&mut *self.serializer)?;
        if let Some((_, placeholder)) = self.serializer.members.last_mut() {
            *placeholder = value;
        }
        Ok(())
    }

    fn end(self) -> SerializeResult<'d> {
        let arena = self.serializer.arena;
        let members = self.serializer.members.drain(self.start..);
        Ok(TemplateValue::Map(
            arena.alloc_slice_copy(members.as_slice()),
        ))
    }
}

impl<'d> ser::SerializeStruct for OpenCollection<'_, 'd> {
    type Ok = TemplateValue<'d>;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        key: &'static str,
        value: &T,
    ) -> Result<(), Error> {
        let value = value.serialize(&mut *self.serializer)?;
        self.serializer.members.push((key, value));
        Ok(())
    }

    fn end(self) -> SerializeResult<'d> {
        match ser::SerializeMap::end(self)? {
            TemplateValue::Map([(NUMBER_TOKEN, TemplateValue::Text(digits))]) => {
                Ok(TemplateValue::Number(digits))
            }
            map => Ok(map),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_survives_the_round_trip() {
        let text = r#"{"a": [1.50, {"b": null, "c": [[]]}, 18446744073709551617], "d": true}"#;
        let value: serde_json::Value = serde_json::from_str(text).unwrap();

        assert_eq!(TemplateValue::of(&value, &Bump::new()).to_json(), value);
    }
}
