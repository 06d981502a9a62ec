//! The links between one resource and the others, as lists and as a diagram.

use serde::Serialize;

/// The resources that one resource leads to and is reached from.
#[derive(Debug, Serialize)]
pub struct LinkMap {
    pub leads_to: Vec<Neighbour>,
    pub reached_from: Vec<Neighbour>,
    /// The title of the resource itself, which stands at the top of the diagram.
    pub title: String,
    /// The same title, wrapped to fit its box.
    pub lines: Vec<LinkMapLine>,
    pub href: String,
    /// The neighbours that the diagram has room for.
    pub rows: Vec<LinkRow>,
    /// How many more rows the diagram would need to show all neighbours.
    pub rows_left_out: usize,
    /// The height of the diagram.
    pub height: usize,
    /// The y coordinate at which the line that joins the arrows ends.
    pub last_y: usize,
}

/// A resource at the other end of some links.
#[derive(Clone, Debug, Serialize)]
pub struct Neighbour {
    pub title: String,
    pub href: String,
    /// The relation types of those links, the nested paths, and the names of the fields that refer to the resource.
    pub relations: Vec<String>,
}

/// One arrow of the diagram, and the neighbour at its end.
#[derive(Debug, Serialize)]
pub struct LinkRow {
    pub y: usize,
    pub is_incoming: bool,
    /// The text on the arrow, cut to fit.
    pub relation: String,
    /// The neighbour's title, cut to fit one line.
    pub name: String,
    /// The neighbour's title, wrapped to fit its box.
    pub lines: Vec<LinkMapLine>,
    /// The neighbour's whole title.
    pub title: String,
    pub href: String,
}

/// One line of the text in a box of the diagram.
#[derive(Debug, Serialize)]
pub struct LinkMapLine {
    pub text: String,
    /// The baseline, from the middle of the box.
    pub y: isize,
}
