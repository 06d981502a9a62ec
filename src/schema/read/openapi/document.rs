//! Reads one whole document.

use super::reader::{ApiObject, OpenApiReader};
use super::vocabulary::{DOCUMENT_FIELDS, INFO_FIELDS, SWAGGER_DOCUMENT_FIELDS};
use crate::diagnostic::Code;
use crate::schema::read::SchemaReader;
use crate::schema::{ApiSpec, ContactSpec, LicenseSpec, Resource, SchemaId, SourcePlace};

/// The versions that this reader knows. A patch number may follow each.
const KNOWN_VERSIONS: [&str; 4] = ["2.0", "3.0", "3.1", "3.2"];

/// All that one document says.
pub struct OpenApiDocument<'a> {
    pub root: SourcePlace<'a>,
    /// The schema with the title and the description of the API.
    pub info: SchemaId,
    pub spec: ApiSpec<'a>,
    pub resources: Vec<Resource<'a>>,
    /// The entries of `components/schemas`, or of Swagger's `definitions`.
    pub named: Vec<(SchemaId, &'a str)>,
}

impl<'a> SchemaReader<'a, '_> {
    /// Reads each OpenAPI document that the project lists, and queues its schemas.
    pub(in crate::schema::read) fn read_openapi_documents(&mut self) -> Vec<OpenApiDocument<'a>> {
        let mut documents = Vec::new();
        for root in self.refs.listed_openapi_roots() {
            if !self.check_private(root) {
                documents.push(OpenApiReader::new(self, root).read());
            }
        }
        documents
    }
}

impl<'a> OpenApiReader<'_, 'a, '_> {
    fn read(mut self) -> OpenApiDocument<'a> {
        let root = ApiObject::in_place(self.root);
        self.check_version();
        if self.is_swagger {
            self.check_fields(root, SWAGGER_DOCUMENT_FIELDS);
        } else {
            self.check_fields(root, DOCUMENT_FIELDS);
        }

        let named = self.named_schemas();
        let mut spec = ApiSpec {
            servers: self.document_servers(),
            security_schemes: self.security_schemes(),
            external_docs: self.external_docs(root),
            ..ApiSpec::default()
        };
        self.read_info(&mut spec);

        let tags = self.declared_tags();
        self.private_tags = self.find_private_tags(&tags);
        let operations = self.list_operations();
        let resources = self.resources(&tags, &operations);
        spec.groups = self.groups(&tags, &resources);

        OpenApiDocument {
            root: self.root,
            info: self.info,
            spec,
            resources: resources.into_values().collect(),
            named,
        }
    }

    fn check_version(&mut self) {
        let Some(value) = self.root.get("openapi").or(self.root.get("swagger")) else {
            return;
        };
        let version = value.node.scalar_text().unwrap_or_default();
        if KNOWN_VERSIONS
            .iter()
            .any(|known| version.starts_with(known))
        {
            return;
        }

        let read_as = if self.is_swagger {
            "Swagger 2.0"
        } else {
            "OpenAPI 3.2"
        };
        let message = format!("`{version}` is not a known version, so this is read as {read_as}");
        let hint = "the versions are Swagger 2.0, and OpenAPI 3.0, 3.1 and 3.2";
        self.warn_at(Code::InvalidKeyword, value.location(), message, hint);
    }

    /// Queues every named schema, so that a mistake is found even in one that nothing uses.
    fn named_schemas(&mut self) -> Vec<(SchemaId, &'a str)> {
        let root = ApiObject::in_place(self.root);
        let mut entries = self.entries(root, "definitions");
        if let Some(components) = self.field_object(root, "components") {
            entries.extend(self.entries(components, "schemas"));
        }

        let mut named = Vec::new();
        for entry in entries {
            let place = entry.value.named(entry.key, entry.value.node);
            named.push((self.schemas.schema_at(place), entry.key));
        }
        named
    }

    /// Reads the owner of the API into `spec`, and its title and description into `self.info`.
    fn read_info(&mut self, spec: &mut ApiSpec<'a>) {
        let Some(info) = self.field_object(ApiObject::in_place(self.root), "info") else {
            return;
        };
        self.check_fields(info, INFO_FIELDS);

        spec.summary = self.text(info, "summary");
        spec.terms_of_service = self.text(info, "termsOfService");
        spec.contact = self.contact(info);
        spec.license = self.license(info);

        let title = self.text(info, "title");
        let description = self.text(info, "description");
        let schema = &mut self.schemas.all[self.info.index()];
        schema.place = info.target;
        schema.title = title;
        schema.description = description;
    }

    fn contact(&mut self, info: ApiObject<'a>) -> Option<ContactSpec<'a>> {
        let contact = self.field_object(info, "contact")?;
        if self.is_private(contact) {
            return None;
        }
        Some(ContactSpec {
            name: self.text(contact, "name"),
            url: self.text(contact, "url"),
            email: self.text(contact, "email"),
        })
    }

    fn license(&mut self, info: ApiObject<'a>) -> Option<LicenseSpec<'a>> {
        let license = self.field_object(info, "license")?;
        let identifier = self.text(license, "identifier");
        let url = self.text(license, "url");
        Some(LicenseSpec {
            name: self.text(license, "name").or(identifier).or(url)?,
            url,
            identifier,
        })
    }
}
