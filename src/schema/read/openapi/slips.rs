//! Reports the slips in an operation that leave no trace in the typed form.

use super::inventory::ListedOperation;
use super::parameters::{ListedParameter, ParameterIn};
use super::reader::OpenApiReader;
use crate::diagnostic::Code;

impl<'a> OpenApiReader<'_, 'a, '_> {
    /// Checks an operation that a client calls.
    pub fn check_call(&mut self, listed: &ListedOperation<'a>, parameters: &[ListedParameter<'a>]) {
        let path = listed.path;
        if !path.key.starts_with('/') {
            let message = format!("the path `{}` does not start with `/`", path.key);
            let hint = "write the part of the URL that follows the server's, such as `/pets`";
            self.warn_at(Code::InvalidLink, path.key_location(), message, hint);
        }

        for parameter in parameters {
            if parameter.place == ParameterIn::Path {
                self.check_path_parameter(*parameter);
            }
        }

        // OpenAPI 3.1 allows an operation without responses, so this is only a note.
        let operation = listed.operation;
        let has_responses = match operation.get("responses") {
            Some(responses) => !responses.node.members().is_empty(),
            None => false,
        };
        if !has_responses {
            let message = format!("`{} {}` has no responses", listed.method, path.key);
            let hint = "to tell readers what comes back, add a status under `responses`";
            let location = operation.target.location_of("responses");
            self.note_at(Code::InvalidLink, location, message, hint);
        }
    }

    /// The page shows a path parameter as required whatever it says, so this is only a note.
    fn check_path_parameter(&mut self, parameter: ListedParameter<'a>) {
        if self.flag(parameter.object, "required") == Some(true) {
            return;
        }
        let message = format!(
            "the path parameter `{}` is shown as required, because a path needs all its variables",
            parameter.name
        );
        let location = parameter.object.target.location_of("required");
        let hint = "set `required: true`";
        self.note_at(Code::InvalidKeyword, location, message, hint);
    }
}
