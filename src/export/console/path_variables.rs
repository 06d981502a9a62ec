//! Names what each variable of a path stands for. The console remembers a value under these names,
//! and offers it wherever a variable has one of them.
//!
//! ```text
//! path                        names of its variable
//! /riders/{id}                /riders/{id}
//! /riders/{rider_id}/rides    /riders/{id} and rider_id
//! /rides/{id}                 /rides/{id}
//! ```

use crate::model::{Operation, UrlPiece};
use crate::util::text::split_words;

/// Returns the position of each parameter in the path of `operation`, with the names of what it is.
pub fn names_by_parameter(operation: &Operation) -> Vec<(usize, Vec<String>)> {
    let mut path_so_far = String::new();
    if !operation.is_on_the_api {
        path_so_far = operation.server_shape();
    }

    let mut all = Vec::new();
    for piece in &operation.path {
        match piece {
            UrlPiece::Text(text) => path_so_far += text,
            UrlPiece::Parameter(position) => {
                let name = &operation.parameters[*position].name;
                all.push((*position, names_of(name, &path_so_far)));
                path_so_far += "{}";
            }
        }
    }
    all
}

/// A name of several words says whose value it is. A bare one needs the path before it to say so.
fn names_of(name: &str, path_before: &str) -> Vec<String> {
    let mut words = split_words(name);
    // The second `id` of a path is called `id_2`.
    words.retain(|word| !word.bytes().all(|byte| byte.is_ascii_digit()));

    let last_word = match words.last() {
        Some(word) => word,
        None => name,
    };
    let mut names = vec![format!("{path_before}{{{last_word}}}")];
    if words.len() > 1 && !is_bare_choice(&words) {
        names.push(split_words(name).join("_"));
    }
    names
}

/// Whether the words are a choice of bare names, as those of `id_or_name` are.
fn is_bare_choice(words: &[String]) -> bool {
    let mut choices = words.split(|word| word == "or");
    choices.all(|choice| choice.len() <= 1)
}
