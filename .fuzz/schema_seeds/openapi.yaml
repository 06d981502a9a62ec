openapi: 3.1.0
info: {title: Pens, version: "1", description: "# Start\nSee [adding](#operation/addPen).", license: {name: MIT}}
servers:
  - url: https://{zone}.pens.example/v1
    variables: {zone: {default: eu, enum: [eu, us]}}
tags: [{name: pens, x-displayName: Pens}, {name: staff, x-internal: true}]
x-tagGroups: [{name: Goods, tags: [pens]}]
security: [{key: []}, {login: [write]}]
paths:
  /pens/{id}:refill:
    parameters: [{name: id, in: path, required: true, style: label, schema: {type: integer}}]
    post:
      tags: [pens]
      operationId: addPen
      parameters:
        - {name: filter, in: query, style: deepObject, schema: {$ref: "#/components/schemas/Pen"}}
        - {name: visit, in: cookie, content: {application/json: {schema: {type: array}}}, example: [1]}
      requestBody:
        content:
          application/json: {schema: {$ref: "#/components/schemas/Pen"}}
          multipart/form-data:
            schema: {properties: {photo: {type: string, format: binary}}}
            encoding: {photo: {contentType: image/png}}
      responses:
        201:
          description: Made.
          headers: {Location: {required: true, schema: {type: string}}}
          links: {again: {operationId: addPen, parameters: {id: "$response.body#/id"}}}
          content:
            application/xml: {schema: {$ref: "#/components/schemas/Pen"}}
            application/json: {examples: {one: {summary: One, value: {id: 1, kind: Quill}}}}
        4XX: {description: Refused.}
      callbacks: {done: {"{$request.body#/url}": {post: {responses: {204: {description: Seen.}}}}}}
  /staff: {get: {tags: [staff], responses: {default: {description: Any.}}}}
webhooks: {sold: {post: {requestBody: {content: {"*/*": {}}}}}}
components:
  schemas:
    Pen:
      required: [id, kind]
      discriminator: {propertyName: kind}
      properties: {id: {type: integer, readOnly: true}, kind: {type: string}, cost: {x-internal: true}}
    Quill: {allOf: [{$ref: "#/components/schemas/Pen"}, {properties: {bird: {enum: [goose], nullable: true}}}]}
  securitySchemes:
    key: {type: apiKey, in: cookie, name: key}
    login: {type: oauth2, flows: {clientCredentials: {tokenUrl: /token, scopes: {write: Write.}}}}
