//! Keeps what the mock is sent, so that a client can create an object and then read, list, change and delete it.
//!
//! Endpoints are grouped by their paths, and their schemas must then show that they act on one kind of object.
//!
//! ```text
//! POST   /apps              create    the reply is an app
//! GET    /apps              list      the reply is a list of apps
//! GET    /apps/{identity}   read      `identity` is one of the definitions of `id` and `name`, so either finds an app
//! POST   /apps/{identity}/restart     no collection has this path, so the example answers
//! ```
//!
//! The store holds only plain JSON under paths, and nothing of the schemas, so it outlives an edit of them. An object
//! is fitted to the schemas of each reply that it goes into.
//!
//! Each file uses only those before it:
//!
//! 1. `store`: the objects, and the limits on them.
//! 2. `shape`: where a body holds an object or a list of them.
//! 3. `keys`: which fields a variable of a path stands for.
//! 4. `fit`: makes an object satisfy its schemas.
//! 5. `fresh`: makes new ids.
//! 6. `collection`: one kind of object, with its examples.
//! 7. `plan`: finds the collections of an API, and what each endpoint does to them.
//! 8. `overlay`: lays the body of a request over an object.
//! 9. `transaction`: carries out one request on the store.
//! 10. `reply`: puts the result into the documented reply.
//! 11. `stateful`: joins these steps.

mod collection;
mod fit;
mod fresh;
mod keys;
mod overlay;
mod plan;
mod reply;
mod shape;
mod stateful;
mod store;
mod transaction;

pub use stateful::StatefulMock;
pub use store::MockState;
