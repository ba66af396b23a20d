# How `make lint-openapi` checks openapi.yaml.
extends: [recommended-strict]
telemetry: "off"
rules:
  # /health and this document itself cannot be refused.
  operation-4xx-response: "off"
  # Judge0's information routes are described by their keys alone.
  no-required-schema-properties-undefined: "off"
  # Otherwise an object that extends another by `allOf` is taken for closed.
  no-invalid-media-type-examples: {severity: error, allowAdditionalProperties: true}
