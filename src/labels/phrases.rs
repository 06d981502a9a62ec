//! The pieces from which type names and the sentences about constraints are made.
//!
//! Each line of the table is `Variant = "key": "English text"`. Each `{}` in a text takes the next
//! argument of `Labels::format`.

/// Defines [`Phrase`] and [`DEFAULTS`] from one table, so that they have the same order.
macro_rules! phrases {
    ($($name:ident = $key:literal: $text:literal,)*) => {
        /// A label that Rust code uses. Its number is its position in [`DEFAULTS`].
        #[derive(Clone, Copy, PartialEq)]
        pub enum Phrase { $($name,)* }

        /// The key and the English text of each phrase, in the order of [`Phrase`].
        pub const DEFAULTS: &[(&str, &str)] = &[$(($key, $text),)*];
    };
}

phrases! {
    // The names of types and of choices.
    Object = "type_object": "object",
    Objects = "type_objects": "objects",
    Array = "type_array": "array",
    Arrays = "type_arrays": "arrays",
    String = "type_string": "string",
    Strings = "type_strings": "strings",
    Number = "type_number": "number",
    Numbers = "type_numbers": "numbers",
    Integer = "type_integer": "integer",
    Integers = "type_integers": "integers",
    Boolean = "type_boolean": "boolean",
    Booleans = "type_booleans": "booleans",
    Null = "type_null": "null",
    Any = "type_any": "any",
    Values = "type_values": "values",
    Never = "type_never": "never",
    File = "type_file": "file",
    Files = "type_files": "files",
    ArrayOf = "type_array_of": "array of {}",
    ArraysOf = "type_arrays_of": "arrays of {}",
    Option = "option": "Option {}",
    ObjectsOf = "objects_of": "{} objects",

    // Words that join other phrases.
    And = "rule_and": "{} and {}",
    Or = "rule_or": "{} or {}",
    OrElse = "rule_or_else": "{}, or {}",
    Either = "rule_either": "either {}",
    Is = "rule_is": "is {}",
    Has = "rule_has": "has {}",

    // Constraints on one value.
    Always = "rule_always": "always {}",
    OneOf = "rule_one_of": "one of {}",
    NoValue = "rule_no_value": "allows no value",
    Range = "rule_range": "from {} to {}",
    GreaterThan = "rule_greater_than": "greater than {}",
    LessThan = "rule_less_than": "less than {}",
    AtLeast = "rule_at_least": "at least {}",
    AtMost = "rule_at_most": "at most {}",
    Exactly = "rule_exactly": "exactly {}",
    Between = "rule_between": "{} to {}",
    Character = "rule_character": "{} character",
    Characters = "rule_characters": "{} characters",
    Item = "rule_item": "{} item",
    Items = "rule_items": "{} items",
    Property = "rule_property": "{} property",
    Properties = "rule_properties": "{} properties",
    MultipleOf = "rule_multiple_of": "a multiple of {}",
    Matches = "rule_matches": "matches {}",
    Holds = "rule_holds": "holds {}",
    EncodedAs = "rule_encoded_as": "encoded as {}",
    OfType = "rule_of_type": "of type {}",
    SentAs = "rule_sent_as": "sent as {}",
    SeparatedBy = "rule_separated_by": "items separated by {}",
    PartHeader = "rule_part_header": "its part may have the header {}",
    RequiredPartHeader = "rule_required_part_header": "its part must have the header {}",
    Format = "rule_format": "the format {}",
    Unique = "rule_unique": "no repeated items",
    Default = "rule_default": "defaults to {}",
    Closed = "rule_no_other_properties": "no other properties",
    NoFurtherItems = "rule_no_further_items": "no further items",
    NoItems = "rule_no_items": "no items",
    Contains = "rule_contains": "contains {} where {}",

    // Conditions, and rules about several properties.
    Requires = "rule_requires": "{} requires {}",
    ExactlyOneOf = "rule_exactly_one_of": "exactly one of {}",
    AtLeastOneOf = "rule_at_least_one_of": "at least one of {}",
    Absent = "rule_absent": "{} must not be present",
    NotTogether = "rule_not_together": "{} must not be present together",
    NotAllowed = "rule_not_allowed": "not allowed: {}",
    IsNotAllowed = "rule_is_not_allowed": "{} is not allowed",
    NotSo = "rule_not_so": "it is not so that {}",
    If = "rule_if": "if {}",
    Unless = "rule_unless": "unless {}",
    Then = "rule_then": "{}, then {}",
    IsPresent = "rule_is_present": "{} is present",
    IsRequired = "rule_is_required": "{} is required",
    IsAnything = "rule_is_anything": "{} is anything",
    MeetsFurther = "rule_meets_further": "{} meets further rules",
    FurtherRules = "rule_further": "further rules hold",
    Selects = "rule_selects": "{} is {}",
    Only = "rule_only": "only {}",
    RequiredIf = "rule_required_if": "required {}",
    InChoice = "rule_in_choice": "part of the choice {}",
    RequiredInChoice = "rule_required_in_choice": "required in the choice {}",

    // The subjects of rules.
    TheValue = "rule_the_value": "the value",
    TheItem = "rule_the_item": "the item",
    SomeItem = "rule_some_item": "some item",
    EachItem = "rule_each_item": "each item",
    EachKey = "rule_each_key": "each key",
    EachInnerList = "rule_each_inner_list": "each inner list",
    EachListAt = "rule_each_list_at": "each list at level {}",
    EachInnerItem = "rule_each_inner_item": "each item of an inner list",
    Forbidden = "rule_forbidden": "what is not allowed",

    // When a link applies, and what it is from.
    LinkApplies = "link_applies": "this link applies {}",
    ToChoice = "link_to_choice": "to the choice {}",
    InField = "link_in_field": "{} (in {})",
    InSomeCases = "link_in_some_cases": "only in some cases",
    Whole = "link_whole": "the whole {}",
    TheField = "link_field": "the field {}",
    EachItemOf = "link_each_item": "each item of {}",
    ResourceAt = "link_resource_at": "the resource at {}",

    // Where the values of a next request come from, and where a callback goes.
    SetParameter = "next_set_parameter": "Set {} to {}.",
    SendAsBody = "next_send_body": "Send {} as the body.",
    CallbackUrl = "callback_url": "It goes to {}.",
    UrlIn = "callback_url_in": "the URL in {}",
    WherePlaceholders = "source_where": "{}, where {}",
    PlaceholderIs = "source_is": "{} is {}",
    OfResponse = "source_of_response": "{} of this response",
    OfRequest = "source_of_request": "{} of the original request",
    TheBody = "source_body": "the body",
    TheHeader = "source_header": "the header {}",
    TheParameter = "source_parameter": "the parameter {}",
    TheUrl = "source_url": "the URL",
    TheMethod = "source_method": "the method",
    TheStatus = "source_status": "the status",

    // Notices that a description is incomplete.
    Dangling = "rule_dangling": "not described: the reference {} leads nowhere",
    Contradiction = "rule_contradiction": "its schemas contradict each other: they allow no type in common",
    Truncated = "rule_truncated": "not described in full: its references go past a limit",
    OutOfText = "rule_out_of_text": "not described: the section is past a limit",
    FurtherChoices = "rule_further_choices": "further choices are not listed",
    NoExample = "rule_no_example": "no valid example was found",
}
