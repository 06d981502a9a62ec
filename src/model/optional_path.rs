//! The parts of a path that a client may leave out.
//!
//! An optional variable goes together with the separator that its operator writes before it:
//!
//! ```text
//! /books/{id}{.format}
//!
//! path              Text("/books/"), Parameter(0), Text("."), Parameter(1)
//! without format    Text("/books/"), Parameter(0)
//! ```

use super::operation::{Operation, ParameterStyle, UrlPiece};

/// An optional parameter of a path, with the separator before it.
pub struct OptionalPathPart {
    /// The position of the parameter in [`Operation::parameters`].
    pub parameter: usize,
    /// The style that writes both the separator and the value.
    pub style: ParameterStyle,
    /// The position in the path of the text that ends with the separator.
    text_piece: usize,
    separator: String,
}

impl Operation {
    /// Returns the optional parts of the path, the last one first. In this order, removing one does
    /// not move the others.
    pub fn optional_path_parts(&self) -> Vec<OptionalPathPart> {
        let mut parts = Vec::new();
        for (text_piece, pair) in self.path.windows(2).enumerate().rev() {
            let [UrlPiece::Text(text), UrlPiece::Parameter(position)] = pair else {
                continue;
            };
            let parameter = &self.parameters[*position];
            if parameter.required || parameter.style != ParameterStyle::Simple {
                continue;
            }

            let separators = [
                ("/".to_owned(), ParameterStyle::Segments),
                (".".to_owned(), ParameterStyle::Label),
                (format!(";{}=", parameter.name), ParameterStyle::Matrix),
            ];
            for (separator, style) in separators {
                if text.ends_with(&separator) {
                    parts.push(OptionalPathPart {
                        parameter: *position,
                        style,
                        text_piece,
                        separator,
                    });
                }
            }
        }
        parts
    }
}

impl OptionalPathPart {
    /// Removes the separator from a copy of the operation's path, and keeps the parameter.
    pub fn remove_separator(&self, path: &mut [UrlPiece]) {
        if let Some(UrlPiece::Text(text)) = path.get_mut(self.text_piece)
            && let Some(rest) = text.strip_suffix(&self.separator)
        {
            *text = rest.to_owned();
        }
    }

    /// Removes the separator and the parameter from a copy of the operation's path.
    pub fn remove_from(&self, path: &mut Vec<UrlPiece>) {
        self.remove_separator(path);
        path.retain(|piece| *piece != UrlPiece::Parameter(self.parameter));
    }
}
