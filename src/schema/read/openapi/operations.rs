//! Reads an operation as a link, and each of its callbacks as one more link.

use super::inventory::ListedOperation;
use super::parameters::{ListedParameter, ParameterIn};
use super::reader::{MapEntry, OpenApiReader, entries_of};
use super::vocabulary::{OPERATION_FIELDS, SWAGGER_OPERATION_FIELDS};
use crate::diagnostic::Code;
use crate::limits;
use crate::schema::refs::pointer::push_token;
use crate::schema::{CallbackSpec, Link, SchemaId, SecuritySpec};

impl<'a> OpenApiReader<'_, 'a, '_> {
    /// Returns the link of a public operation, followed by those of its callbacks. `owner` is the
    /// schema of its resource.
    pub fn links(&mut self, listed: &ListedOperation<'a>, owner: SchemaId) -> Vec<Link<'a>> {
        let mut links = vec![self.link(listed, owner)];
        let mut on_the_way = vec![listed.operation.target.node.address()];
        self.add_callbacks(listed, owner, &mut on_the_way, &mut links);
        links
    }

    /// Records what a private operation uses, so that it is not published for that one's sake.
    pub fn skip_private(&mut self, listed: &ListedOperation<'a>) {
        // Without `security`, an operation needs no scheme, where a link accepts any.
        let security = self
            .security(listed.operation, !listed.is_webhook)
            .unwrap_or(SecuritySpec {
                location: listed.operation.target.location(),
                alternatives: Vec::new(),
            });
        self.schemas.security_of_private_links.push(Some(security));

        let file = listed.operation.target.path();
        self.schemas.files_with_private_parts.insert(file);
        let unread = &mut self.schemas.unread_private_parts;
        unread.push(listed.operation.written);
        unread.extend(listed.path_item.get("parameters"));
    }

    fn link(&mut self, listed: &ListedOperation<'a>, owner: SchemaId) -> Link<'a> {
        let operation = listed.operation;
        if self.is_swagger {
            self.check_fields(operation, SWAGGER_OPERATION_FIELDS);
        } else {
            self.check_fields(operation, OPERATION_FIELDS);
        }

        let mut link = Link::blank(operation.target, listed.source.clone(), owner);
        link.is_explicit = true;
        link.is_webhook = listed.is_webhook;
        link.method = Some(listed.method.clone());
        link.tags.clone_from(&listed.tags);
        link.marks = self.marks(operation);
        self.read_words(listed, &mut link);

        let parameters = self.list_parameters(listed);
        if listed.is_webhook {
            link.webhook_name = Some(listed.path.key);
        } else {
            self.check_call(listed, &parameters);
            self.read_path(listed, &parameters, &mut link);
            link.servers = self.operation_servers(listed);
        }
        self.read_parameters(listed, &parameters, &mut link);
        self.read_request_body(operation, &mut link);
        self.read_body_parameters(operation, &parameters, &mut link);

        link.security = self.security(operation, !listed.is_webhook);
        link.responses = self.responses(operation);
        link.code_samples = self.schemas.read_code_samples(operation.target);
        link
    }

    /// Reads what the author says about an operation, and about all operations of its path.
    fn read_words(&mut self, listed: &ListedOperation<'a>, link: &mut Link<'a>) {
        link.operation_id = self.text(listed.operation, "operationId");
        link.title = self.text(listed.operation, "summary").map(str::trim);
        link.description = self.text(listed.operation, "description");
        link.external_docs = self.external_docs(listed.operation);

        for key in ["summary", "description"] {
            link.path_descriptions
                .extend(self.text(listed.path_item, key));
        }
    }

    /// Reads the parameters of the query, the headers and the cookies.
    fn read_parameters(
        &mut self,
        listed: &ListedOperation<'a>,
        parameters: &[ListedParameter<'a>],
        link: &mut Link<'a>,
    ) {
        let operation = listed.operation;
        link.query = self.parameter_object(operation, parameters, ParameterIn::Query);
        link.cookies = self.parameter_object(operation, parameters, ParameterIn::Cookie);
        let headers = self.parameter_object(operation, parameters, ParameterIn::Header);
        link.headers.schemas.extend(headers);

        let mut parameters = parameters.iter();
        let Some(whole) = parameters.find(|known| known.place == ParameterIn::QueryString) else {
            return;
        };
        if link.query.is_none() {
            let id = self.value_schema(whole.object, ParameterIn::QueryString);
            let is_required = self.flag(whole.object, "required") == Some(true);
            self.schemas.all[id.index()].marks.required = is_required;
            link.query = Some(id);
        } else {
            let message = "a `querystring` parameter cannot stand beside `query` parameters";
            let hint = "it is left out: describe the query in one of the two ways";
            self.warn_at(
                Code::InvalidKeyword,
                whole.object.written.location(),
                message,
                hint,
            );
        }
    }

    /// Adds the callbacks of `trigger` to `links`, and their own callbacks in turn. `on_the_way`
    /// holds the operations that led here, so that a circle of references ends.
    fn add_callbacks(
        &mut self,
        trigger: &ListedOperation<'a>,
        owner: SchemaId,
        on_the_way: &mut Vec<usize>,
        links: &mut Vec<Link<'a>>,
    ) {
        for entry in self.entries(trigger.operation, "callbacks") {
            for listed in self.callback_operations(trigger, entry) {
                let address = listed.operation.target.node.address();
                if listed.is_private {
                    self.skip_private(&listed);
                    continue;
                }
                if on_the_way.contains(&address) {
                    continue;
                }
                if links.len() > limits::CALLBACKS {
                    let message = format!("an operation may have {} callbacks", limits::CALLBACKS);
                    let hint = "this one and those after it are left out";
                    self.warn_at(Code::LimitExceeded, entry.key_location(), message, hint);
                    return;
                }

                let mut link = self.link(&listed, owner);
                link.webhook_name = Some(entry.key);
                link.callback = Some(CallbackSpec {
                    url: listed.path.key,
                    trigger: trigger.source.clone(),
                });
                links.push(link);

                on_the_way.push(address);
                self.add_callbacks(&listed, owner, on_the_way, links);
                on_the_way.pop();
            }
        }
    }

    /// Lists the operations in one `entry` of the `callbacks` of `trigger`.
    fn callback_operations(
        &mut self,
        trigger: &ListedOperation<'a>,
        entry: MapEntry<'a>,
    ) -> Vec<ListedOperation<'a>> {
        let Some(callback) = self.object(entry.key, entry.value) else {
            return Vec::new();
        };
        if self.is_private(callback) {
            return Vec::new();
        }

        let mut pointer = format!("{}/callbacks", trigger.source.pointer);
        push_token(&mut pointer, entry.key);
        let mut operations = Vec::new();
        for url in entries_of(callback) {
            if !url.is_extension() {
                operations.extend(self.operations_of_path(url, &pointer, true));
            }
        }
        operations
    }
}
