//! How a link becomes an endpoint.

mod escaping_property;
mod requests;
mod responses;
mod samples;
mod serialization;
mod servers_and_security;
