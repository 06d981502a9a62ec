# A link for each style and each encoding.
security: []
definitions:
  list: &list { type: array, items: { type: integer, xml: { name: n } }, uniqueItems: true }
  pet: &pet
    type: object
    required: [age]
    properties:
      age: { type: number, multipleOf: 0.5, xml: { attribute: true } }
      name: { type: string, pattern: "^[a-z]+$", format: email }
      ns: *list
      scan: { type: string, format: binary }
      kin: { anyOf: [{ $ref: "#/definitions/pet" }, { type: "null" }] }
  pen: &pen
    type: object
    required: [id]
    properties:
      id: { type: integer, example: 7 }
      name: { type: string, pattern: "^[a-z]+$" }
      pin: { type: string, writeOnly: true }
      owner: *pet
links:
  - { method: POST, href: /pens, schema: *pen, targetSchema: *pen }
  - { method: GET, href: /pens, targetSchema: { type: array, items: *pen } }
  - { method: GET, href: "/pens/{id}", targetSchema: *pen }
  - { method: PUT, href: "/pens/{id}", schema: *pen, targetSchema: *pen }
  - { method: PATCH, href: "/pens/{id}", schema: *pen, encType: application/merge-patch+json, targetSchema: *pen }
  - { method: DELETE, href: "/pens/{id}", targetSchema: *pen }
  - href: "/b/{ids}/x{.dots*}{;at*}{/rest*}?q=y:{year}{&many*,pipes,deep*}"
    hrefSchema:
      properties: { ids: *list, dots: *list, at: *pet, rest: *list, many: *pet, pipes: { <<: *list, style: pipeDelimited }, deep: { <<: *pet, style: deepObject } }
    headerSchema: { properties: { X-Pet: *pet } }
    responses: { 4XX: { example: {} } }
  - { method: POST, href: "/json/{+path}", schema: *pet, security: [key] }
  - { method: POST, href: /form, schema: *pet, encType: application/x-www-form-urlencoded }
  - { method: POST, href: /parts, schema: *pet, encType: multipart/form-data }
  - { method: POST, href: /xml, schema: *pet, encType: application/xml }
  - { method: POST, href: /yaml, schema: *pet, encType: application/yaml }
  - { method: POST, href: /lines, schema: *list, encType: application/x-ndjson }
