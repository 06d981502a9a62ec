//! The fields that each of the objects of OpenAPI may have, apart from `$ref` and extensions.

/// The fields of the root of an OpenAPI 3 document.
pub static DOCUMENT_FIELDS: &[&str] = &[
    "$self",
    "openapi",
    "info",
    "jsonSchemaDialect",
    "servers",
    "paths",
    "webhooks",
    "components",
    "security",
    "tags",
    "externalDocs",
];

/// The fields of the root of a Swagger 2 document.
pub static SWAGGER_DOCUMENT_FIELDS: &[&str] = &[
    "swagger",
    "info",
    "host",
    "basePath",
    "schemes",
    "consumes",
    "produces",
    "paths",
    "definitions",
    "parameters",
    "responses",
    "securityDefinitions",
    "security",
    "tags",
    "externalDocs",
];

/// The fields of `info`.
pub static INFO_FIELDS: &[&str] = &[
    "title",
    "summary",
    "description",
    "termsOfService",
    "contact",
    "license",
    "version",
];

/// The fields of an entry of `tags`.
pub static TAG_FIELDS: &[&str] = &[
    "name",
    "summary",
    "description",
    "externalDocs",
    "parent",
    "kind",
];

/// The fields of an entry of `paths`.
pub static PATH_ITEM_FIELDS: &[&str] = &[
    "summary",
    "description",
    "get",
    "put",
    "post",
    "delete",
    "options",
    "head",
    "patch",
    "trace",
    "query",
    "additionalOperations",
    "servers",
    "parameters",
];

/// The fields of an operation in OpenAPI 3.
pub static OPERATION_FIELDS: &[&str] = &[
    "tags",
    "summary",
    "description",
    "externalDocs",
    "operationId",
    "parameters",
    "requestBody",
    "responses",
    "callbacks",
    "deprecated",
    "security",
    "servers",
];

/// The fields of an operation in Swagger 2.
pub static SWAGGER_OPERATION_FIELDS: &[&str] = &[
    "tags",
    "summary",
    "description",
    "externalDocs",
    "operationId",
    "consumes",
    "produces",
    "parameters",
    "responses",
    "schemes",
    "deprecated",
    "security",
];

/// The fields of a parameter or a header in OpenAPI 3.
pub static PARAMETER_FIELDS: &[&str] = &[
    "name",
    "in",
    "description",
    "required",
    "deprecated",
    "allowEmptyValue",
    "style",
    "explode",
    "allowReserved",
    "schema",
    "example",
    "examples",
    "content",
];

/// The fields of a `body` parameter in Swagger 2.
pub static SWAGGER_BODY_FIELDS: &[&str] = &["name", "in", "description", "required", "schema"];

/// The fields of a `requestBody`.
pub static REQUEST_BODY_FIELDS: &[&str] = &["description", "content", "required"];

/// The fields of an entry of `content`.
pub static MEDIA_TYPE_FIELDS: &[&str] = &[
    "description",
    "schema",
    "itemSchema",
    "example",
    "examples",
    "encoding",
    "prefixEncoding",
    "itemEncoding",
];

/// The fields of a response in OpenAPI 3.
pub static RESPONSE_FIELDS: &[&str] = &["summary", "description", "headers", "content", "links"];

/// The fields of a response in Swagger 2.
pub static SWAGGER_RESPONSE_FIELDS: &[&str] = &["description", "schema", "headers", "examples"];

/// The fields of an entry of `servers`.
pub static SERVER_FIELDS: &[&str] = &["url", "name", "description", "variables"];

/// The fields of an entry of a response's `links`.
pub static LINK_FIELDS: &[&str] = &[
    "operationRef",
    "operationId",
    "parameters",
    "requestBody",
    "description",
    "server",
];

/// The fields of an entry of `paths` that hold an operation.
pub const METHODS: [&str; 9] = [
    "get", "put", "post", "delete", "options", "head", "patch", "trace", "query",
];
