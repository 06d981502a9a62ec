//! Finds the collections of an API, and what each endpoint does to one of them.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::collection::{Collection, VARIABLE, field_text, noun_of};
use super::keys::{VariableMatch, id_field, match_variable};
use super::shape::{ObjectSlot, outermost, reply_slots, request_slots};
use crate::api::Api;
use crate::model::{CallDirection, Endpoint, Parameter, ParameterStyle, Section, UrlPiece};
use crate::schema::SchemaGraph;
use crate::util::value::unquoted;

/// What an endpoint does to a collection.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StateAction {
    Create,
    List,
    Read,
    /// Sets all the fields that a client can write, as PUT does.
    Replace,
    /// Sets only the fields that are sent.
    Patch,
    Delete,
}

/// A variable in a path that comes before the name of the collection.
pub struct ParentVariable {
    /// The position of the variable among the operation's parameters.
    pub parameter: usize,
    /// The position of the collection in which the variable finds an object, if it does.
    pub collection: Option<usize>,
}

/// How one endpoint uses the state.
pub struct EndpointRole {
    /// The position of the collection in the plan.
    pub collection: usize,
    pub action: StateAction,
    pub parents: Vec<ParentVariable>,
    /// The position of the parameter that finds the object. An update without one has the id in its body.
    pub key_parameter: Option<usize>,
    pub request: Option<ObjectSlot>,
    pub reply: Option<ObjectSlot>,
}

#[derive(Default)]
pub struct StatePlan {
    pub collections: Vec<Collection>,
    /// The position of each collection, by its path template.
    positions: FxHashMap<String, usize>,
    /// The role of each endpoint that has one, by its path in the site.
    roles: FxHashMap<String, EndpointRole>,
}

/// An endpoint at the path of a collection, or at that of one object in it.
struct GroupedEndpoint<'a> {
    section: &'a Section,
    endpoint: &'a Endpoint,
    graph: SchemaGraph<'a>,
    parent_parameters: Vec<usize>,
    key_parameter: Option<usize>,
    request_slots: Vec<ObjectSlot>,
    reply_slots: Vec<ObjectSlot>,
}

impl StatePlan {
    pub fn new(api: &Api) -> Self {
        // The templates are sorted, so a parent comes before the collections in it.
        let mut plan = Self::default();
        for (template, mut group) in group_by_path(api) {
            if group.iter().all(|member| member.endpoint.method == "GET") {
                continue;
            }
            for member in &mut group {
                member.request_slots = request_slots(member.graph, member.endpoint);
                member.reply_slots = reply_slots(member.graph, member.endpoint);
            }
            if let Some(collection) = find_collection(&template, &group) {
                plan.add(collection, &group);
            }
        }
        plan
    }

    pub fn role_of(&self, endpoint: &Endpoint) -> Option<&EndpointRole> {
        self.roles.get(&endpoint.path_in_site())
    }

    /// Adds `collection` with the roles of its endpoints, if any of those can change it.
    fn add(&mut self, mut collection: Collection, group: &[GroupedEndpoint]) {
        let mut roles = Vec::new();
        for member in group {
            if let Some(role) = self.find_role(&collection, member) {
                roles.push((member, role));
            }
        }
        if roles
            .iter()
            .all(|(_, role)| matches!(role.action, StateAction::List | StateAction::Read))
        {
            return;
        }

        for example in collection.object.examples.clone() {
            collection.add_example(&example);
        }
        for (_, role) in &roles {
            if role.action == StateAction::List {
                for example in role.reply.iter().flat_map(|slot| &slot.examples) {
                    collection.add_example(example);
                }
            }
        }

        self.positions
            .insert(collection.template.clone(), self.collections.len());
        self.collections.push(collection);
        for (member, role) in roles {
            self.add_samples(member, &role);
            self.roles.insert(member.endpoint.path_in_site(), role);
        }
    }

    /// Adds the objects that the sample request of an endpoint asks for.
    fn add_samples(&mut self, member: &GroupedEndpoint, role: &EndpointRole) {
        let parameters = &member.endpoint.operation.parameters;
        for parent in &role.parents {
            if let Some(position) = parent.collection {
                let text = unquoted(&parameters[parent.parameter].value);
                self.collections[position].add_sample(member.graph, &text);
            }
        }

        let collection = &mut self.collections[role.collection];
        if let Some(position) = role.key_parameter {
            collection.add_sample(member.graph, &unquoted(&parameters[position].value));
        } else if role.action != StateAction::Create
            && let Some(sample) = role.request.as_ref().and_then(|slot| slot.examples.first())
            && let Some(text) = collection
                .key
                .fields
                .iter()
                .find_map(|name| field_text(sample, name))
        {
            collection.add_sample(member.graph, &text);
        }
    }

    fn find_role(&self, collection: &Collection, member: &GroupedEndpoint) -> Option<EndpointRole> {
        let object = &collection.object;
        let is_list = member.is_list();
        let reply = outermost(&member.reply_slots, |slot| {
            slot.is_list == is_list && is_view_of(slot, collection)
        });
        let request =
            outermost(&member.request_slots, |slot| slot.resembles(object)).or_else(|| {
                outermost(&member.request_slots, |slot| {
                    slot.path.is_empty() && slot.shared_fields(object) > 0
                })
            });

        let has_key = member.key_parameter.is_some();
        if has_key && collection.key.fields.is_empty() {
            return None;
        }
        let sends_the_object = request.is_some_and(|slot| slot.resembles(object));
        let sends_a_key = request.is_some_and(|slot| {
            collection
                .key
                .fields
                .iter()
                .any(|name| slot.fields.contains(name))
        });

        let action = match member.endpoint.method.as_str() {
            "GET" if reply.is_none() => return None,
            "GET" if has_key => StateAction::Read,
            "GET" => StateAction::List,
            "DELETE" if has_key => StateAction::Delete,
            "PUT" if has_key || sends_a_key => StateAction::Replace,
            "PATCH" if has_key || sends_a_key => StateAction::Patch,
            "POST" if has_key && sends_the_object => StateAction::Patch,
            "POST" if !has_key && (reply.is_some() || sends_the_object) => StateAction::Create,
            _ => return None,
        };
        Some(EndpointRole {
            collection: self.collections.len(),
            action,
            parents: self.find_parents(&collection.template, member),
            key_parameter: member.key_parameter,
            request: request.cloned(),
            reply: reply.cloned(),
        })
    }

    fn find_parents(&self, template: &str, member: &GroupedEndpoint) -> Vec<ParentVariable> {
        let mut parents = Vec::new();
        let offsets = template.match_indices(VARIABLE).map(|(offset, _)| offset);
        for (offset, &parameter) in offsets.zip(&member.parent_parameters) {
            let variable = &member.endpoint.operation.parameters[parameter];
            let parent_template = template[..offset].strip_suffix('/').unwrap_or(template);
            let position = self.positions.get(parent_template).copied();
            let collection = position.filter(|position| {
                finds_objects_of(member.graph, variable, &self.collections[*position])
            });
            parents.push(ParentVariable {
                parameter,
                collection,
            });
        }
        parents
    }
}

impl GroupedEndpoint<'_> {
    fn is_list(&self) -> bool {
        self.endpoint.method == "GET" && self.key_parameter.is_none()
    }
}

fn finds_objects_of(graph: SchemaGraph, variable: &Parameter, collection: &Collection) -> bool {
    let noun = noun_of(&collection.template);
    let found = match_variable(collection.graph(graph), variable, &collection.object, noun);
    !found.fields.is_empty()
        && found
            .fields
            .iter()
            .all(|name| collection.key.fields.contains(name))
}

/// Whether `slot` holds objects of `collection`, in full or in part.
fn is_view_of(slot: &ObjectSlot, collection: &Collection) -> bool {
    let mut unique_fields = collection.unique_fields().peekable();
    let is_identified =
        unique_fields.peek().is_none() || unique_fields.any(|name| slot.fields.contains(name));
    is_identified && slot.resembles(&collection.object)
}

/// Groups the endpoints by the path template of the collection that they may belong to.
fn group_by_path(api: &Api) -> BTreeMap<String, Vec<GroupedEndpoint<'_>>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (section, endpoint) in api.site.endpoints() {
        let operation = &endpoint.operation;
        if operation.direction != CallDirection::Call || operation.fixed_pairs().next().is_some() {
            continue;
        }

        let (path, mut parameters) = path_template(endpoint);
        let (template, key_parameter) = match path.strip_suffix("/{}") {
            Some(template) => (template, parameters.pop()),
            None => (path.as_str(), None),
        };
        groups
            .entry(template.to_owned())
            .or_default()
            .push(GroupedEndpoint {
                section,
                endpoint,
                graph: api.graph(section),
                parent_parameters: parameters,
                key_parameter,
                request_slots: Vec::new(),
                reply_slots: Vec::new(),
            });
    }
    groups
}

/// Returns the path of `endpoint` without an ending such as `.json`, and the positions of its variables.
fn path_template(endpoint: &Endpoint) -> (String, Vec<usize>) {
    let operation = &endpoint.operation;
    let mut path = String::new();
    let mut positions = Vec::new();
    for piece in &operation.path {
        match piece {
            UrlPiece::Text(text) => path += text,
            UrlPiece::Parameter(position)
                if operation.parameters[*position].style == ParameterStyle::Label => {}
            UrlPiece::Parameter(position) => {
                path += VARIABLE;
                positions.push(*position);
            }
        }
    }
    let path = path.trim_end_matches('/').trim_end_matches(".json");
    (path.to_owned(), positions)
}

/// Returns the collection that the endpoints of `group` act on, if their schemas show its objects.
fn find_collection(template: &str, group: &[GroupedEndpoint]) -> Option<Collection> {
    let noun = noun_of(template);
    let variable = group.iter().find_map(|member| {
        member
            .endpoint
            .operation
            .parameters
            .get(member.key_parameter?)
    });

    // The reply to a read shows an object best, and then that to a list.
    let mut sources: Vec<_> = group.iter().collect();
    sources.sort_by_key(|member| {
        (
            member.endpoint.method != "GET",
            member.key_parameter.is_none(),
        )
    });

    // Without a path for one object, only a list shows that there is a collection.
    if variable.is_none() {
        sources.retain(|member| member.is_list());
    }

    for member in sources {
        let graph = member.graph;
        let key_of = |slot: &ObjectSlot| match variable {
            Some(variable) => match_variable(graph, variable, slot, noun),
            None => VariableMatch {
                fields: Vec::from_iter(id_field(graph, slot, noun)),
                other_choices: Vec::new(),
            },
        };
        let found = outermost(&member.reply_slots, |slot| {
            let is_plain_list = variable.is_none() && slot.path.is_empty();
            let may_hold_objects =
                slot.is_list == member.is_list() && is_not_in_an_object(member, slot, noun);
            may_hold_objects && (is_plain_list || !key_of(slot).fields.is_empty())
        });

        if let Some(slot) = found
            && let Some(prototype) = slot.examples.first()
        {
            return Some(Collection {
                template: template.to_owned(),
                resource: member.section.schema,
                object: slot.clone(),
                key: key_of(slot),
                id_field: id_field(graph, slot, noun),
                prototype: Arc::clone(prototype),
                examples: Vec::new(),
            });
        }
    }
    None
}

/// Whether all that is around `slot` is an envelope. An object with an id is not one, so its fields are its own.
fn is_not_in_an_object(member: &GroupedEndpoint, slot: &ObjectSlot, noun: &str) -> bool {
    !member.reply_slots.iter().any(|outer| {
        let is_around = outer.path.len() < slot.path.len() && slot.path.starts_with(&outer.path);
        is_around && id_field(member.graph, outer, noun).is_some()
    })
}
