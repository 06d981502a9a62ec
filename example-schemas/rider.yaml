# YAML reads like JSON. Fields without an example get one from their format and name.
$schema: http://json-schema.org/draft-04/hyper-schema#
title: Rider
description: A person who may unlock bikes. A rider needs a [payment method](section:payment-method) before the first ride.
type: object
required: [name]
properties:
  id:
    description: Identifies the rider.
    type: string
    format: uuid
    example: 5c1f7a52-8e0b-4d6a-9b3e-2f4a6c8d0e17
    readOnly: true
  name:
    description: The rider's full name.
    type: string
    maxLength: 100
    example: Noor Visser
  email:
    description: Where receipts are sent.
    type: string
    format: email
    example: noor@example.com
  phone:
    description: Where unlock codes are sent, in E.164 form.
    type: string
    pattern: ^\+[1-9][0-9]{6,14}$
  pin:
    description: Unlocks a bike at the station's keypad.
    type: string
    pattern: ^[0-9]{4}$
    writeOnly: true
  metadata:
    description: Your own notes on the rider.
    type: object
    maxProperties: 20
    additionalProperties: { type: string }
    example: { crm_id: "88213" }
  created_at:
    type: string
    format: date-time
    readOnly: true
anyOf:
  - required: [email]
  - required: [phone]
links:
  - title: Create a rider
    rel: create
    method: POST
    href: /riders
    security: [key]
    schema: { $ref: "#" }
  - title: Retrieve a rider
    rel: self
    method: GET
    href: /riders/{id}
  - title: Update a rider
    description: Changes only the fields that you send.
    rel: update
    method: PATCH
    href: /riders/{id}
    security: [key, rider: [riders:write]]
    schema:
      minProperties: 1
      properties:
        name: { $ref: "#/properties/name" }
        email: { $ref: "#/properties/email" }
  - title: Delete a rider
    description: Erases the rider's personal data. This cannot be undone.
    rel: destroy
    method: DELETE
    href: /riders/{id}
    security: [key]
    mediaType: "null"
