//! The resources that one leads to and is reached from, and their picture.

use serde::Serialize;

#[derive(Debug, Serialize)]
pub struct LinkMap {
    pub leads_to: Vec<Neighbour>,
    pub reached_from: Vec<Neighbour>,
    /// The resource itself, which stands at the top of the picture.
    pub title: String,
    pub href: String,
    /// Those that the picture has room for.
    pub rows: Vec<LinkRow>,
    pub height: usize,
    /// Where the line that joins the arrows ends.
    pub last_y: usize,
}

#[derive(Clone, Debug, Serialize)]
pub struct Neighbour {
    pub title: String,
    pub href: String,
    pub relations: Vec<String>,
}

/// One arrow and its node. Its texts are cut to fit.
#[derive(Debug, Serialize)]
pub struct LinkRow {
    pub y: usize,
    pub is_incoming: bool,
    pub relation: String,
    pub name: String,
    pub title: String,
    pub href: String,
}
