//! Anything that serde can write, as [`Data`]. It has the shape that serde_json would give it.

use bumpalo::Bump;
use serde::ser::{self, Impossible, Serialize};
use serde_json::Error;

use super::Data;

/// serde_json writes a number that keeps its digits as a struct of this name, with one text field.
const NUMBER: &str = "$serde_json::private::Number";

impl<'d> Data<'d> {
    pub fn of(value: &impl Serialize, arena: &'d Bump) -> Self {
        value
            .serialize(&mut Builder {
                arena,
                items: Vec::new(),
                members: Vec::new(),
            })
            .unwrap_or(Self::Null)
    }
}

/// The lists and maps that are open share two stacks, so each is copied to the arena once, at its final size.
struct Builder<'d> {
    arena: &'d Bump,
    items: Vec<Data<'d>>,
    members: Vec<(&'d str, Data<'d>)>,
}

/// An open list or map, and where it starts on its stack.
struct Open<'b, 'd>(&'b mut Builder<'d>, usize);

type Built<'d> = Result<Data<'d>, Error>;

macro_rules! scalars {
    ($variant:ident: $($method:ident($kind:ty)),*) => {$(
        fn $method(self, value: $kind) -> Built<'d> {
            Ok(Data::$variant(self.arena.alloc_str(&value.to_string())))
        }
    )*};
}

/// The forms of data that neither the model nor JSON has.
macro_rules! unused {
    ($($method:ident($($kind:ty),*) -> $open:ty;)*) => {$(
        fn $method(self, $(_: $kind),*) -> Result<$open, Error> {
            Err(ser::Error::custom("this form of data has no place in a template"))
        }
    )*};
}

impl<'b, 'd> ser::Serializer for &'b mut Builder<'d> {
    type Ok = Data<'d>;
    type Error = Error;
    type SerializeSeq = Open<'b, 'd>;
    type SerializeMap = Open<'b, 'd>;
    type SerializeStruct = Open<'b, 'd>;
    type SerializeTuple = Impossible<Data<'d>, Error>;
    type SerializeTupleStruct = Self::SerializeTuple;
    type SerializeTupleVariant = Self::SerializeTuple;
    type SerializeStructVariant = Self::SerializeTuple;

    scalars!(Number: serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64), serialize_f32(f32));
    scalars!(Number: serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64), serialize_f64(f64));
    scalars!(Text: serialize_char(char));

    unused! {
        serialize_bytes(&[u8]) -> Data<'d>;
        serialize_unit_struct(&'static str) -> Data<'d>;
        serialize_tuple(usize) -> Self::SerializeTuple;
        serialize_tuple_struct(&'static str, usize) -> Self::SerializeTuple;
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> Self::SerializeTuple;
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> Self::SerializeTuple;
    }

    fn serialize_bool(self, flag: bool) -> Built<'d> {
        Ok(Data::flag(flag))
    }

    fn serialize_str(self, text: &str) -> Built<'d> {
        Ok(Data::Text(self.arena.alloc_str(text)))
    }

    fn serialize_none(self) -> Built<'d> {
        Ok(Data::Null)
    }

    fn serialize_unit(self) -> Built<'d> {
        Ok(Data::Null)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Built<'d> {
        value.serialize(self)
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, name: &'static str) -> Built<'d> {
        Ok(Data::Text(name))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Built<'d> {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        name: &'static str,
        value: &T,
    ) -> Built<'d> {
        let member = (name, value.serialize(&mut *self)?);
        Ok(Data::Map(self.arena.alloc_slice_copy(&[member])))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Open<'b, 'd>, Error> {
        let start = self.items.len();
        Ok(Open(self, start))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Open<'b, 'd>, Error> {
        let start = self.members.len();
        Ok(Open(self, start))
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Result<Open<'b, 'd>, Error> {
        self.serialize_map(None)
    }
}

impl<'d> ser::SerializeSeq for Open<'_, 'd> {
    type Ok = Data<'d>;
    type Error = Error;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, item: &T) -> Result<(), Error> {
        item.serialize(&mut *self.0)
            .map(|item| self.0.items.push(item))
    }

    fn end(self) -> Built<'d> {
        Ok(Data::List(
            self.0
                .arena
                .alloc_slice_copy(self.0.items.drain(self.1..).as_slice()),
        ))
    }
}

impl<'d> ser::SerializeMap for Open<'_, 'd> {
    type Ok = Data<'d>;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        key.serialize(&mut *self.0).map(|key| {
            self.0
                .members
                .push((key.as_text().unwrap_or_default(), Data::Null))
        })
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        value.serialize(&mut *self.0).map(|value| {
            self.0
                .members
                .last_mut()
                .into_iter()
                .for_each(|member| member.1 = value)
        })
    }

    fn end(self) -> Built<'d> {
        Ok(Data::Map(self.0.arena.alloc_slice_copy(
            self.0.members.drain(self.1..).as_slice(),
        )))
    }
}

impl<'d> ser::SerializeStruct for Open<'_, 'd> {
    type Ok = Data<'d>;
    type Error = Error;

    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        key: &'static str,
        value: &T,
    ) -> Result<(), Error> {
        value
            .serialize(&mut *self.0)
            .map(|value| self.0.members.push((key, value)))
    }

    fn end(self) -> Built<'d> {
        Ok(match ser::SerializeMap::end(self)? {
            Data::Map([(NUMBER, Data::Text(digits))]) => Data::Number(digits),
            map => map,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_survives_the_round_trip() {
        let value: serde_json::Value = serde_json::from_str(
            r#"{"a": [1.50, {"b": null, "c": [[]]}, 18446744073709551617], "d": true}"#,
        )
        .unwrap();
        assert_eq!(Data::of(&value, &Bump::new()).to_value(), value);
    }
}
